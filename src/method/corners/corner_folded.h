/* Runs a corner whose terms are folded into one (fold.h). */
#ifndef HANKEL_METHOD_CORNERS_CORNER_FOLDED_H
#define HANKEL_METHOD_CORNERS_CORNER_FOLDED_H

#include "method/corners/corner.h"

/* As in corner_passes.h. */
size_t folded_shared(const corner *c);
size_t folded_scratch(const corner *c);
void folded_add(const corner *c, vector_set v, const workspace *space);

/* What storing its rows' windows and weights takes. */
double folded_table_bytes(const corner *c);

/* Stores them. False when out of memory. */
bool folded_store(corner *c);

#endif
