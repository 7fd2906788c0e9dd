/* Chebyshev interpolation against closed forms: T_j(cos t) = cos(j t), and the generating function
 * (1 - a x) / (1 - 2 a x + a^2) = sum over j of a^j T_j(x). */
#include "numeric/chebyshev.h"
#include "numeric/dd_functions.h"
#include "support/suite.h"

#include <float.h>
#include <stdbool.h>

/* The first is the bound that chebyshev.h states. */
#define FIT_TOLERANCE 1e-21
#define NODE_TOLERANCE 1e-28

/* T_j at node i of n. */
static dd polynomial_at_node(size_t j, size_t i, size_t n)
{
    return dd_cos_pi(dd_div_double(dd_of((double)(j * (2 * (n - i) - 1))), (double)(2 * n)));
}

START_TEST(each_polynomial_fits_to_a_unit_vector)
{
    static const size_t counts[] = {1, 2, 3, 7, 22, 61, CHEBYSHEV_MOST_NODES};
    for (size_t c = 0; c < sizeof counts / sizeof *counts; c++) {
        const size_t n = counts[c];
        chebyshev_rule rule;
        chebyshev_rule_init(&rule, n);
        double matrix[CHEBYSHEV_MOST_NODES * CHEBYSHEV_MOST_NODES];
        chebyshev_fit_matrix(&rule, matrix, CHEBYSHEV_MOST_NODES);
        for (size_t j = 0; j < n; j++) {
            dd values[CHEBYSHEV_MOST_NODES], series[CHEBYSHEV_MOST_NODES];
            for (size_t i = 0; i < n; i++)
                values[i] = polynomial_at_node(j, i, n);
            chebyshev_fit(&rule, values, series);
            bool right = fabs(dd_sub(chebyshev_node(&rule, j), polynomial_at_node(1, j, n)).hi) <=
                         NODE_TOLERANCE;
            for (size_t i = 0; i < n; i++) {
                const double entry = matrix[i * CHEBYSHEV_MOST_NODES + j] * (double)n / (j ? 2 : 1);
                right &= fabs(dd_add_double(series[i], i == j ? -1.0 : 0.0).hi) <= FIT_TOLERANCE;
                right &= fabs(entry - values[i].hi) <= DBL_EPSILON;
            }
            ck_assert_msg(right, "T_%zu at %zu nodes", j, n);
        }
    }
}
END_TEST

START_TEST(a_series_is_summed)
{
    enum { TERMS = 30 };
    const double a = 0.25;
    double series[TERMS];
    for (int j = 0; j < TERMS; j++)
        series[j] = pow(a, j);
    for (int i = -8; i <= 8; i++) {
        const double x = i / 8.0;
        ck_assert_double_eq_tol(chebyshev_value(series, TERMS, x),
                                (1.0 - a * x) / (1.0 - 2.0 * a * x + a * a), 4 * DBL_EPSILON);
    }
    ck_assert_double_eq(chebyshev_value(series, 1, 0.3), 1.0);
}
END_TEST

/* T_4 + T_5 = 1 + 5 x - 8 x^2 - 20 x^3 + 8 x^4 + 16 x^5 */
START_TEST(a_series_becomes_powers)
{
    dd series[6] = {[4] = {1.0, 0.0}, [5] = {1.0, 0.0}};
    const double expected[] = {1, 5, -8, -20, 8, 16};
    chebyshev_to_powers(series, 6);
    for (size_t k = 0; k < 6; k++)
        ck_assert_double_eq(series[k].hi, expected[k]);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("chebyshev");
    tcase_add_test(tests, each_polynomial_fits_to_a_unit_vector);
    tcase_add_test(tests, a_series_is_summed);
    tcase_add_test(tests, a_series_becomes_powers);
    Suite *suite = suite_create("Chebyshev fit");
    suite_add_tcase(suite, tests);
    return suite;
}
