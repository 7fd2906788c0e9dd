/* The transpose of `transform`, and of the resampler. Its judge is the forward transform, which the
 * other suites hold to closed forms. */
#include "support/suite.h"
#include "table/curve/resample.h"
#include "table/linear_tables.h"

enum { TABLES = 48 };

/* Every entry, from unit vectors, and then <Ax, y> = <x, A^T y> for random ones. */
static void expect_transposed(const hankel_problem *p, random_state *random)
{
    const size_t rows = p->point_count, outputs = p->at_count;
    double *matrix = matrix_of(p);
    double *units = zeros(outputs * outputs), *transposed = zeros(outputs * rows);
    double *x = zeros(2 * rows), *y = zeros(2 * outputs);
    for (size_t i = 0; i < outputs; i++)
        units[i * outputs + i] = 1.0;
    random_fill(random, x, rows);
    random_fill(random, y, outputs);
    hankel_plan *plan = plan_of(p);
    ck_assert_int_eq(hankel_execute_transpose(plan, units, transposed, outputs), HANKEL_OK);
    ck_assert_int_eq(hankel_execute(plan, x, y + outputs, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_execute_transpose(plan, y, x + rows, 1), HANKEL_OK);
    double difference = 0.0, allowed = 0.0;
    for (size_t n = 0; n < rows; n++) {
        const double size = both_bounds(p) * column_size(plan, p, matrix, n);
        for (size_t i = 0; i < outputs; i++) {
            const double bound = size * pow(p->at[i], p->output_power);
            const double error = fabs(transposed[i * rows + n] - matrix[n * outputs + i]);
            if (!(error <= bound))
                ck_abort_msg("entry %zu, %zu is off by %g, above %g", i, n, error, bound);
            allowed += bound * fabs(x[n] * y[i]);
        }
        difference += x[n] * x[rows + n];
    }
    for (size_t i = 0; i < outputs; i++)
        difference -= y[i] * y[outputs + i];
    ck_assert_double_le(fabs(difference), allowed);
    hankel_plan_destroy(plan);
    free(matrix);
    free(units);
    free(transposed);
    free(x);
    free(y);
}

START_TEST(every_linear_plan_has_its_transpose)
{
    random_state random = random_seed((uint64_t)_i);
    linear_table t;
    linear_table_draw(&t, &random, (hankel_rule)(_i % (HANKEL_LOG + 1)));
    expect_transposed(&t.problem, &random);
}
END_TEST

/* A long table has many chunks of nodes, and many blocks of the filter. */
START_TEST(a_long_table_is_transposed_alike_on_any_threads)
{
    enum { ROWS = 3001, OUTPUTS = 2003 };
    static double r[ROWS], k[OUTPUTS], x[ROWS], y[OUTPUTS], ax[OUTPUTS], ay[2][ROWS];
    random_state random = random_seed(1);
    fill_geometric(r, ROWS, 1e-3, 10.0);
    fill_geometric(k, OUTPUTS, 1e-2, 100.0);
    random_fill(&random, x, ROWS);
    random_fill(&random, y, OUTPUTS);
    hankel_problem p = table_problem((hankel_rule)_i, r, ROWS, k, OUTPUTS);
    for (p.threads = 1; p.threads <= 2; p.threads++) {
        hankel_plan *plan = plan_of(&p);
        ck_assert_int_eq(hankel_execute(plan, x, ax, 1), HANKEL_OK);
        ck_assert_int_eq(hankel_execute_transpose(plan, y, ay[p.threads - 1], 1), HANKEL_OK);
        hankel_plan_destroy(plan);
    }
    ck_assert_double_eq(largest_difference(ay[0], ay[1], ROWS), 0.0);
    double difference = 0.0, size = 0.0;
    for (size_t n = 0; n < ROWS; n++)
        difference += x[n] * ay[0][n];
    for (size_t i = 0; i < OUTPUTS; i++) {
        difference -= y[i] * ax[i];
        size += fabs(y[i] * ax[i]);
    }
    ck_assert_double_le(fabs(difference), 1e-14 * size);
}
END_TEST

/* In units of 2^u, with a scale of 2^s, weights of 2^w give 2^(3u + s + w) times the plain result.
 */
START_TEST(units_beyond_a_doubles_range_cancel)
{
    enum { ROWS = 31, OUTPUTS = 7 };
    static const int POWERS[][3] = {{0, 0, 0}, {-600, 900, 900}, {600, -900, -900}};
    double r[ROWS], k[OUTPUTS], y[OUTPUTS], out[COUNT_OF(POWERS)][ROWS];
    for (size_t c = 0; c < COUNT_OF(POWERS); c++) {
        for (size_t n = 0; n < ROWS; n++)
            r[n] = ldexp(pow(1.2, (double)n - ROWS), POWERS[c][0]);
        for (size_t i = 0; i < OUTPUTS; i++) {
            k[i] = ldexp(pow(9.0, (double)i - 1.0), -POWERS[c][0]);
            y[i] = ldexp(cos((double)i), POWERS[c][1]);
        }
        hankel_problem p = table_problem((hankel_rule)_i, r, ROWS, k, OUTPUTS);
        p.dimension = 3.0;
        p.scale = ldexp(1.0, POWERS[c][2]);
        p.low_tail.kind = HANKEL_TAIL_ORIGIN;
        p.high_tail = exponent_tail(-4.0);
        hankel_plan *plan = plan_of(&p);
        ck_assert_int_eq(hankel_execute_transpose(plan, y, out[c], 1), HANKEL_OK);
        hankel_plan_destroy(plan);
        for (size_t n = 0; n < ROWS; n++)
            ck_assert_double_le(fabs(out[c][n] - out[0][n]), 1e-13 * fabs(out[0][n]));
    }
}
END_TEST

START_TEST(a_plan_that_looks_at_the_values_has_none)
{
    const double r[] = {1.0, 2.0, 3.0, 4.0}, k[] = {0.0, 1.0};
    double out[COUNT_OF(r)];
    hankel_problem p = table_problem(_i == 0 ? HANKEL_RULE_AUTO : HANKEL_SPLINE, r, 4, k, 2);
    p.low_tail.kind = _i == 1 ? HANKEL_TAIL_POWER : HANKEL_TAIL_ZERO;
    p.high_tail.kind = _i == 2 ? HANKEL_TAIL_AUTO : HANKEL_TAIL_EXPONENT;
    p.high_tail.exponent = _i == 3 ? -1.0 : -3.0;
    hankel_plan *plan = plan_of(&p);
    ck_assert_int_eq(hankel_execute_transpose(plan, k, out, 1),
                     _i == 3 ? HANKEL_HIGH_TAIL_DIVERGES : HANKEL_NOT_LINEAR);
    hankel_plan_destroy(plan);
}
END_TEST

/* The grid starts below the table and ends above it. */
START_TEST(the_resampler_has_its_transpose)
{
    enum { ROWS = 17, POINTS = 29 };
    random_state random = random_seed((uint64_t)_i);
    double r[ROWS], x[POINTS], matrix[ROWS][POINTS], row[ROWS];
    draw_rows(&random, HANKEL_SPLINE, r, ROWS);
    fill_geometric(x, POINTS, 1e-3, 1.5);
    const points grid = points_listed(x, NULL, POINTS);
    resampler spline;
    ck_assert(resampler_create(&spline, r, ROWS, &grid));
    for (size_t n = 0; n < ROWS; n++) {
        double unit[ROWS] = {0.0};
        int exponent = 0;
        unit[n] = 1.0;
        ck_assert(resampler_apply(&spline, spline_fit, unit, matrix[n], &exponent));
        ck_assert_int_eq(exponent, 0);
    }
    for (size_t i = 0; i < POINTS; i++) {
        double unit[POINTS] = {0.0};
        unit[i] = 0x1p300;
        ck_assert(resampler_transpose(&spline, unit, scaled_of(0x1p-300), row));
        for (size_t n = 0; n < ROWS; n++)
            ck_assert_double_eq_tol(row[n], matrix[n][i], 2e-14 * (1.0 + fabs(row[n])));
    }
    resampler_destroy(&spline);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("transform's transpose");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, every_linear_plan_has_its_transpose, 0, TABLES);
    tcase_add_loop_test(all, a_long_table_is_transposed_alike_on_any_threads, 0, HANKEL_LOG + 1);
    tcase_add_loop_test(all, units_beyond_a_doubles_range_cancel, 0, HANKEL_LOG + 1);
    tcase_add_loop_test(all, a_plan_that_looks_at_the_values_has_none, 0, 4);
    tcase_add_loop_test(all, the_resampler_has_its_transpose, 0, 8);
    suite_add_tcase(suite, all);
    return suite;
}
