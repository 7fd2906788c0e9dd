/* Plans with a list of orders. Expected values are the closed form for exp(-r) / r, which holds at
 * every order (DLMF 10.22.49), GSL's J_n, and plans of one order each. */
#include "hankel.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <gsl/gsl_sf_bessel.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 241, POINTS = 7, MOST_ORDERS = 160, VECTORS = 3 };

static double r[ROWS], f[ROWS];
static const double AT[POINTS] = {300.0, 20.0, 45.0, 110.0, 900.0, 2e3, 70.0};
static const double FEW[] = {3.0, -1.0, 40.0, 0.5, 44.0, 3.0, 42.0};
enum { FEW_COUNT = sizeof FEW / sizeof *FEW };

static hankel_problem table_problem(const double *orders, size_t count)
{
    for (size_t i = 0; i < ROWS; i++) {
        r[i] = pow(10.0, -6.0 + (double)i / 30.0);
        f[i] = exp(-r[i]) / r[i];
    }
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = HANKEL_TRANSFORM;
    problem.points = r;
    problem.point_count = ROWS;
    problem.at = AT;
    problem.at_count = POINTS;
    problem.rule = HANKEL_LOG;
    problem.low_tail = (hankel_tail){HANKEL_TAIL_EXPONENT, -1.0};
    problem.orders = orders;
    problem.order_count = count;
    problem.threads = 1;
    return problem;
}

static hankel_plan *plan_of(const hankel_problem *problem)
{
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, problem), HANKEL_OK);
    return plan;
}

static double *random_doubles(size_t count)
{
    double *values = malloc(count * sizeof *values);
    ck_assert_ptr_nonnull(values);
    random_state state = random_seed(count);
    random_fill(&state, values, count);
    return values;
}

/* They descend, and are more than two threads' runs. */
START_TEST(many_orders_meet_the_closed_form_on_any_threads)
{
    static double orders[MOST_ORDERS], out[2][MOST_ORDERS * POINTS];
    for (size_t m = 0; m < MOST_ORDERS; m++)
        orders[m] = (double)(MOST_ORDERS - m) + 1.0;
    hankel_problem problem = table_problem(orders, MOST_ORDERS);
    for (problem.threads = 1; problem.threads <= 2; problem.threads++) {
        hankel_plan *plan = plan_of(&problem);
        ck_assert_uint_eq(hankel_plan_inputs(plan), ROWS);
        ck_assert_uint_eq(hankel_plan_outputs(plan), (size_t)MOST_ORDERS * POINTS);
        ck_assert_int_eq(hankel_execute(plan, f, out[problem.threads - 1], 1), HANKEL_OK);
        hankel_plan_destroy(plan);
    }
    ck_assert_mem_eq(out[0], out[1], sizeof out[0]);
    double worst = 0.0;
    for (size_t i = 0; i < (size_t)MOST_ORDERS * POINTS; i++) {
        const double k = AT[i % POINTS];
        const double exact = exp(-orders[i / POINTS] * asinh(1.0 / k)) / hypot(1.0, k);
        worst = worst_of(worst, fabs(out[0][i] / exact - 1.0));
    }
    ck_assert_double_le(worst, 1e-9);
}
END_TEST

START_TEST(a_sum_of_one_term_is_a_table_of_bessel_values)
{
    static const double orders[] = {2.0, -3.0, 0.0, 25.0};
    const double omega = 0.1, one = 1.0;
    hankel_problem problem = table_problem(orders, 4);
    problem.task = HANKEL_SUM;
    problem.points = &omega;
    problem.point_count = 1;
    hankel_plan *plan = plan_of(&problem);
    double out[4 * POINTS], at[4 * POINTS];
    ck_assert_int_eq(hankel_execute(plan, &one, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_plan_coordinates(plan, at), HANKEL_OK);
    for (size_t i = 0; i < (size_t)4 * POINTS; i++)
        ck_assert_double_eq_tol(out[i], gsl_sf_bessel_Jn((int)orders[i / POINTS], omega * at[i]),
                                1e-13);
    hankel_plan_destroy(plan);
}
END_TEST

/* Bit 0: paired. Bit 1: it runs often. Then the log rule, the spline, or a sum. */
enum { VARIANTS = 12 };

static hankel_problem variant(int which)
{
    hankel_problem problem = table_problem(FEW, FEW_COUNT);
    problem.paired = which & 1;
    problem.executions = which & 2 ? 1000 : 1;
    problem.rule = which / 4 == 0 ? HANKEL_LOG : HANKEL_SPLINE;
    problem.task = which / 4 == 2 ? HANKEL_SUM : HANKEL_TRANSFORM;
    problem.point_count = 121; /* up to r = 0.01, which keeps the spline quick */
    problem.scale = -3.0;
    return problem;
}

static void assert_close(const double *found, const double *expected, size_t count)
{
    double peak = 0.0, worst = 0.0;
    for (size_t i = 0; i < count; i++) {
        peak = worst_of(peak, fabs(expected[i]));
        worst = worst_of(worst, fabs(found[i] - expected[i]));
    }
    ck_assert_double_le(worst, 1e-11 * peak);
}

START_TEST(each_block_is_what_its_order_gives_alone)
{
    const hankel_problem problem = variant(_i);
    const size_t in_block = 2 * problem.point_count, out_block = (size_t)2 * POINTS;
    const size_t columns = (size_t)VECTORS * FEW_COUNT;
    double *in = random_doubles(columns * in_block);
    double *out = random_doubles(2 * columns * out_block);
    double *bars = out + columns * out_block;
    for (size_t i = 0; i < columns * in_block; i++)
        in[i] = fabs(in[i]); /* it serves as sigma too */
    hankel_plan *plan = plan_of(&problem);
    const bool has_bars = problem.task == HANKEL_TRANSFORM && problem.executions == 1;
    ck_assert_int_eq(hankel_execute_complex(plan, in, out, VECTORS), HANKEL_OK);
    ck_assert(!has_bars || hankel_deviation_complex(plan, in, in, bars, VECTORS) == HANKEL_OK);
    hankel_plan_destroy(plan);
    for (size_t m = 0; m < FEW_COUNT; m++) {
        hankel_problem one = problem;
        one.order_count = 0;
        one.order = FEW[m];
        plan = plan_of(&one);
        for (size_t column = m; column < columns; column += FEW_COUNT) {
            const double *own = in + (problem.paired ? column : column / FEW_COUNT) * in_block;
            double alone[2 * POINTS];
            ck_assert_int_eq(hankel_execute_complex(plan, own, alone, 1), HANKEL_OK);
            assert_close(out + column * out_block, alone, out_block);
            if (has_bars && hankel_deviation_complex(plan, own, own, alone, 1) == HANKEL_OK)
                assert_close(bars + column * out_block, alone, out_block);
        }
        hankel_plan_destroy(plan);
    }
    free(in);
    free(out);
}
END_TEST

START_TEST(the_transpose_is_the_adjoint)
{
    const hankel_problem problem = variant(_i);
    hankel_plan *plan = plan_of(&problem);
    const size_t n = VECTORS * hankel_plan_inputs(plan), m = VECTORS * hankel_plan_outputs(plan);
    double *x = random_doubles(2 * (n + m));
    double *y = x + n, *forward = y + m, *back = forward + m;
    ck_assert_int_eq(hankel_execute(plan, x, forward, VECTORS), HANKEL_OK);
    ck_assert_int_eq(hankel_execute_transpose(plan, y, back, VECTORS), HANKEL_OK);
    double difference = 0.0, size = 0.0;
    for (size_t i = 0; i < m; i++)
        difference += forward[i] * y[i];
    for (size_t i = 0; i < n; i++) {
        difference -= x[i] * back[i];
        size += fabs(back[i]);
    }
    ck_assert_double_gt(size, 0.0);
    ck_assert_double_le(fabs(difference), 1e-13 * size);
    hankel_plan_destroy(plan);
    free(x);
}
END_TEST

START_TEST(a_check_finds_the_order_of_a_planted_error)
{
    hankel_problem problem = table_problem(FEW, FEW_COUNT);
    hankel_plan *plan = plan_of(&problem);
    double out[FEW_COUNT * POINTS], errors[FEW_COUNT * POINTS];
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, f, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_check(plan, f, out, 1, POINTS, &report, NULL), HANKEL_OK);
    ck_assert(report.passed);
    out[4 * POINTS + 2] += 1e-9;
    ck_assert_int_eq(hankel_check(plan, f, out, 1, POINTS, &report, errors), HANKEL_OK);
    ck_assert(!report.passed);
    ck_assert_uint_eq(report.worst_column, 4);
    ck_assert_uint_eq(report.worst_row, 2);
    ck_assert_double_eq_tol(errors[4 * POINTS + 2], 1e-9, 1e-12);
    hankel_plan_destroy(plan);
}
END_TEST

static size_t orders_kept(const hankel_problem *problem)
{
    char text[1024];
    hankel_plan *plan = plan_of(problem);
    hankel_plan_explain(plan, text, sizeof text);
    hankel_plan_destroy(plan);
    const char *line = strstr(text, "orders_kept = ");
    ck_assert_ptr_nonnull(line);
    return strtoul(line + strlen("orders_kept = "), NULL, 10);
}

START_TEST(the_orders_share_the_memory_limit)
{
    hankel_problem problem = table_problem(FEW, FEW_COUNT);
    ck_assert_uint_eq(orders_kept(&problem), 1);
    problem.executions = 1000;
    ck_assert_uint_eq(orders_kept(&problem), FEW_COUNT);
    problem.memory_limit = 0.0;
    ck_assert_uint_eq(orders_kept(&problem), 1);
    const double bare = hankel_problem_memory(&problem);
    problem.memory_limit = 2e6;
    const size_t kept = orders_kept(&problem);
    ck_assert(kept > 1 && kept < FEW_COUNT);
    ck_assert_double_le(hankel_problem_memory(&problem), bare + problem.memory_limit);
}
END_TEST

/* Their matrices take 21 MB. A call's scratch, which the orders share, may take 100. */
START_TEST(orders_whose_matrices_fit_all_store_them_whatever_the_columns)
{
    enum { SIZE = 256, ORDERS = 40 };
    double even[SIZE], orders[ORDERS];
    for (size_t i = 0; i < SIZE; i++)
        even[i] = 0.1 * (double)i;
    for (size_t m = 0; m < ORDERS; m++)
        orders[m] = 0.25 * (double)m;
    hankel_problem problem = table_problem(orders, ORDERS);
    problem.points = problem.at = even;
    problem.point_count = problem.at_count = SIZE;
    problem.rule = HANKEL_SPLINE;
    problem.executions = 1000;
    problem.memory_limit = 64e6;
    problem.columns = _i == 0 ? 1 : 768;
    char text[1024];
    hankel_plan *plan = plan_of(&problem);
    hankel_plan_explain(plan, text, sizeof text);
    hankel_plan_destroy(plan);
    ck_assert_ptr_nonnull(strstr(text, "orders_kept = 40\n"));
    ck_assert_ptr_nonnull(strstr(text, "whole_matrix = yes"));
}
END_TEST

static void assert_fault(const hankel_problem *problem, const char *words)
{
    const char *fault = hankel_problem_fault(problem);
    ck_assert_msg(fault && strstr(fault, words), "%s", fault ? fault : "no fault");
}

START_TEST(a_fault_of_any_order_is_named)
{
    double orders[] = {4.0, 2.0, 6.0};
    hankel_problem problem = table_problem(orders, 3);
    problem.phase = 1;
    ck_assert_ptr_null(hankel_problem_fault(&problem));
    orders[2] = 3.5;
    assert_fault(&problem, "whole");
    problem.phase = 0;
    orders[2] = 10000.5;
    assert_fault(&problem, "10000");
    orders[2] = NAN;
    assert_fault(&problem, "10000");
    orders[2] = 6.0;
    problem.low_tail.exponent = -5.0; /* which order 2 alone cannot integrate */
    assert_fault(&problem, "low tail");
    problem.order_count = HANKEL_MAX_ORDER_COUNT + 1;
    assert_fault(&problem, "1000000 orders");
    problem.task = HANKEL_DHT;
    assert_fault(&problem, "only sum and transform");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("orders");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 120);
    tcase_add_test(all, many_orders_meet_the_closed_form_on_any_threads);
    tcase_add_test(all, a_sum_of_one_term_is_a_table_of_bessel_values);
    tcase_add_loop_test(all, each_block_is_what_its_order_gives_alone, 0, VARIANTS);
    tcase_add_loop_test(all, the_transpose_is_the_adjoint, 0, VARIANTS);
    tcase_add_test(all, a_check_finds_the_order_of_a_planted_error);
    tcase_add_test(all, the_orders_share_the_memory_limit);
    tcase_add_loop_test(all, orders_whose_matrices_fit_all_store_them_whatever_the_columns, 0, 2);
    tcase_add_test(all, a_fault_of_any_order_is_named);
    suite_add_tcase(suite, all);
    return suite;
}
