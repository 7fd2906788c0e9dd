/* Ways to fit the not-a-knot cubic spline: the one whose first two intervals share a cubic, as
 * do its last two. GSL's splines have natural or periodic ends only, which cost two orders of
 * accuracy there. Three knots give a parabola. */
#ifndef HANKEL_TABLE_CURVE_FIT_H
#define HANKEL_TABLE_CURVE_FIT_H

#include <stdbool.h>
#include <stddef.h>

#include "numeric/dd.h"

/* Fits the samples f at count >= 3 knots x, which strictly ascend. For each interval it sets how
 * far the slope exceeds the chord's, times the interval's length: `leads` at its start, and
 * `trails` at its end. Both arrays have room for `count` values. False when out of memory or
 * cancelled. */
typedef bool spline_fitter(const double *x, const double *f, size_t count, double *leads,
                           double *trails);

/* For results: it solves for second derivatives, in doubles. */
spline_fitter spline_fit;

/* Its judge: it solves other equations, for slopes, in double-doubles. */
spline_fitter spline_reference_fit;

/* For audits: the first, corrected wherever the second shows more than rounding. */
spline_fitter spline_verified_fit;

/* difference.c: f[x_0, x_1, x_2], the leading coefficient of the parabola through three points, to
 * about 1e-30 of itself however nearly they lie on a line. The x ascend from 0 or above. It takes
 * about 150 ns. */
dd exact_second_difference(const double *x, const double *f);

#endif
