/* The bounds and parameters against the paper's printed values, and the rearranged Neumann sum
 * against the C library's jn. */
#include "method/townsend/parameters.h"
#include "method/townsend/terms.h"
#include "paper/published.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Half a unit in the last place of "0.059" or "6e-8". */
static double rounding_of(const char *printed)
{
    const char *exponent = strchr(printed, 'e');
    if (exponent)
        return 0.5 * pow(10.0, strtod(exponent + 1, NULL));
    return 0.5 * pow(10.0, -(double)strlen(strchr(printed, '.') + 1));
}

static townsend_parameters choose(sum_pattern pattern, size_t N, double order, double epsilon)
{
    const sum_spec spec = {.pattern = pattern,
                           .sources = N,
                           .targets = N,
                           .order = order,
                           .epsilon = epsilon,
                           .partitions = -1};
    return townsend_choose(&spec, townsend_default_M(epsilon));
}

START_TEST(tables_match_to_the_digits_printed)
{
    const published_row *row = &PUBLISHED[_i];
    for (int i = 0; row->values[i]; i++)
        ck_assert_double_eq_tol(computed_value(row, i), strtod(row->values[i], NULL),
                                rounding_of(row->values[i]));
}
END_TEST

/* Sections 3.1, 5, 5.1 and 6 quote these. */
START_TEST(parameters_at_full_accuracy)
{
    const townsend_parameters p = choose(PATTERN_DHT, 5000, 0.0, 1e-15);
    ck_assert_int_eq(p.M, 10);
    ck_assert_double_eq_tol(p.s, 17.8, 0.05);
    ck_assert_int_eq(p.K, 6);
    ck_assert_int_eq(p.T, 3);
    ck_assert_double_eq_tol(p.p_K, 22.7591, 5e-5); /* from mpmath; the paper cuts it to 22.7 */
    ck_assert_double_eq_tol(p.q_T, 3.7, 0.05);
    ck_assert_uint_eq(p.direct_columns, 22);
    ck_assert_uint_eq(p.direct_rows, 22);
    ck_assert_int_eq(townsend_neumann_powers(p.K, p.T), 10);
}
END_TEST

/* Section 4.3: P is 0 up to N = 158. Its formula divides by zero up to N = 20. */
START_TEST(partitions_start_at_159)
{
    for (size_t N = 1; N <= 158; N++)
        ck_assert_int_eq(choose(PATTERN_SCHLOMILCH, N, 0.0, 1e-15).P, 0);
    ck_assert_int_eq(choose(PATTERN_SCHLOMILCH, 159, 0.0, 1e-15).P, 1);
}
END_TEST

/* The first terms left out bound the remainder only if 2M >= order - 1/2. */
START_TEST(every_order_gets_a_valid_remainder_bound)
{
    for (int order = 0; order <= TOWNSEND_MAX_ORDER; order++) {
        const townsend_parameters p = choose(PATTERN_FOURIER_BESSEL, 1000, order, 1e-8);
        ck_assert_double_ge(2.0 * p.M, order + p.K - 1 - 0.5);
        double first_neglected = sqrt(M_2_PI / p.s);
        for (int m = 0; m < 2 * p.M; m++)
            first_neglected *= fabs(townsend_a_ratio(order, m)) / p.s;
        const double next = first_neglected * fabs(townsend_a_ratio(order, 2 * p.M)) / p.s;
        ck_assert_double_le(first_neglected + next, 1e-8);
    }
}
END_TEST

START_TEST(a_combination_holds_the_widest_dht)
{
    ck_assert_int_le(2 * (choose(PATTERN_DHT, 1, 0.0, HANKEL_MIN_EPSILON).K - 1),
                     TOWNSEND_MOST_STEP);
}
END_TEST

/* At the largest dz that the two bounds allow, for each K and T that some epsilon selects. */
START_TEST(rearranged_sum_is_within_epsilon)
{
    const double epsilon = pow(10.0, -_i);
    const townsend_parameters p = choose(PATTERN_FOURIER_BESSEL, 1, 0.0, epsilon);
    const double dz = fmin(townsend_neumann_radius(p.K, epsilon), townsend_t(0, p.T, epsilon));
    const townsend_combination J = townsend_single_order();
    const double z = 3.0;
    for (int nu = 0; nu <= 7; nu++) {
        double sum = 0.0;
        for (int u = 0; u < townsend_neumann_powers(p.K, p.T); u++) {
            const townsend_combination B = townsend_neumann(&J, u, p.K, p.T);
            for (int i = 0; i < TOWNSEND_ORDERS; i++)
                sum += pow(dz, u) * B.weights[i] * jn(nu + i - TOWNSEND_MOST_STEP, z);
        }
        ck_assert_double_eq_tol(sum, jn(nu, z + dz), epsilon);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("townsend bounds");
    TCase *cases = tcase_create("bounds");
    tcase_add_loop_test(cases, tables_match_to_the_digits_printed, 0, PUBLISHED_ROWS);
    tcase_add_test(cases, parameters_at_full_accuracy);
    tcase_add_test(cases, partitions_start_at_159);
    tcase_add_test(cases, every_order_gets_a_valid_remainder_bound);
    tcase_add_test(cases, a_combination_holds_the_widest_dht);
    tcase_add_loop_test(cases, rearranged_sum_is_within_epsilon, 1, 16);
    suite_add_tcase(suite, cases);
    return suite;
}
