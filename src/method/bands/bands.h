/* Log bands: a Bessel sum of any order as a convolution in log omega + log r. docs/bands.md
 * describes the method. */
#ifndef HANKEL_METHOD_BANDS_BANDS_H
#define HANKEL_METHOD_BANDS_BANDS_H

#include "method/bands/design.h"

/* Its `create` gives HANKEL_UNSUPPORTED for points that have no design. */
extern const method method_bands;

/* That `create`, for a caller that has the design already. */
hankel_status bands_create(const bessel_sum *sum, const bands_design *design, void **state);

#endif
