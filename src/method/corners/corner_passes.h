/* Runs a corner whose terms stay apart. */
#ifndef HANKEL_METHOD_CORNERS_CORNER_PASSES_H
#define HANKEL_METHOD_CORNERS_CORNER_PASSES_H

#include "method/corners/corner.h"

/* The doubles that it needs of a workspace. */
size_t passes_shared(const corner *c);
size_t passes_scratch(const corner *c);

/* Adds the region's product with each v.in to v.out, and fills the open stage of progress. */
void passes_add(const corner *c, vector_set v, const workspace *space);

#endif
