/* The kernel where z = kr is small. G(z) = J_mu(z) over its leading term is an entire function of
 * z^2 with |G| <= 1. For z = reach x y with x and y in [0, 1], it is a short double Chebyshev
 * series in x^2 and y^2, so a sum over r needs only a few moments. Nothing divides by z.
 *
 * At high orders that series cannot reach the turn. But there the kernel is negligible all the way
 * to it, and the expansion is *void*: it gives zero. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_NEAR_H
#define HANKEL_TABLE_RULE_PIECEWISE_NEAR_H

#include "table/kernel.h"

#include <stdbool.h>
#include <stddef.h>

/* The widest reach in use needs 53 terms at most. */
enum { NEAR_MOST_TERMS = 64 };

typedef struct {
    size_t terms;
    double coefficients[NEAR_MOST_TERMS * NEAR_MOST_TERMS]; /* `terms` rows of as many */
} near_kernel;

/* Up to this mu the series reaches the turn. Above it the kernel is at most 2e-16 there and below,
 * in any dimension. */
static inline bool near_is_void(double bessel_order)
{
    return bessel_order > 256.0;
}

/* The largest z to expand. Its error there is at most `growth` times that at z = 0, and it lies
 * above `sum_floor`, which is below the turn. */
double near_reach_of(const radial_kernel *kernel, double growth, double sum_floor);

/* False if the series would be too long, which does not happen for a reach from near_reach_of. */
bool near_kernel_init(near_kernel *g, double bessel_order, double reach);

/* moments[j] = sum of c_n T_j(2 x_n^2 - 1), for a block of up to a few thousand terms. */
void near_moments(const near_kernel *g, const double *x, const double *c, size_t count,
                  double *moments);

/* From the moments, added up over all blocks, the sum of c_n G(reach x_n y) as a Chebyshev series
 * in 2 y^2 - 1. */
void near_series(const near_kernel *g, const dd *moments, double *series);

/* That series at y. */
double near_value(const near_kernel *g, const double *series, double y);

#endif
