/* The points on one side of a Bessel sum, as double-doubles. Roots and evenly spaced points are
 * computed as they are read, which is cheaper than the memory to hold them. Indices start at 0. */
#ifndef HANKEL_BESSEL_POINTS_H
#define HANKEL_BESSEL_POINTS_H

#include "bessel/roots.h"
#include "numeric/dd.h"
#include "simd/kernels.h"

#include <stddef.h>

/* A view: it owns nothing, and is copied freely. Slicing adds to `first`, for listed points too. */
typedef struct {
    size_t count;
    const double *hi, *lo; /* listed points (lo may be NULL); else hi is NULL and point i is */
    size_t first;          /*   scale (first + i + offset), or, with `roots`, */
    dd scale, offset;      /*   scale times root number first + i, over pi */
    const bessel_roots *roots;
    const kernels *simd;
} points;

points points_listed(const double *hi, const double *lo, size_t count);

/* step (i + offset) */
points points_even(dd step, dd offset, size_t count, const kernels *simd);

/* factor j_{i+1} */
points points_roots(const bessel_roots *roots, dd factor, size_t count, const kernels *simd);

points points_slice(const points *p, size_t first, size_t count);

dd points_at(const points *p, size_t index);

/* Writes points first .. first + count - 1. `lo` may be NULL. */
void points_read(const points *p, size_t first, size_t count, double *hi, double *lo);

/* Reads from point `first` on, as many as fit in a run and remain. There must be one. */
void points_read_run(const points *p, size_t first, point_run *run);

/* How many of the points, which must ascend, lie below x. */
size_t points_below(const points *p, double x);

#endif
