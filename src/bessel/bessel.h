/* J_nu(z) for one order 0 <= nu <= 250 and any z >= 0, within a few 1e-16 absolutely. Below the
 * turning point z = nu, where J_nu is small, values keep about 1e-13 relatively too. */
#ifndef HANKEL_BESSEL_BESSEL_H
#define HANKEL_BESSEL_BESSEL_H

#include "numeric/dd.h"
#include "simd/kernels.h"

#include <stddef.h>

typedef struct bessel bessel;

/* Builds the order's tables: some microseconds at order 0, a millisecond at order 200. NULL when
 * out of memory. */
bessel *bessel_create(double order, const kernels *simd);
void bessel_destroy(bessel *j);

double bessel_order(const bessel *j);
const bessel_table *bessel_data(const bessel *j);
const kernels *bessel_kernels(const bessel *j);

/* values[i] = J_nu(r (hi[i] + lo[i])), the product taken exactly. `lo` may be NULL. */
void bessel_values(const bessel *j, dd r, const double *hi, const double *lo, size_t count,
                   double *values);

#endif
