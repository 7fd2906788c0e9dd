/* The rows of each rule's matrix, through hankel_plan_matrix and hankel_deviation. Their judge is
 * the forward transform of unit vectors, which the other suites hold to closed forms. */
#include "support/suite.h"
#include "table/linear_tables.h"

#include <gsl/gsl_sf_bessel.h>

enum { TABLES = 96, RULES = HANKEL_LOG + 1 };

static double *rows_of(const hankel_plan *plan)
{
    double *rows = zeros(hankel_plan_inputs(plan) * hankel_plan_outputs(plan));
    ck_assert_int_eq(hankel_plan_matrix(plan, rows), HANKEL_OK);
    return rows;
}

static void expect_entries(const hankel_problem *p)
{
    hankel_plan *plan = plan_of(p);
    double *columns = matrix_of(p), *rows = rows_of(plan);
    for (size_t n = 0; n < p->point_count; n++) {
        const double size = both_bounds(p) * column_size(plan, p, columns, n);
        for (size_t i = 0; i < p->at_count; i++) {
            const double bound = size * pow(p->at[i], p->output_power) + DBL_MIN;
            const double error = fabs(rows[i * p->point_count + n] - columns[n * p->at_count + i]);
            if (!(error <= bound))
                ck_abort_msg("entry %zu, %zu is off by %g, above %g", i, n, error, bound);
        }
    }
    hankel_plan_destroy(plan);
    free(columns);
    free(rows);
}

START_TEST(an_entry_is_the_result_for_a_unit_vector)
{
    random_state random = random_seed((uint64_t)_i);
    linear_table t;
    linear_table_draw(&t, &random, (hankel_rule)(_i % RULES));
    if (_i % 3 == 0 &&
        t.problem.rule != HANKEL_LOG) { /* whose edges round more than these bounds */
        double least = INFINITY, most = 0.0;
        for (size_t n = 0; n < t.problem.point_count; n++) {
            least = fmin(least, t.r[n]);
            most = fmax(most, t.r[n]);
        }
        t.problem.range_from = least + (most - least) * random_between(&random, 0.0, 0.4);
        t.problem.range_to = least + (most - least) * random_between(&random, 0.6, 1.0);
    }
    expect_entries(&t.problem);
}
END_TEST

/* At the reciprocals of its rows, the log rule itself needs no window. */
START_TEST(points_whole_steps_apart_have_their_rows_too)
{
    enum { ROWS = 41 };
    double r[ROWS], k[ROWS];
    fill_geometric(r, ROWS, 0.01, 1.0);
    for (size_t n = 0; n < ROWS; n++)
        k[n] = 1.0 / r[n];
    const hankel_problem p = table_problem(HANKEL_LOG, r, ROWS, k, ROWS);
    expect_entries(&p);
}
END_TEST

/* r^P and k^order leave a double's range here. Above order 256 the near expansion is void. */
START_TEST(high_orders_and_dimensions_keep_the_bound)
{
    enum { ROWS = 37, OUTPUTS = 29 };
    static const double CASES[][2] = {{200, 2}, {1000, 2}, {0, 100}, {60.5, 41}, {0, 402}};
    double r[ROWS], k[OUTPUTS];
    fill_geometric(r, ROWS, 1e-3, 1.0);
    fill_geometric(k, OUTPUTS, 1e-3, 1e5);
    r[0] = k[0] = 0.0;
    hankel_problem p = table_problem((hankel_rule)(_i % HANKEL_LOG), r, ROWS, k, OUTPUTS);
    p.order = CASES[_i / HANKEL_LOG][0];
    p.dimension = CASES[_i / HANKEL_LOG][1];
    expect_entries(&p);
}
END_TEST

/* Below the turn of a high order the kernel is tiny, and an error bar should keep its digits there.
 * The trapezoid rule's entries are its weights times r J(kr), which GSL gives. */
START_TEST(small_entries_keep_their_relative_accuracy)
{
    const double r[] = {0.5, 0.75, 1.0}, k[] = {20.0, 60.0, 120.0, 150.0};
    hankel_problem p = table_problem(HANKEL_TRAPEZOID, r, COUNT_OF(r), k, COUNT_OF(k));
    p.order = 200.0;
    hankel_plan *plan = plan_of(&p);
    double *rows = rows_of(plan);
    for (size_t i = 0; i < COUNT_OF(k); i++) {
        const double expected = 0.125 * gsl_sf_bessel_Jn(200, k[i]);
        ck_assert_double_eq_tol(rows[i * COUNT_OF(r) + 2], expected, 1e-11 * expected);
    }
    hankel_plan_destroy(plan);
    free(rows);
}
END_TEST

/* Many batches of spans and groups of rows, with the same bits on any threads. */
START_TEST(a_long_table_has_the_deviations_of_its_matrix)
{
    enum { ROWS = 701, OUTPUTS = 503 };
    static double r[ROWS], k[OUTPUTS], sigma[ROWS], found[2][OUTPUTS];
    fill_geometric(r, ROWS, 1e-2, 10.0);
    for (size_t i = 0; i < OUTPUTS; i++)
        k[i] = 2.0 * (double)i;
    for (size_t n = 0; n < ROWS; n++)
        sigma[n] = 1.0 / (1.0 + r[n]);
    hankel_problem p = table_problem((hankel_rule)_i, r, ROWS, k, OUTPUTS);
    p.high_tail = exponent_tail(-4.0);
    p.range_from = 0.3;
    double *columns = matrix_of(&p);
    for (p.threads = 1; p.threads <= 2; p.threads++) {
        hankel_plan *plan = plan_of(&p);
        ck_assert_int_eq(hankel_deviation(plan, sigma, sigma, found[p.threads - 1], 1), HANKEL_OK);
        hankel_plan_destroy(plan);
    }
    ck_assert_double_eq(largest_difference(found[0], found[1], OUTPUTS), 0.0);
    for (size_t i = 0; i < OUTPUTS; i++) {
        double expected = 0.0;
        for (size_t n = 0; n < ROWS; n++)
            expected = hypot(expected, columns[n * OUTPUTS + i] * sigma[n]);
        ck_assert_double_eq_tol(found[0][i], expected, 1e-10 * expected);
    }
    free(columns);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("rows");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, an_entry_is_the_result_for_a_unit_vector, 0, TABLES);
    tcase_add_test(all, points_whole_steps_apart_have_their_rows_too);
    tcase_add_loop_test(all, high_orders_and_dimensions_keep_the_bound, 0, 5 * HANKEL_LOG);
    tcase_add_test(all, small_entries_keep_their_relative_accuracy);
    tcase_add_loop_test(all, a_long_table_has_the_deviations_of_its_matrix, 0, RULES);
    suite_add_tcase(suite, all);
    return suite;
}
