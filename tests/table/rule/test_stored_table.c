/* Plans of `transform` for many executions. The judges are hankel_check, which sums directly and
 * stores nothing, and the plan for one execution. */
#include "support/suite.h"
#include "table/linear_tables.h"

enum { TABLES = 24, OFTEN = 1000000 };

static bool explains(const hankel_plan *plan, const char *words)
{
    char text[4096];
    ck_assert_uint_lt(hankel_plan_explain(plan, text, sizeof text), sizeof text);
    return strstr(text, words) != NULL;
}

static void expect_checked(const hankel_plan *plan, const double *in, size_t vectors)
{
    double *out = zeros(vectors * hankel_plan_outputs(plan));
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, in, out, vectors), HANKEL_OK);
    ck_assert_int_eq(hankel_check(plan, in, out, vectors, LINEAR_MOST_OUTPUTS, &report, NULL),
                     HANKEL_OK);
    ck_assert_msg(report.passed, "vector %zu errs by %g, above %g", report.worst_column,
                  report.max_abs_error, report.bound);
    free(out);
}

/* Noise, a unit vector, alternating signs, and a B-spline, in which the unit vectors' splines
 * cancel most. */
static void expect_bound(const hankel_plan *plan, random_state *random)
{
    enum { VECTORS = 4 };
    const size_t rows = hankel_plan_inputs(plan);
    const size_t one = random_below(random, rows);
    double *f = zeros(VECTORS * rows);
    random_fill(random, f, rows);
    f[rows + one] = 1.0;
    for (size_t n = 0; n < rows; n++) {
        f[2 * rows + n] = n % 2 ? -1.0 : 1.0;
        f[3 * rows + n] = n == one ? 4.0 : n + 1 == one || n == one + 1;
    }
    expect_checked(plan, f, VECTORS);
    free(f);
}

static void expect_same_transpose(const hankel_plan *plan, const hankel_problem *p,
                                  random_state *random)
{
    hankel_problem once = *p;
    once.executions = 1;
    double y[LINEAR_MOST_OUTPUTS], x[LINEAR_MOST_ROWS];
    random_fill(random, y, p->at_count);
    ck_assert_int_eq(hankel_execute_transpose(plan, y, x, 1), HANKEL_OK);
    double *matrix = matrix_of(&once);
    for (size_t n = 0; n < p->point_count; n++) {
        double expected = 0.0, weight = 0.0;
        for (size_t i = 0; i < p->at_count; i++) {
            expected += y[i] * matrix[n * p->at_count + i];
            weight += fabs(y[i]) * pow(p->at[i], p->output_power);
        }
        ck_assert_double_le(fabs(x[n] - expected),
                            both_bounds(p) * weight * column_size(plan, p, matrix, n));
    }
    free(matrix);
}

START_TEST(a_stored_plan_holds_the_bound_both_ways)
{
    random_state random = random_seed((uint64_t)_i);
    linear_table t;
    linear_table_draw(&t, &random, (hankel_rule)(_i % (HANKEL_LOG + 1)));
    t.problem.executions = OFTEN;
    t.problem.memory_limit = _i % 3 == 0 ? 4e3 : HANKEL_DEFAULT_MEMORY_LIMIT;
    hankel_plan *plan = plan_of(&t.problem);
    expect_bound(plan, &random);
    expect_same_transpose(plan, &t.problem, &random);
    hankel_plan_destroy(plan);
}
END_TEST

/* The splines of the unit vectors are 1e9 times that of a smooth function here. */
START_TEST(close_rows_keep_the_bound_at_any_epsilon_and_size)
{
    enum { ROWS = 31, OUTPUTS = 101 };
    double r[ROWS], f[ROWS], k[OUTPUTS];
    fill_geometric(r, ROWS, 0.1, 3.0);
    fill_geometric(k, OUTPUTS, 0.1, 100.0);
    r[20] = r[19] + 1e-10;
    hankel_problem p = table_problem(HANKEL_SPLINE, r, ROWS, k, _i % 2 ? OUTPUTS : 5);
    p.executions = OFTEN;
    p.epsilon = _i < 2 ? 1e-15 : 1e-6;
    hankel_plan *plan = plan_of(&p);
    ck_assert(explains(plan, "whole_matrix = yes"));
    for (int exponent = -1000; exponent <= 1000; exponent += 1000) {
        for (size_t n = 0; n < ROWS; n++)
            f[n] = ldexp(bell(0.0, r[n]), exponent);
        expect_checked(plan, f, 1);
    }
    hankel_plan_destroy(plan);
}
END_TEST

/* The second vector's spline rings, and each has a tail of its own. */
START_TEST(vectors_that_choose_still_get_their_own_rule_and_tails)
{
    enum { ROWS = 41, OUTPUTS = 7 };
    double r[ROWS], f[3][ROWS], k[OUTPUTS];
    fill_geometric(k, OUTPUTS, 0.1, 10.0);
    for (size_t n = 0; n < ROWS; n++) {
        r[n] = 0.25 * (double)n - (n == 9 ? 0.249 : 0.0);
        for (size_t v = 0; v < 3; v++)
            f[v][n] = pow(1.0 + r[n] * r[n], -2.0 - (double)v) + (v == 1 && n < 9);
    }
    hankel_problem p = table_problem(HANKEL_RULE_AUTO, r, ROWS, k, OUTPUTS);
    p.high_tail.kind = HANKEL_TAIL_POWER;
    p.executions = OFTEN;
    hankel_plan *plan = plan_of(&p);
    hankel_choice chosen[3];
    ck_assert_int_eq(hankel_choose(plan, f[0], 3, chosen), HANKEL_OK);
    ck_assert(chosen[0].rule == HANKEL_SPLINE && chosen[1].rule == HANKEL_LINEAR);
    ck_assert(explains(plan, "whole_matrix = yes"));
    expect_checked(plan, f[0], 3);
    hankel_plan_destroy(plan);

    p.executions = 1; /* the estimate counts the rule that is planned late */
    const double by_auto = hankel_problem_memory(&p);
    p.rule = HANKEL_SPLINE;
    ck_assert_double_gt(by_auto, hankel_problem_memory(&p));
}
END_TEST

static double stored_bytes(const hankel_problem *p)
{
    return fmax(0.0, (double)explained(p, "\nstored_bytes")) +
           fmax(0.0, (double)explained(p, "other_stored_bytes"));
}

/* k^order is 1e-500 at the first point. */
START_TEST(a_high_order_has_its_matrix_too)
{
    enum { ROWS = 41, OUTPUTS = 19 };
    random_state random = random_seed(1);
    double r[ROWS], k[OUTPUTS];
    fill_geometric(r, ROWS, 0.1, 1.0);
    fill_geometric(k, OUTPUTS, 0.3, 1e3);
    hankel_problem p = table_problem((hankel_rule)_i, r, ROWS, k, OUTPUTS);
    p.order = 200.0;
    p.executions = OFTEN;
    hankel_plan *plan = plan_of(&p);
    ck_assert(explains(plan, "whole_matrix = yes"));
    expect_bound(plan, &random);
    hankel_plan_destroy(plan);
}
END_TEST

/* Jittered rows, a limit between rows, or a steep power. The last vector has a high B-spline that
 * ends just below the limit. Its unit vectors' splines cancel above, so it must go through the
 * rule. */
START_TEST(a_matrix_has_one_column_for_each_row_unless_most_splines_cancel)
{
    enum { ROWS = 120, OUTPUTS = 16, VECTORS = 3 };
    random_state random = random_seed(1);
    double r[ROWS], k[OUTPUTS], f[VECTORS][ROWS] = {{0.0, 1.0, 4.0, 1.0}};
    fill_geometric(k, OUTPUTS, 0.01, 3.0);
    for (size_t n = 0; n < ROWS; n++) {
        r[n] = (double)n + (_i == 0 ? 0.7 * random_uniform(&random) : 0.0);
        f[1][n] = bell(0.0, 0.05 * r[n]);
        f[2][n] = 1.0 + (n == 10 ? 0x1p32 : n == 9 || n == 11 ? 0x1p30 : 0.0);
    }
    hankel_problem p = table_problem(HANKEL_SPLINE, r, ROWS, k, OUTPUTS);
    p.executions = OFTEN;
    p.range_from = _i == 1 ? 12.5 : HANKEL_DEFAULT;
    p.dimension = _i == 2 ? 4.0 : 2.0;
    hankel_plan *plan = plan_of(&p);
    ck_assert(explains(plan, "whole_matrix = yes"));
    ck_assert_double_lt(stored_bytes(&p), 1.1 * sizeof(double) * ROWS * OUTPUTS);
    expect_checked(plan, f[0], VECTORS);
    hankel_plan_destroy(plan);
}
END_TEST

/* In three dimensions, over six decades, there are a dozen sums to share it. */
START_TEST(a_plan_stores_within_its_limit_and_only_what_pays)
{
    enum { ROWS = 100, OUTPUTS = 90 };
    static const double LIMITS[] = {0.0, 6e4, 1e6, 1e9};
    double r[ROWS], k[OUTPUTS];
    random_state random = random_seed(1);
    fill_geometric(r, ROWS, 1e-3, 1e3);
    fill_geometric(k, OUTPUTS, 1e-3, 1e3);
    hankel_problem p = table_problem(HANKEL_SPLINE, r, ROWS, k, OUTPUTS);
    p.dimension = 3.0;
    p.high_tail = exponent_tail(-4.0);
    const double plain_bytes = hankel_problem_memory(&p);
    p.executions = _i % 2 ? OFTEN : 10;
    p.memory_limit = LIMITS[_i / 2];
    const double stored = stored_bytes(&p);
    ck_assert_double_le(stored, p.memory_limit);
    ck_assert(p.memory_limit == 0.0 || stored > 0.0);
    ck_assert_double_ge(hankel_problem_memory(&p), plain_bytes + stored);
    hankel_plan *plan = plan_of(&p);
    ck_assert(explains(plan, "whole_matrix = yes") == (_i % 2 && p.memory_limit >= 1e6));
    expect_bound(plan, &random);
    hankel_plan_destroy(plan);
    p.threads = 64; /* what is stored decides the bits, and so must not depend on this */
    ck_assert_double_eq(stored_bytes(&p), stored);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stored tables");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, a_stored_plan_holds_the_bound_both_ways, 0, TABLES);
    tcase_add_loop_test(all, close_rows_keep_the_bound_at_any_epsilon_and_size, 0, 4);
    tcase_add_test(all, vectors_that_choose_still_get_their_own_rule_and_tails);
    tcase_add_loop_test(all, a_high_order_has_its_matrix_too, 0, HANKEL_LOG + 1);
    tcase_add_loop_test(all, a_matrix_has_one_column_for_each_row_unless_most_splines_cancel, 0, 3);
    tcase_add_loop_test(all, a_plan_stores_within_its_limit_and_only_what_pays, 0, 8);
    suite_add_tcase(suite, all);
    return suite;
}
