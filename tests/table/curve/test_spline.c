/* Splines against polynomials, and the two fits against each other. tests/cli/test_extremes.py
 * holds them against exact rational splines. */
#include "support/random.h"
#include "support/suite.h"
#include "table/curve/fit.h"
#include "table/curve/spline.h"
#include "task/once.h"

/* x^j times derivative j of 1 - 2x + 3x^2 - 4x^3, cut at `degree` */
static double polynomial(size_t degree, size_t j, double x)
{
    double sum = 0.0;
    for (size_t power = j; power <= degree; power++) {
        double term = (power % 2 ? -1.0 : 1.0) * ((double)power + 1.0) * pow(x, (double)power);
        for (size_t i = 0; i < j; i++)
            term *= (double)(power - i);
        sum += term;
    }
    return sum;
}

/* The last knot is in [1/2, 1), so the table's units are the caller's. */
START_TEST(a_spline_reproduces_polynomials)
{
    const double knots[] = {0.9, 0.1, 0.55, 0.2, 0.6, 0.0, 0.35};
    const size_t count = (size_t)_i;
    const size_t degree = count < 4 ? count - 1 : 3;
    double samples[COUNT_OF(knots)];
    for (size_t i = 0; i < count; i++)
        samples[i] = polynomial(degree, 0, knots[i]);
    spline_table table;
    splines s;
    ck_assert(spline_table_create(&table, knots, count, true));
    ck_assert(splines_create(&s, &table, spline_fit, samples, 1));
    for (int step = 0; step <= 20; step++) {
        const double x = step / 20.0;
        double value = 0.0;
        double derivatives[SPLINE_TERMS];
        splines_evaluate(&s, 0, &x, NULL, 1, &value);
        splines_derivatives(&s, 0, spline_interval(&table, x), x, derivatives);
        ck_assert_double_eq_tol(value, polynomial(degree, 0, x), 1e-14);
        for (size_t j = 0; j < SPLINE_TERMS; j++)
            ck_assert_double_eq_tol(derivatives[j], polynomial(degree, j, x), 1e-11);
    }
    splines_destroy(&s);
    spline_table_destroy(&table);
}
END_TEST

/* The slopes of 3x + x^2 are 3 + 2^-50 and 3 + 3 2^-50, which differ in the last places only. */
START_TEST(a_second_difference_survives_cancellation)
{
    const double h = 0x1p-50;
    const dd curved =
        exact_second_difference((const double[]){0.0, h, 2.0 * h},
                                (const double[]){0.0, h * (3.0 + h), 2.0 * h * (3.0 + 2.0 * h)});
    ck_assert_double_eq(curved.hi, 1.0);
    const dd straight = exact_second_difference((const double[]){0x1p-300, 0x1p-150, 0.5},
                                                (const double[]){0x3p-300, 0x3p-150, 1.5});
    ck_assert_double_eq(straight.hi, 0.0);
}
END_TEST

enum { MOST_KNOTS = 40 };

/* Knots from 0 whose gaps are about 1, or, half the time, as small as a double allows or 1e-99. */
static void cluster(random_state *state, double *x, size_t count)
{
    x[0] = 0.0;
    for (size_t i = 1; i < count; i++) {
        const double least = fmax(1e-98, 0x1p-51 * x[i - 1]);
        const bool close = random_uniform(state) < 0.5;
        x[i] =
            x[i - 1] + (close ? pow(least, random_uniform(state)) : random_between(state, 0.5, 1));
    }
}

/* Noise, and a smooth function whose curvature in a cluster is that of its rounding. */
START_TEST(the_two_fits_agree_on_clustered_knots)
{
    random_state state = random_seed(7);
    double worst = 0.0;
    for (int trial = 0; trial < 4000; trial++) {
        const size_t count = 3 + (size_t)trial % (trial % 3 ? 7 : MOST_KNOTS - 2);
        double x[MOST_KNOTS];
        double f[MOST_KNOTS];
        cluster(&state, x, count);
        for (size_t i = 0; i < count; i++)
            f[i] = _i ? sin(1.3 * x[i]) : random_between(&state, -1.0, 1.0);
        double leads[2][MOST_KNOTS];
        double trails[2][MOST_KNOTS];
        ck_assert(spline_fit(x, f, count, leads[0], trails[0]));
        ck_assert(spline_reference_fit(x, f, count, leads[1], trails[1]));
        double size = 0.0;
        double error = 0.0;
        for (size_t i = 0; i + 1 < count; i++) {
            size = worst_of(size, fabs(f[i + 1]) + fabs(leads[1][i]) + fabs(trails[1][i]));
            error = worst_of(error, fabs(leads[0][i] - leads[1][i]));
            error = worst_of(error, fabs(trails[0][i] - trails[1][i]));
        }
        worst = worst_of(worst, error / size);
    }
    ck_assert_double_le(worst, 1e-14);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("spline");
    tcase_add_loop_test(tests, a_spline_reproduces_polynomials, 2, 8);
    tcase_add_test(tests, a_second_difference_survives_cancellation);
    tcase_add_loop_test(tests, the_two_fits_agree_on_clustered_knots, 0, 2);
    Suite *suite = suite_create("spline");
    suite_add_tcase(suite, tests);
    return suite;
}
