/* The gamma function of a complex argument. GSL's reports poles and lost digits through a handler
 * that ends the process. */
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

/* At large y that logarithm is (a - b) log y + i (2y (log y - 1) + (a + b - 1) pi / 2), plus the
 * sum of terms[n] / (iy)^n from n = 1. Returns the y from which that is as good. */
enum { GAMMA_RATIO_TERMS = 24 };
double complex_gamma_ratio_series(double a, double b, double terms[GAMMA_RATIO_TERMS + 1]);

/* log |Gamma(x + iy)| less log(2 pi) / 2, within 0.01, for y > 0 and x above -50. */
double complex_rough_log_gamma(double x, double y);

#endif
