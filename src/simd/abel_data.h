/* What the kernels need of the Abel transform's panels. src/task/abel makes them. */
#ifndef HANKEL_SIMD_ABEL_DATA_H
#define HANKEL_SIMD_ABEL_DATA_H

#include <stddef.h>

enum { ABEL_NODES = 16 };

/* A number for each node of a panel. */
typedef struct {
    double at[ABEL_NODES];
} nodal;

/* Lagrange's polynomials of at most ABEL_NODES nodes, with their leading coefficients. */
typedef struct {
    const double *nodes, *leads;
    size_t count;
} lagrange_basis;

#endif
