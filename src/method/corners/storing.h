/* What a tree keeps for a plan that runs often: its leaves' values, and the windows and weights of
 * its folded corners' rows. */
#ifndef HANKEL_METHOD_CORNERS_STORING_H
#define HANKEL_METHOD_CORNERS_STORING_H

#include "method/corners/tree.h"

/* The bytes that all its leaves would take. */
double storing_leaf_bytes(const node *root);

/* Stores what fits in `*bytes`, leaves first, and takes that from `*bytes`. With `same_bits`,
 * leaves keep their values in the slower way that changes no result. False when out of memory or
 * cancelled. */
bool storing_fill(node *root, bool same_bits, double *bytes, int threads);

#endif
