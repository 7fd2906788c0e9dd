/* Functions of double-doubles and of wide numbers against Arb's, in functions.inc and wide.inc. */
#include "numeric/dd_functions.h"
#include "numeric/wide.h"
#include "support/suite.h"

#include <float.h>
#include <limits.h>

/* The unit of the bounds in dd_functions.h and wide.h. */
#define UNIT 2e-31

static const struct {
    dd (*function)(dd);
    double x_hi, x_lo, hi, lo;
} functions[] = {
#include "functions.inc"
};

static const struct {
    double x, y;
    wide power, power_over_gamma;
} powers[] = {
#include "wide.inc"
};

static double distance(dd a, dd b)
{
    return fabs((a.hi - b.hi) + (a.lo - b.lo));
}

START_TEST(functions_hold_their_bounds)
{
    for (size_t row = 0; row < sizeof functions / sizeof *functions; row++) {
        const dd x = {functions[row].x_hi, functions[row].x_lo};
        const dd expected = {functions[row].hi, functions[row].lo};
        double bound = UNIT * fabs(expected.hi);
        if (functions[row].function == dd_exp)
            bound *= 1.0 + fabs(x.hi);
        if (functions[row].function == dd_log_gamma)
            bound += 100.0 * UNIT;
        const double error = distance(functions[row].function(x), expected);
        ck_assert_msg(error <= bound, "row %zu, at %g, is %g of its bound off", row, x.hi,
                      error / bound);
    }
}
END_TEST

static void assert_close(wide value, wide expected, double logarithms)
{
    const dd fraction = dd_ldexp(value.fraction, value.exponent - expected.exponent);
    const double error = distance(fraction, expected.fraction) / expected.fraction.hi;
    ck_assert_msg(error <= UNIT * logarithms, "%g 2^%d is %g off, relatively", expected.fraction.hi,
                  expected.exponent, error);
}

START_TEST(powers_and_gamma_hold_their_bounds)
{
    for (size_t row = 0; row < sizeof powers / sizeof *powers; row++) {
        const double x = powers[row].x;
        const dd y = dd_of(powers[row].y);
        const double size = 1.0 + fabs(y.hi * log(x));
        const double both = size + 100.0 + fabs(dd_log_gamma(y).hi);
        const wide power = wide_pow(wide_of(x), y);
        assert_close(power, powers[row].power, size);
        assert_close(wide_div(power, wide_gamma(y)), powers[row].power_over_gamma, both);
        assert_close(wide_mul(powers[row].power_over_gamma, wide_gamma(y)), power, both);
    }
}
END_TEST

static double value_of(wide x)
{
    return ldexp(x.fraction.hi, x.exponent);
}

START_TEST(the_ends_of_the_domains_follow_libm)
{
    ck_assert(dd_sqrt(dd_of(0.0)).hi == 0.0 && isnan(dd_sqrt(dd_of(-1.0)).hi));
    ck_assert(dd_log(dd_of(0.0)).hi == -INFINITY && isnan(dd_log(dd_of(-1.0)).hi));
    ck_assert(dd_exp(dd_of(-1e300)).hi == 0.0 && dd_exp(dd_of(710.0)).hi == INFINITY);

    ck_assert(dd_log_gamma(dd_of(0.0)).hi == INFINITY && isnan(dd_sin_pi(dd_of(INFINITY)).hi));
    ck_assert(value_of(wide_pow(wide_of(0.0), dd_of(0.0))) == 1.0);
    ck_assert(value_of(wide_pow(wide_of(0.0), dd_of(-1.0))) == INFINITY);
    ck_assert(value_of(wide_pow(wide_of(0.5), dd_of(1e300))) == 0.0);
    ck_assert(value_of(wide_div(wide_of(-1.0), wide_of(0.0))) == -INFINITY);
}
END_TEST

START_TEST(extreme_exponents_saturate)
{
    ck_assert(value_of(wide_of(DBL_MAX)) == DBL_MAX);
    ck_assert(value_of(wide_ldexp(wide_of(-1.0), 1024)) == -INFINITY);
    ck_assert(value_of(wide_ldexp(wide_of(4.0), INT_MAX)) == INFINITY);
    ck_assert(value_of(wide_ldexp(wide_of(0.1), INT_MIN)) == 0.0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("functions");
    tcase_add_test(tests, functions_hold_their_bounds);
    tcase_add_test(tests, powers_and_gamma_hold_their_bounds);
    tcase_add_test(tests, the_ends_of_the_domains_follow_libm);
    tcase_add_test(tests, extreme_exponents_saturate);
    Suite *suite = suite_create("Double-doubles");
    suite_add_tcase(suite, tests);
    return suite;
}
