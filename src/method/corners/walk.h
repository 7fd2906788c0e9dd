/* Running a planned tree on a batch of vectors. */
#ifndef HANKEL_METHOD_CORNERS_WALK_H
#define HANKEL_METHOD_CORNERS_WALK_H

#include "method/corners/tree.h"

/* Readies a tree. Returns the shared doubles that its workspace needs, and raises *scratch to what
 * each thread needs. */
size_t walk_measure(node *n, size_t batch, size_t *scratch);

/* Adds the tree's product with each v.in to v.out. The root fills the open stage of progress. */
void walk_add(const bessel_sum *sum, const node *n, vector_set v, workspace space);

#endif
