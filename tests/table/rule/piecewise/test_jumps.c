/* Tables with jumps: against the disc's closed form, and against the sum over their sides. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

#include <gsl/gsl_sf_bessel.h>

/* From the near expansion, through Gauss's rule, to the end-point series */
static const double AT[] = {0.0, 0.3, 2.0, 17.0, 400.0, 1e5, 1e9};
enum { TARGETS = COUNT_OF(AT) };

static void transform(hankel_rule rule, const double *r, const double *f, size_t rows, double *out)
{
    hankel_problem problem = problem_of(HANKEL_TRANSFORM, 0, 0.0);
    problem.rule = rule;
    problem.points = r;
    problem.point_count = rows;
    problem.at = AT;
    problem.at_count = TARGETS;
    run_once(&problem, f, out, 1);
}

START_TEST(a_step_gives_the_disc)
{
    const double r[] = {0.0, 0.25, 0.5, 0.75, 1.0, 1.0, 1.5, 2.0};
    const double f[] = {1.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0};
    double out[TARGETS];
    transform((hankel_rule)_i, r, f, COUNT_OF(r), out);
    ck_assert_double_eq_tol(out[0], 0.5, 5e-15);
    for (size_t i = 1; _i != HANKEL_TRAPEZOID && i < TARGETS; i++)
        ck_assert_double_eq_tol(out[i], gsl_sf_bessel_J1(AT[i]) / AT[i], 5e-15);
}
END_TEST

/* Sides of 1, 2, 3, 4, 6 and 1 rows, upwards and downwards. The integral of |f| r is below 1/2. */
START_TEST(each_side_is_a_table_of_its_own)
{
    const double r[] = {0.0, 0.0, 0.1, 0.1, 0.2,  0.25, 0.25, 0.3, 0.4,
                        0.5, 0.5, 0.6, 0.7, 0.75, 0.9,  1.0,  1.0};
    const size_t starts[] = {1, 3, 6, 10, 16};
    enum { ROWS = COUNT_OF(r) };
    const hankel_rule rule = (hankel_rule)_i;
    random_state state = random_seed(6);
    double f[ROWS];
    double falling_r[ROWS];
    double falling_f[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        falling_f[ROWS - 1 - i] = f[i] = random_between(&state, -1.0, 1.0);
        falling_r[ROWS - 1 - i] = r[i];
    }
    double expected[TARGETS] = {0};
    double out[TARGETS];
    for (size_t side = 0; side + 1 < COUNT_OF(starts); side++) {
        transform(rule, r + starts[side], f + starts[side], starts[side + 1] - starts[side], out);
        for (size_t i = 0; i < TARGETS; i++)
            expected[i] += out[i];
    }
    transform(rule, r, f, ROWS, out);
    ck_assert_double_le(largest_difference(out, expected, TARGETS), 5e-15);
    transform(rule, falling_r, falling_f, ROWS, out);
    ck_assert_double_le(largest_difference(out, expected, TARGETS), 5e-15);
}
END_TEST

START_TEST(resampling_keeps_a_jump)
{
    enum { SIZE = 31 };
    const double table[] = {0.0, 0.4, 0.4, 0.7, 1.0, 1.0};
    const double samples[] = {1.0, 1.4, -0.16, -0.49, -1.0, 5.0};
    double f[SIZE];
    double expected[SIZE];
    double out[SIZE];
    hankel_problem problem = problem_of(HANKEL_QDHT, SIZE, 0.0);
    ck_assert_int_eq(hankel_grid(&problem, f, NULL), HANKEL_OK);
    for (size_t n = 0; n < SIZE; n++)
        f[n] = f[n] < 0.4 ? 1.0 + f[n] : -f[n] * f[n];
    run_once(&problem, f, expected, 1);
    problem.points = table;
    problem.point_count = COUNT_OF(table);
    run_once(&problem, samples, out, 1);
    ck_assert_double_le(largest_difference(out, expected, SIZE), 2e-15);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("jumps");
    tcase_add_loop_test(tests, a_step_gives_the_disc, 0, 3);
    tcase_add_loop_test(tests, each_side_is_a_table_of_its_own, 0, 3);
    tcase_add_test(tests, resampling_keeps_a_jump);
    Suite *suite = suite_create("jumps");
    suite_add_tcase(suite, tests);
    return suite;
}
