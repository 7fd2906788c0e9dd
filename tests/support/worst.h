/* The maximum to take of errors. fmax drops a NaN, and a test of its result then passes.
 *     worst = worst_of(worst, fabs(found - expected));
 *     ck_assert_double_le(worst, bound);
 * Check's _le, _lt, _ge, _gt, _eq and _eq_tol all fail on NaN; its _ne passes. */
#ifndef HANKEL_TESTS_WORST_H
#define HANKEL_TESTS_WORST_H

#include <math.h>

/* The larger of the two, or NaN if either is. */
static inline double worst_of(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

#endif
