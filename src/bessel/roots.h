/* The positive roots of J_nu, to well beyond double precision: a root is a factor in a phase. */
#ifndef HANKEL_BESSEL_ROOTS_H
#define HANKEL_BESSEL_ROOTS_H

#include "bessel/bessel.h"
#include "bessel/slope.h"
#include "numeric/dd.h"

#include <stddef.h>

typedef struct bessel_roots bessel_roots;

/* From an order's tables, which need not outlive the result, or from the order alone. NULL when out
 * of memory. */
bessel_roots *roots_create(const bessel *j);
bessel_roots *roots_of_order(double order, const kernels *simd);

/* The roots a_n of bessel/slope.h, from those of J_mu. Only the first `count` may be read. All that
 * follows holds for them too, with their norms in place of slopes. */
bessel_roots *roots_of_slope(const bessel_roots *zeros, mode_order order, size_t count);

void roots_destroy(bessel_roots *roots);

/* j_{index+1} */
dd roots_at(const bessel_roots *roots, size_t index);

/* Root j_{i+1} is pi t, where t + p(pi t) = i + offset, for each i from `near` on. */
typedef struct {
    double order; /* p is no larger than at this order */
    size_t near;
    dd offset;
    const expansion *far;
} roots_rule;

roots_rule roots_far_rule(const bessel_roots *roots);

/* Writes scale j_{first+i+1} / pi for i < count. `lo` may be NULL. */
void roots_read(const bessel_roots *roots, dd scale, size_t first, size_t count, double *hi,
                double *lo);

/* slopes[i] = |J_nu'| = |J_{nu+1}| at root j_{first+i+1}, within a few ulp. */
void roots_slopes(const bessel_roots *roots, size_t first, size_t count, double *slopes);

#endif
