/* What all panels with one number of nodes share: the nodes on [-1, 1], and the matrix between
 * values there and a Chebyshev series. */
#ifndef HANKEL_METHOD_CORNERS_PANEL_BASIS_H
#define HANKEL_METHOD_CORNERS_PANEL_BASIS_H

#include "simd/multilevel_data.h"

typedef struct {
    double heads[MOST_NODES], tails[MOST_NODES]; /* of the nodes, which ascend: see dd_head() */
    /* The matrix from values to coefficients, and its transpose, as the kernel `multiply` takes
     * them. */
    _Alignas(64) double to_series[MOST_NODES * MOST_NODES];
    _Alignas(64) double to_nodes[MOST_NODES * MOST_NODES];
} panel_basis;

/* `count` is even. */
void panel_basis_init(panel_basis *basis, size_t count);

#endif
