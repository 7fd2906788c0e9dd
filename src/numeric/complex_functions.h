/* Special functions of a complex argument. GSL has no complex erfc, and its complex log-gamma
 * reports poles and lost digits through a handler that ends the process. */
#ifndef HANKEL_NUMERIC_COMPLEX_FUNCTIONS_H
#define HANKEL_NUMERIC_COMPLEX_FUNCTIONS_H

#include <complex.h>

/* A logarithm of Gamma(z), on no particular branch, within a few ulp of |z log z| + 20. Its real
 * part is infinite at a pole. For Re z > -1000. */
double complex complex_log_gamma(double complex z);

/* erfc(z), within a few 1e-16 of (1 + |z|^2) times the larger of 1 and |exp(-z^2)|. */
double complex complex_erfc(double complex z);

#endif
