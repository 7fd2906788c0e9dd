/* Special functions of a complex argument. GSL has no complex erfc, and its complex log-gamma
 * reports poles and lost digits through a handler that ends the process. */
#ifndef HANKEL_NUMERIC_COMPLEX_FUNCTIONS_H
#define HANKEL_NUMERIC_COMPLEX_FUNCTIONS_H

#include "numeric/dd.h"

#include <complex.h>

/* A logarithm of Gamma(a + iy) / Gamma(b - iy), on no particular branch, for y >= 0 and a, b above
 * -1000. The many turns of its phase at large y cost nothing, and nor does the size of a and b
 * where they are alike: it is within a few ulp of 100 + |a - b| log(2 + |a| + |b| + y) + min(|a +
 * b|, y). The caller supplies log y, whose error counts 2y times. The real part is infinite at a
 * pole. */
double complex complex_log_gamma_ratio(dd a, dd b, dd y, dd log_y);

/* erfc(z), within a few 1e-16 of (1 + |z|^2) times the larger of 1 and |exp(-z^2)|. */
double complex complex_erfc(double complex z);

#endif
