/* What acts on a table before and after its integral, and vectors that each get their own rule. */
#include "support/suite.h"
#include "table/sampled.h"

enum { ROWS = 301, OUTPUTS = 11 };

/* 2 + exp(-r^2 / 2), less its baseline, has the transform exp(-k^2 / 2). */
START_TEST(the_constants_and_the_power_act_in_order)
{
    double r[ROWS], f[2 * ROWS], k[OUTPUTS], out[2 * OUTPUTS];
    fill_geometric(r, ROWS, 1e-4, 12.0);
    fill_geometric(k, OUTPUTS, 4.0, 0.1);
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, k, OUTPUTS);
    problem.subtract = _i == 1 ? 0.0 : 2.0;
    problem.subtract_last = _i > 0;
    problem.low_tail.kind = HANKEL_TAIL_ORIGIN;
    problem.scale = -3.0;
    problem.output_power = 1.5;
    problem.add = 7.0;
    for (size_t i = 0; i < ROWS; i++) { /* only `last` takes a baseline from the imaginary part */
        f[2 * i] = 2.0 + bell(0.0, r[i]);
        f[2 * i + 1] = (problem.subtract_last ? 1.0 : 0.0) + bell(0.0, r[i]);
    }
    hankel_plan *plan = plan_of(&problem);
    hankel_report report;
    ck_assert_int_eq(hankel_execute_complex(plan, f, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_check_complex(plan, f, out, 1, OUTPUTS, &report, NULL), HANKEL_OK);
    ck_assert(report.passed);
    hankel_plan_destroy(plan);
    for (size_t i = 0; i < OUTPUTS; i++) {
        const double expected = -3.0 * pow(k[i], 1.5) * bell(0.0, k[i]);
        ck_assert_double_eq_tol(out[2 * i], expected + 7.0, 1e-13);
        ck_assert_double_eq_tol(out[2 * i + 1], expected, 1e-13);
    }
}
END_TEST

/* In three dimensions, sin(pi r) / (pi r) on [0, 1] gives 4 pi sin k / (k (pi^2 - k^2)). */
START_TEST(lorch_multiplies_by_a_sinc)
{
    double r[ROWS], f[ROWS], k[OUTPUTS], out[OUTPUTS];
    fill_geometric(k, OUTPUTS, 0.1, 50.0);
    for (size_t i = 0; i < ROWS; i++) {
        r[i] = (double)i / (ROWS - 1);
        f[i] = 1.0;
    }
    hankel_problem problem = table_problem(HANKEL_SPLINE, r, ROWS, k, OUTPUTS);
    problem.dimension = 3.0;
    problem.convention = HANKEL_FOURIER;
    problem.lorch = 1;
    run_once(&problem, f, out, 1);
    for (size_t i = 0; i < OUTPUTS; i++) /* the spline errs by h^4 */
        ck_assert_double_eq_tol(
            out[i], 4.0 * M_PI * sin(k[i]) / (k[i] * (M_PI * M_PI - k[i] * k[i])), 1e-10);
}
END_TEST

/* Some vectors are cut at the table's end and some have decayed, and their low tails differ. */
START_TEST(each_vector_gets_its_own_ends)
{
    enum { VECTORS = 41 };
    static double f[VECTORS][ROWS], out[VECTORS][OUTPUTS];
    double r[ROWS], k[OUTPUTS];
    fill_geometric(r, ROWS, 1e-4, 12.0);
    fill_geometric(k, OUTPUTS, 0.1, 4.0);
    for (size_t v = 0; v < VECTORS; v++) {
        for (size_t i = 0; i < ROWS; i++)
            f[v][i] = v % 3 == 0 ? bell(0.0, r[i]) : pow(r[i], 0.01 * (double)v);
    }
    hankel_problem problem = table_problem(HANKEL_RULE_AUTO, r, ROWS, k, OUTPUTS);
    problem.low_tail.kind = HANKEL_TAIL_POWER;
    problem.high_tail.kind = HANKEL_TAIL_ZERO;
    run_once(&problem, f[0], out[0], VECTORS);
    hankel_choice choices[VECTORS];
    hankel_plan *plan = plan_of(&problem);
    ck_assert_int_eq(hankel_choose(plan, f[0], VECTORS, choices), HANKEL_OK);
    hankel_plan_destroy(plan);
    for (size_t v = 0; v < VECTORS; v += 4) {
        ck_assert_int_eq(choices[v].rule, HANKEL_LOG);
        problem.low_tail = choices[v].low_tail;
        double alone[OUTPUTS];
        run_once(&problem, f[v], alone, 1);
        ck_assert_double_le(largest_difference(alone, out[v], OUTPUTS),
                            1e-14 * largest_modulus(alone, OUTPUTS));
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("table options");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, the_constants_and_the_power_act_in_order, 0, 3);
    tcase_add_test(all, lorch_multiplies_by_a_sinc);
    tcase_add_test(all, each_vector_gets_its_own_ends);
    suite_add_tcase(suite, all);
    return suite;
}
