/* Chebyshev nodes of the first kind, and the matrix between values there and a series. */
#ifndef HANKEL_METHOD_MULTILEVEL_CHEBYSHEV_H
#define HANKEL_METHOD_MULTILEVEL_CHEBYSHEV_H

#include "simd/kernels.h"

typedef struct {
    size_t count;                  /* even */
    long double nodes[MOST_NODES]; /* ascending */
    /* The matrix from values to coefficients, and its transpose, as the kernel `multiply` takes
     * them. */
    _Alignas(64) double to_series[MOST_NODES * MOST_NODES];
    _Alignas(64) double to_nodes[MOST_NODES * MOST_NODES];
} chebyshev;

void chebyshev_init(chebyshev *c, size_t count);

#endif
