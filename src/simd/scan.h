/* Looking through long arrays for their largest value, which shows NaNs and infinities too. */
#ifndef HANKEL_SIMD_SCAN_H
#define HANKEL_SIMD_SCAN_H

#include "simd/kernels.h"

#include <stddef.h>

/* The largest magnitude, which is not finite if any value is not. */
double scan_largest(const kernels *simd, const double *values, size_t count, int threads);

#endif
