/* The log rule and the tails, against closed forms. */
#include "support/suite.h"
#include "table/sampled.h"

#include <stdio.h>

enum { OUTPUTS = 23 };

static const double ORDERS[] = {0.0, 0.5, 1.0, 10.0, 200.0};
static const double DIMENSIONS[] = {1.0, 2.0, 3.0, 20.0};
enum { KERNELS = COUNT_OF(ORDERS) * COUNT_OF(DIMENSIONS) };

static void set_kernel(hankel_problem *problem, int which)
{
    problem->dimension = DIMENSIONS[(size_t)which / COUNT_OF(ORDERS)];
    problem->order =
        fmin(ORDERS[(size_t)which % COUNT_OF(ORDERS)], floor(201.0 - problem->dimension / 2.0));
}

/* The largest error in a bell's transform, from k = 0 to far outside the table. */
static double bell_error(hankel_problem problem)
{
    double k[OUTPUTS] = {0.0, 1e-12, 1e12};
    fill_geometric(k + 3, OUTPUTS - 3, 0.02 + 0.7 * sqrt(problem.order), 7.0 + sqrt(problem.order));
    problem.at = k;
    problem.at_count = OUTPUTS;
    problem.low_tail = exponent_tail(problem.order);
    double *f = zeros(problem.point_count);
    for (size_t i = 0; i < problem.point_count; i++)
        f[i] = bell(problem.order, problem.points[i]);
    double out[OUTPUTS], expected[OUTPUTS];
    hankel_plan *plan = plan_of(&problem);
    ck_assert_int_eq(hankel_execute(plan, f, out, 1), HANKEL_OK);
    hankel_plan_destroy(plan);
    free(f);
    for (size_t i = 0; i < OUTPUTS; i++)
        expected[i] = bell(problem.order, k[i]);
    return largest_difference(out, expected, OUTPUTS);
}

START_TEST(a_bell_is_its_own_transform)
{
    enum { ROWS = 1009 };
    double r[ROWS];
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, NULL, 0);
    set_kernel(&problem, _i);
    fill_geometric(r, ROWS, problem.order > 100.0 ? 2.0 : 1e-8, 40.0);
    ck_assert_double_le(bell_error(problem), 2e-13);
}
END_TEST

typedef enum { GEOMETRIC, DESCENDING, SHUFFLED, FROM_ZERO, SIX_DIGITS, IRREGULAR } layout;

static void lay_out(double *r, size_t rows, layout how)
{
    random_state state = random_seed(rows);
    fill_geometric(r, rows, 1e-8, 40.0);
    const double step = log(r[1] / r[0]);
    for (size_t i = 0; i < rows; i++) {
        if (how == SIX_DIGITS) {
            char text[32];
            snprintf(text, sizeof text, "%.6g", r[i]);
            r[i] = strtod(text, NULL);
        }
        if (how == IRREGULAR) /* the spacing varies threefold */
            r[i] *= exp(step * random_between(&state, -0.25, 0.25));
    }
    for (size_t i = 0; (how == DESCENDING || how == SHUFFLED) && i < rows / 2; i++) {
        const size_t other = how == DESCENDING ? rows - 1 - i : random_below(&state, rows);
        const double kept = r[i];
        r[i] = r[other];
        r[other] = kept;
    }
    if (how == FROM_ZERO)
        r[0] = 0.0;
}

START_TEST(any_layout_of_the_rows_will_do)
{
    /* A coarse or an irregular table is held to what its spacing allows. */
    static const struct {
        layout how;
        size_t rows;
        double bound;
    } CASES[] = {{GEOMETRIC, 97, 1e-4},    {GEOMETRIC, 512, 1e-14}, {GEOMETRIC, 100003, 1e-14},
                 {DESCENDING, 501, 1e-14}, {SHUFFLED, 503, 1e-14},  {FROM_ZERO, 499, 1e-14},
                 {SIX_DIGITS, 997, 1e-14}, {IRREGULAR, 997, 1e-11}};
    double *r = zeros(CASES[_i].rows);
    lay_out(r, CASES[_i].rows, CASES[_i].how);
    const double error = bell_error(table_problem(HANKEL_LOG, r, CASES[_i].rows, NULL, 0));
    ck_assert_double_le(error, CASES[_i].bound);
    free(r);
}
END_TEST

/* DLMF 10.22.43 */
static double power_transform(const hankel_problem *problem, double p, double k)
{
    const double d = problem->dimension;
    return pow(2.0, p + d / 2.0) * pow(k, -p - d) * tgamma((problem->order + p + d) / 2.0) /
           tgamma((problem->order - p) / 2.0);
}

/* The table adds little, and the tails the rest. The last exponent needs Abel's sense. */
START_TEST(a_power_goes_on_at_both_ends)
{
    enum { ROWS = 401 };
    static const double SLOPES[] = {-0.7, 0.1, 1.3}; /* of the integrand's envelope */
    double r[ROWS], f[ROWS], k[OUTPUTS], out[OUTPUTS];
    const bool is_log = _i % 2;
    fill_geometric(r, ROWS, 1.0, is_log ? 1e4 : 1.01);
    fill_geometric(k, OUTPUTS, 1e-6, 1e3);
    hankel_problem problem =
        table_problem(is_log ? HANKEL_LOG : HANKEL_SPLINE, r, ROWS, k, OUTPUTS);
    set_kernel(&problem, _i / 2);
    for (size_t s = 0; s < COUNT_OF(SLOPES); s++) {
        const double p = SLOPES[s] - (problem.dimension - 1.0) / 2.0;
        problem.low_tail = problem.high_tail =
            (hankel_tail){is_log ? HANKEL_TAIL_POWER : HANKEL_TAIL_EXPONENT, p};
        for (size_t i = 0; i < ROWS; i++)
            f[i] = pow(r[i], p);
        hankel_plan *plan = plan_of(&problem);
        ck_assert_int_eq(hankel_execute(plan, f, out, 1), HANKEL_OK);
        hankel_plan_destroy(plan);
        double worst = 0.0;
        for (size_t i = 0; i < OUTPUTS && k[i] < (is_log ? INFINITY : 30.0); i++)
            worst = worst_of(worst, fabs(out[i] / power_transform(&problem, p, k[i]) - 1.0));
        ck_assert_double_le(worst, 1e-10);
    }
}
END_TEST

/* In cycles exp(-pi r^2) is its own transform. A unit of length L makes it L^2 times as large. */
START_TEST(cycles_hold_in_extreme_units)
{
    enum { ROWS = 501 };
    static const double LENGTHS[] = {1.0, 1e-150, 1e150, 1e-290, 1e290};
    const double length = LENGTHS[_i];
    double r[ROWS], f[2 * ROWS], k[OUTPUTS], out[2 * OUTPUTS];
    fill_geometric(r, ROWS, 1e-8 * length, 10.0 * length);
    fill_geometric(k, OUTPUTS, 1e-3 / length, 3.0 / length);
    for (size_t i = 0; i < ROWS; i++) {
        f[2 * i] = exp(-M_PI * pow(r[i] / length, 2.0)) / length;
        f[2 * i + 1] = -2.0 * f[2 * i];
    }
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, k, OUTPUTS);
    problem.convention = HANKEL_CYCLES;
    problem.low_tail.kind = HANKEL_TAIL_ORIGIN;
    hankel_plan *plan = plan_of(&problem);
    ck_assert_int_eq(hankel_execute_complex(plan, f, out, 1), HANKEL_OK);
    hankel_plan_destroy(plan);
    double worst = 0.0;
    for (size_t i = 0; i < OUTPUTS; i++) {
        const double expected = exp(-M_PI * pow(k[i] * length, 2.0));
        worst = worst_of(
            worst, hypot(out[2 * i] / length - expected, out[2 * i + 1] / length + 2.0 * expected));
    }
    ck_assert_double_le(worst, 2e-14);
}
END_TEST

START_TEST(unit_vectors_agree_with_direct_rows)
{
    enum { ROWS = 17, POINTS = 4 };
    double r[ROWS], k[POINTS];
    fill_geometric(r, ROWS, 0.5, 5.0);
    fill_geometric(k, POINTS, 0.1, 60.0);
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, k, POINTS);
    set_kernel(&problem, _i);
    double *fast = matrix_of(&problem);
    problem.method = HANKEL_DIRECT;
    double *direct = matrix_of(&problem);
    double worst = 0.0;
    for (size_t n = 0; n < ROWS; n++) {
        /* The row's weight, times the kernel's largest value in any of these dimensions. */
        const double size = log(r[1] / r[0]) * pow(r[n], problem.dimension);
        worst = worst_of(worst,
                         largest_difference(fast + n * POINTS, direct + n * POINTS, POINTS) / size);
    }
    ck_assert_double_le(worst, 2e-13);
    free(fast);
    free(direct);
}
END_TEST

/* Some k put the whole table under the filter's skirt, where the result is all rounding. */
START_TEST(the_check_passes_beyond_the_band)
{
    enum { ROWS = 101 };
    static const double STEPS[] = {0.3, 0.05, 0.01, 0.001};
    const double step = STEPS[_i];
    double r[ROWS], f[ROWS], k[8], out[8];
    random_state state = random_seed(2);
    random_fill(&state, f, ROWS);
    fill_geometric(r, ROWS, 1.0, exp(step * (ROWS - 1)));
    fill_geometric(k, COUNT_OF(k), M_PI / step, M_PI / step * exp(0.3 + 150.0 * step));
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, k, COUNT_OF(k));
    for (int dimension = 1; dimension <= 3; dimension++) {
        problem.dimension = dimension;
        run_once(&problem, f, out, 1);
    }
}
END_TEST

/* With 241 rows the sums are direct, and with 1009 by FFTs. Some steps are left out, and one point
 * is there twice. The last case is a hair off the steps, and so must be read under the window. */
START_TEST(points_that_are_whole_steps_apart_are_as_exact)
{
    enum { MOST = 1009 };
    const size_t rows = _i % 2 ? MOST : 241;
    const double order = _i / 2 == 1 ? 2.5 : 0.0, off = _i / 2 == 2 ? 3e-12 : 0.0;
    double r[MOST], f[MOST], k[MOST], out[MOST], expected[MOST];
    fill_geometric(r, rows, 1e-4, 12.0);
    const size_t count = rows / 3;
    for (size_t i = 0; i < rows; i++)
        f[i] = bell(order, r[i]);
    for (size_t i = 0; i < count; i++) {
        k[i] = 0.77 * r[3 * (i ? i : 7) + i % 2] * (1.0 + off * (double)(i % 2));
        expected[i] = bell(order, k[i]);
    }
    hankel_problem problem = table_problem(HANKEL_LOG, r, rows, k, count);
    problem.order = order;
    problem.low_tail = (hankel_tail){HANKEL_TAIL_ORIGIN, 0.0};
    run_once(&problem, f, out, 1);
    ck_assert_double_le(largest_difference(out, expected, count), 2e-14);
}
END_TEST

/* The check holds each result to epsilon, on noise as on a bell. */
START_TEST(a_larger_epsilon_holds)
{
    enum { ROWS = 401 };
    double r[ROWS], f[2][ROWS], k[OUTPUTS], out[OUTPUTS];
    random_state state = random_seed(3);
    random_fill(&state, f[0], ROWS);
    fill_geometric(r, ROWS, 1e-3, 30.0);
    fill_geometric(k, OUTPUTS, 1e-3, 500.0);
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, k, OUTPUTS);
    set_kernel(&problem, _i);
    for (size_t i = 0; i < ROWS; i++)
        f[1][i] = bell(problem.order, r[i]);
    for (int digits = 11; digits >= 2; digits -= 3) {
        problem.epsilon = pow(10.0, -digits);
        run_once(&problem, f[0], out, 1);
        run_once(&problem, f[1], out, 1);
    }
}
END_TEST

START_TEST(threads_change_no_bit)
{
    enum { ROWS = 50021 };
    double *r = zeros(4 * (size_t)ROWS);
    double *f = r + ROWS;
    double *alone = f + ROWS;
    double *shared = alone + ROWS;
    random_state state = random_seed(1);
    fill_geometric(r, ROWS, 1e-3, 1e3);
    random_fill(&state, f, ROWS);
    hankel_problem problem = table_problem(HANKEL_LOG, r, ROWS, r, ROWS);
    for (; problem.threads <= 3; problem.threads += 2) {
        hankel_plan *plan = plan_of(&problem);
        ck_assert_int_eq(hankel_execute(plan, f, problem.threads == 1 ? alone : shared, 1), 0);
        hankel_plan_destroy(plan);
    }
    ck_assert_double_eq(largest_difference(alone, shared, ROWS), 0.0);
    free(r);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("log rule");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, a_bell_is_its_own_transform, 0, KERNELS);
    tcase_add_loop_test(all, any_layout_of_the_rows_will_do, 0, 8);
    tcase_add_loop_test(all, a_power_goes_on_at_both_ends, 0, 2 * KERNELS);
    tcase_add_loop_test(all, cycles_hold_in_extreme_units, 0, 5);
    tcase_add_loop_test(all, unit_vectors_agree_with_direct_rows, 0, KERNELS);
    tcase_add_loop_test(all, the_check_passes_beyond_the_band, 0, 4);
    tcase_add_loop_test(all, points_that_are_whole_steps_apart_are_as_exact, 0, 6);
    tcase_add_loop_test(all, a_larger_epsilon_holds, 0, KERNELS);
    tcase_add_test(all, threads_change_no_bit);
    suite_add_tcase(suite, all);
    return suite;
}
