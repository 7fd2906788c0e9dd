/* The log rule's hard edges, against closed forms in three dimensions. */
#include "support/suite.h"
#include "table/rule/plans.h"
#include "table/sampled.h"

#include <complex.h>

enum { MOST_ROWS = 2053, OUTPUTS = 41 };

typedef struct {
    hankel_problem problem;
    double r[MOST_ROWS], f[MOST_ROWS], k[OUTPUTS], out[OUTPUTS];
} trial;

/* The points run from 0 to far beyond what the rows resolve. */
static void set_up(trial *t, size_t rows, double first, double last)
{
    fill_geometric(t->r, rows, first, last);
    t->k[0] = 0.0;
    fill_geometric(t->k + 1, OUTPUTS - 1, 0.5, 1e6);
    t->problem = table_problem(HANKEL_RULE_AUTO, t->r, rows, t->k, OUTPUTS);
    t->problem.dimension = 3.0;
    t->problem.convention = HANKEL_FOURIER;
    t->problem.low_tail.kind = t->problem.high_tail.kind = HANKEL_TAIL_ZERO;
}

/* The transform of 1 from 0 to r. */
static double ball(double r, double k)
{
    const double z = k * r;
    const double shape = z < 0.02 ? 1.0 / 3.0 - z * z / 30.0 + z * z * z * z / 840.0
                                  : (sin(z) - z * cos(z)) / (z * z * z);
    return 4.0 * M_PI * r * r * r * shape;
}

/* That of exp(-r) / r from r to infinity. */
static double screened(double r, double k)
{
    const double complex p = -1.0 + I * k;
    return 4.0 * M_PI * (k > 0.0 ? -cimag(cexp(p * r) / p) / k : (1.0 + r) * exp(-r));
}

START_TEST(a_constant_is_exact)
{
    trial t;
    set_up(&t, 128, 1e-4, 1.0);
    t.r[0] = _i % 2 ? 0.0 : t.r[0];
    t.problem.method = _i / 2 == 1 ? HANKEL_DIRECT : HANKEL_AUTO;
    t.problem.executions = _i / 2 == 2 ? 100000 : 1;
    for (size_t i = 0; i < 128; i++)
        t.f[i] = 1.0;
    ck_assert_int_gt(explained(&t.problem, "lattice_points"), 0);
    run_once(&t.problem, t.f, t.out, 1);
    const double tolerance = t.problem.executions > 1 ? 1e-10 : 1e-12; /* of a stored matrix */
    for (size_t i = 0; i < OUTPUTS; i++)
        ck_assert_double_eq_tol(t.out[i], ball(1.0, t.k[i]) - ball(t.r[0], t.k[i]), tolerance);
}
END_TEST

/* The error is held to the size of the result at each k. */
START_TEST(a_cut_function_converges)
{
    static const struct {
        size_t rows;
        double tolerance;
    } CASES[] = {{31, 1e-2}, {127, 2e-5}, {509, 1e-6}, {MOST_ROWS, 2e-7}};
    trial t;
    set_up(&t, CASES[_i].rows, 0.02, 2.0);
    for (size_t i = 0; i < CASES[_i].rows; i++)
        t.f[i] = exp(-t.r[i]) / t.r[i];
    run_once(&t.problem, t.f, t.out, 1);
    for (size_t i = 0; i < OUTPUTS; i++)
        ck_assert_double_eq_tol(t.out[i], screened(0.02, t.k[i]) - screened(2.0, t.k[i]),
                                CASES[_i].tolerance * 4.0 * M_PI / (1.0 + t.k[i] * t.k[i]));
}
END_TEST

START_TEST(a_decayed_table_keeps_its_digits)
{
    trial t;
    set_up(&t, 401, 1e-8, _i ? 45.0 : 400.0);
    for (size_t i = 0; i < 401; i++)
        t.f[i] = exp(-t.r[i]) / t.r[i];
    run_once(&t.problem, t.f, t.out, 1);
    for (size_t i = 0; i < OUTPUTS; i++)
        ck_assert_double_eq_tol(t.out[i], screened(1e-8, t.k[i]), 1e-13);
}
END_TEST

/* A tail that the filter cannot follow is added to the table's part, as the spline adds it. */
START_TEST(a_steep_tail_is_exact)
{
    trial t;
    set_up(&t, 61, 1e-3, 1.0);
    t.k[0] = 0.3;
    t.problem.high_tail = exponent_tail(6.5);
    for (size_t i = 0; i < 61; i++)
        t.f[i] = 1.0 + t.r[i];
    run_once(&t.problem, t.f, t.out, 1);
    double by_spline[OUTPUTS];
    t.problem.rule = HANKEL_SPLINE;
    run_once(&t.problem, t.f, by_spline, 1);
    for (size_t i = 0; i < OUTPUTS; i++)
        ck_assert_double_eq_tol(t.out[i], by_spline[i], 1e-12 * (1.0 + fabs(by_spline[i])));
}
END_TEST

/* By the rule's own interface, which takes any choice. */
START_TEST(the_transpose_has_the_same_entries)
{
    enum { ROWS = 53 };
    random_state state = random_seed((uint64_t)_i);
    trial t;
    set_up(&t, ROWS, 1e-2, 3.0);
    for (size_t i = 0; _i % 2 && i < ROWS; i++)
        t.r[i] *= random_between(&state, 0.98, 1.02);
    t.r[0] = _i % 3 ? t.r[0] : 0.0;
    t.problem.order = floor(_i / 4.0);
    t.problem.executions = _i % 4 < 2 ? 1 : 100000;
    spline_table table;
    integral whole;
    rule_plans plans;
    const choice hard = {.rule = &rule_log, .is_hard = {true, true}};
    ck_assert(spline_table_create(&table, t.r, ROWS, false));
    ck_assert(integral_create(&whole, &table, &t.problem));
    ck_assert(rule_plans_create(&plans, &whole, &hard, true));
    scaled weights[OUTPUTS];
    for (size_t i = 0; i < OUTPUTS; i++)
        weights[i] = scaled_of(random_between(&state, -1.0, 1.0));
    double back[ROWS];
    ck_assert_int_eq(rule_plans_transpose(&plans, weights, &hard, 1, back), HANKEL_OK);
    for (size_t n = 0; n < ROWS; n++) {
        double unit[ROWS] = {0.0}, sum = 0.0;
        unit[n] = 1.0;
        ck_assert_int_eq(rule_plans_apply(&plans, unit, &hard, 1, t.out), HANKEL_OK);
        for (size_t i = 0; i < OUTPUTS; i++)
            sum += scaled_value(weights[i], 0) * t.out[i];
        ck_assert_double_eq_tol(back[n], sum, 1e-10 * largest_modulus(back, ROWS));
    }
    rule_plans_destroy(&plans);
    integral_destroy(&whole);
    spline_table_destroy(&table);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("hard edges");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, a_constant_is_exact, 0, 6);
    tcase_add_loop_test(all, a_cut_function_converges, 0, 4);
    tcase_add_loop_test(all, a_decayed_table_keeps_its_digits, 0, 2);
    tcase_add_test(all, a_steep_tail_is_exact);
    tcase_add_loop_test(all, the_transpose_has_the_same_entries, 0, 12);
    suite_add_tcase(suite, all);
    return suite;
}
