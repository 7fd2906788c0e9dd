/* Double-doubles with a wide range, for constants such as 1 / (2^mu Gamma(mu + 1)) or R^D, which
 * leave a double's range although the result that they go into does not. */
#ifndef HANKEL_NUMERIC_WIDE_H
#define HANKEL_NUMERIC_WIDE_H

#include "numeric/dd.h"

/* fraction 2^exponent, with 1/2 <= |fraction.hi| < 1. Zero, infinities and NaN have exponent 0 and
 * behave as doubles do. Beyond 2^(+-2^29) a number becomes infinite or zero. */
typedef struct {
    dd fraction;
    int exponent;
} wide;

wide wide_of(double x);
wide wide_of_dd(dd x);

/* x 2^exponent */
wide wide_ldexp(wide x, int exponent);

wide wide_mul(wide a, wide b);
wide wide_div(wide a, wide b);

/* These three are within 2e-31 (100 + |log of the result|), relatively. */
wide wide_exp(dd x);
wide wide_pow(wide x, dd y); /* x >= 0; 0^0 is 1 */
wide wide_gamma(dd x);       /* x > 0 */

#endif
