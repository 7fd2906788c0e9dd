/* The functions behind the log rule's filter, against mpmath and to their stated bounds. */
#include "numeric/complex_functions.h"
#include "numeric/dd_functions.h"
#include "numeric/ramp.h"
#include "simd/kernels.h"
#include "support/suite.h"
#include "support/worst.h"

#include <float.h>

START_TEST(erfc_meets_its_bound)
{
    static const struct {
        double x, y, real, imaginary;
    } ROWS[] = {
#include "numeric/erfc.inc"
    };
    double worst = 0.0;
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++) {
        const double complex z = ROWS[i].x + I * ROWS[i].y;
        const double size = (1.0 + cabs(z * z)) * fmax(1.0, cabs(cexp(-z * z)));
        const double complex expected = ROWS[i].real + I * ROWS[i].imaginary;
        double x[RUN_STEP], re[RUN_STEP], im[RUN_STEP];
        for (size_t lane = 0; lane < RUN_STEP; lane++)
            x[lane] = lane == i % RUN_STEP ? ROWS[i].x : -1.0;
        kernels_select()->erfc(x, ROWS[i].y, re, im);
        worst = worst_of(worst, cabs(re[i % RUN_STEP] + I * im[i % RUN_STEP] - expected) / size);
    }
    ck_assert_double_le(worst, 5e-16);
}
END_TEST

START_TEST(the_gamma_ratio_meets_its_bound)
{
    static const struct {
        double a, b, y, real, phase;
    } ROWS[] = {
#include "numeric/gamma_ratio.inc"
    };
    double worst = 0.0;
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++) {
        const double y = ROWS[i].y;
        const dd log_y = y > 0.0 ? dd_log(dd_of(y)) : dd_of(0.0);
        const double complex found =
            complex_log_gamma_ratio(dd_of(ROWS[i].a), dd_of(ROWS[i].b), dd_of(y), log_y);
        const double both = fabs(ROWS[i].a) + fabs(ROWS[i].b);
        const double error =
            hypot(creal(found) - ROWS[i].real, remainder(cimag(found) - ROWS[i].phase, 2.0 * M_PI));
        const double logarithm = log(2.0 + both + y);
        const double if_alike =
            100.0 + fabs(ROWS[i].a - ROWS[i].b) * logarithm + fmin(fabs(ROWS[i].a + ROWS[i].b), y);
        worst = worst_of(worst, error / fmin(20.0 + both * logarithm, if_alike));
    }
    ck_assert_double_le(worst, 4.0 * DBL_EPSILON);
}
END_TEST

/* The ratio itself is held to mpmath above. */
START_TEST(the_series_and_the_rough_modulus_agree_with_the_ratio)
{
    static const double PAIRS[][2] = {{0.5, 0.5},  {0.125, 1.4},  {4.5, -3.5},
                                      {-0.4, 9.0}, {104.0, 97.5}, {5004.0, 4997.0}};
    const double a = PAIRS[_i][0], b = PAIRS[_i][1];
    double terms[GAMMA_RATIO_TERMS + 1];
    const double y = complex_gamma_ratio_series(a, b, terms);
    const dd log_y = dd_log(dd_of(y));
    double complex sum = 0.0;
    for (size_t n = GAMMA_RATIO_TERMS; n > 0; n--)
        sum = (sum + terms[n]) / (I * y);
    const dd turns = dd_mul(dd_mul_double(dd_add_double(log_y, -1.0), y), DD_INV_PI);
    sum += (a - b) * log_y.hi +
           2.0 * M_PI * I * dd_fraction(dd_add_double(turns, 0.25 * (a + b - 1.0)));
    const double complex ratio = complex_log_gamma_ratio(dd_of(a), dd_of(b), dd_of(y), log_y);
    ck_assert_double_le(cabs(cexp(sum - ratio) - 1.0), 4.0 * DBL_EPSILON * (100.0 + fabs(a + b)));

    const double near =
        creal(complex_log_gamma_ratio(dd_of(a), dd_of(b), dd_of(0.05), dd_log(dd_of(0.05))));
    ck_assert_double_eq_tol(complex_rough_log_gamma(a, 0.05) - complex_rough_log_gamma(b, 0.05),
                            near, 0.02);
}
END_TEST

START_TEST(the_gamma_ratio_is_infinite_at_a_pole)
{
    ck_assert(creal(complex_log_gamma_ratio(dd_of(-2.0), dd_of(1.0), dd_of(0.0), dd_of(0.0))) ==
              INFINITY);
    ck_assert(creal(complex_log_gamma_ratio(dd_of(1.0), dd_of(0.0), dd_of(0.0), dd_of(0.0))) ==
              -INFINITY);
}
END_TEST

START_TEST(a_ramp_meets_its_bound)
{
    static const struct {
        double start, step;
        size_t index;
        double value;
    } ROWS[] = {
#include "numeric/ramp.inc"
    };
    double worst = 0.0;
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++) {
        double ramp[300];
        ramp_fill(dd_of(ROWS[i].start), dd_of(ROWS[i].step), ROWS[i].index + 1, ramp);
        worst = worst_of(worst, fabs(ramp[ROWS[i].index] / ROWS[i].value - 1.0));
    }
    ck_assert_double_le(worst, 3.0 * DBL_EPSILON);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("complex functions");
    TCase *all = tcase_create("all");
    tcase_add_test(all, erfc_meets_its_bound);
    tcase_add_test(all, the_gamma_ratio_meets_its_bound);
    tcase_add_loop_test(all, the_series_and_the_rough_modulus_agree_with_the_ratio, 0, 6);
    tcase_add_test(all, the_gamma_ratio_is_infinite_at_a_pole);
    tcase_add_test(all, a_ramp_meets_its_bound);
    suite_add_tcase(suite, all);
    return suite;
}
