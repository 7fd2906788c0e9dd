/* qdht, iqdht and their grid, against GSL and against Gaussians. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

#include <gsl/gsl_dht.h>

/* GSL's roots of order 0 and 1 are good to 2e-15, and the others to 4e-9. An entry's phase is up to
 * pi N times that. */
START_TEST(agrees_with_gsl)
{
    const double orders[] = {0.0, 1.0, 0.3, 2.5, 10.0};
    const size_t sizes[] = {1, 3, 32, 127};
    const double order = orders[_i];
    const double root_error = order == 0.0 || order == 1.0 ? 2e-15 : 4e-9;
    random_state state = random_seed(1);
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const size_t size = sizes[i];
        double f[127];
        double ours[127];
        double theirs[127];
        double r[127];
        double k[127];
        random_fill(&state, f, size);
        hankel_problem problem = problem_of(HANKEL_QDHT, size, order);
        problem.radius = 2.5;
        run_once(&problem, f, ours, 1);
        ck_assert_int_eq(hankel_grid(&problem, r, k), HANKEL_OK);

        gsl_dht *peer = gsl_dht_new(size, order, problem.radius);
        ck_assert_int_eq(gsl_dht_apply(peer, f, theirs), 0);
        ck_assert_double_le(relative_distance(ours, theirs, size), M_PI * size * root_error);
        for (size_t n = 0; n < size; n++) {
            ck_assert_double_eq_tol(r[n] / gsl_dht_x_sample(peer, (int)n), 1.0, 2 * root_error);
            ck_assert_double_eq_tol(k[n] / gsl_dht_k_sample(peer, (int)n), 1.0, 2 * root_error);
        }
        gsl_dht_free(peer);
    }
}
END_TEST

/* r^nu exp(-r^2/2) is its own transform in every dimension; so is r^nu exp(-pi r^2) in cycles. */
static double gaussian(const hankel_problem *problem, double x)
{
    const double rate = problem->convention == HANKEL_CYCLES ? M_PI : 0.5;
    return pow(x, problem->order) * exp(-rate * x * x);
}

/* The problem's input is the Gaussian on its grid, or at its points. */
static double gaussian_error(const hankel_problem *problem)
{
    const size_t size = problem->size;
    const size_t inputs = problem->points ? problem->point_count : size;
    double *grids = zeros(4 * size + inputs);
    double *from = problem->task == HANKEL_QDHT ? grids : grids + size;
    double *to = problem->task == HANKEL_QDHT ? grids + size : grids;
    double *out = grids + 2 * size;
    double *coordinates = grids + 3 * size;
    double *in = grids + 4 * size;
    ck_assert_int_eq(hankel_grid(problem, grids, grids + size), HANKEL_OK);
    hankel_plan *plan = plan_of(problem);
    ck_assert_int_eq(hankel_plan_coordinates(plan, coordinates), HANKEL_OK);
    ck_assert_double_eq(largest_difference(coordinates, to, size), 0.0);
    hankel_plan_destroy(plan);

    for (size_t i = 0; i < inputs; i++)
        in[i] = gaussian(problem, problem->points ? problem->points[i] : from[i]);
    run_once(problem, in, out, 1);
    for (size_t i = 0; i < size; i++)
        to[i] = gaussian(problem, to[i]);
    const double error = largest_difference(out, to, size);
    free(grids);
    return error;
}

START_TEST(a_gaussian_is_its_own_transform)
{
    const double dimensions[] = {2.0, 2.5, 3.0, 5.0};
    for (int variant = 0; variant < 8; variant++) {
        hankel_problem problem =
            problem_of(variant % 2 ? HANKEL_IQDHT : HANKEL_QDHT, 129, variant / 2 % 2 ? 1.5 : 0.0);
        problem.convention = variant / 4 ? HANKEL_CYCLES : HANKEL_ANGULAR;
        problem.radius = variant / 4 ? 6.0 : 12.0;
        problem.dimension = dimensions[_i];
        ck_assert_double_le(gaussian_error(&problem), 1e-12);
    }
}
END_TEST

/* A spline errs by about h^4 max|f''''| / 384 = 1.3e-9. The table descends, and stops short of 0.
 */
START_TEST(resamples_a_table)
{
    enum { ROWS = 500 };
    double table[ROWS];
    for (size_t i = 0; i < ROWS; i++)
        table[i] = 0.02 * (double)(ROWS - i);
    hankel_problem problem = problem_of(_i ? HANKEL_IQDHT : HANKEL_QDHT, 101, 0.0);
    problem.radius = 12.0;
    problem.points = table;
    problem.point_count = ROWS;
    ck_assert_double_le(gaussian_error(&problem), 1.3e-9);
}
END_TEST

/* The line 1 + r on [0.5, 0.75]: zero above, and held from one interval below. */
START_TEST(resampling_outside_the_table)
{
    enum { SIZE = 31 };
    const double table[] = {0.5, 0.75};
    const double samples[] = {1.5, 1.75};
    double f[SIZE];
    double expected[SIZE];
    double out[SIZE];
    hankel_problem problem = problem_of(HANKEL_QDHT, SIZE, 0.0);
    ck_assert_int_eq(hankel_grid(&problem, f, NULL), HANKEL_OK);
    for (size_t n = 0; n < SIZE; n++)
        f[n] = f[n] > 0.75 ? 0.0 : 1.0 + fmax(f[n], 0.25);
    run_once(&problem, f, expected, 1);
    problem.points = table;
    problem.point_count = 2;
    run_once(&problem, samples, out, 1);
    ck_assert_double_le(largest_difference(out, expected, SIZE), 2e-15);
}
END_TEST

/* In the norm weighted by r^((D-1)/2) */
START_TEST(iqdht_undoes_qdht)
{
    const size_t sizes[] = {1, 2, 129, 1201};
    const size_t size = sizes[_i];
    double *r = zeros(4 * size);
    double *f = r + size;
    double *transformed = f + size;
    double *back = transformed + size;
    random_state state = random_seed(3);
    for (int variant = 0; variant < 4; variant++) {
        hankel_problem problem =
            problem_of(HANKEL_QDHT, size, variant == 3 ? 100.0 : variant * 1.5);
        problem.dimension = 2.0 + variant;
        problem.radius = 0.01;
        ck_assert_int_eq(hankel_grid(&problem, r, NULL), HANKEL_OK);
        random_fill(&state, f, size);
        run_once(&problem, f, transformed, 1);
        problem.task = HANKEL_IQDHT;
        run_once(&problem, transformed, back, 1);
        for (size_t n = 0; n < size; n++) {
            f[n] *= pow(r[n], (problem.dimension - 1.0) / 2.0);
            back[n] *= pow(r[n], (problem.dimension - 1.0) / 2.0);
        }
        ck_assert_double_le(relative_distance(back, f, size), 1e-14);
    }
    free(r);
}
END_TEST

START_TEST(check_finds_a_wrong_result)
{
    const double f[] = {1.0, 2.0, 3.0, 4.0, 5.0};
    hankel_problem problem = problem_of(_i ? HANKEL_IQDHT : HANKEL_QDHT, COUNT_OF(f), 0.0);
    problem.dimension = 3.0;
    problem.radius = 4.0;
    expect_damage_found(&problem, f, 1e-11);
}
END_TEST

START_TEST(refuses_what_it_cannot_do)
{
    const hankel_problem good = problem_of(HANKEL_QDHT, 100000, 0.0);
    hankel_problem problem = good;
    problem.radius = 0.0;
    expect_fault(&problem, HANKEL_INVALID, "radius");
    ck_assert_int_eq(hankel_grid(&problem, NULL, NULL), HANKEL_INVALID);
    problem.radius = 1e300;
    expect_fault(&problem, HANKEL_INVALID, "1e290");
    problem = good;
    problem.dimension = 1.5;
    expect_fault(&problem, HANKEL_INVALID, "dimension");
    problem.dimension = 400.0;
    expect_fault(&problem, HANKEL_INVALID, "range of a double");
    problem.order = HANKEL_MAX_ORDER - 198.0;
    expect_fault(&problem, HANKEL_INVALID, "at most 10000");
    problem = good;
    problem.points = (const double[]){1.0, 2.0, 1.0};
    problem.point_count = 3;
    expect_fault(&problem, HANKEL_INVALID, "repeated");
}
END_TEST

/* Each direction behind an insulated wall: on the grid, then the series, then its slope. */
START_TEST(the_check_finds_damage_behind_a_wall)
{
    enum { SIZE = 23 };
    static const double AT[] = {0.9, 0.0, 0.5, 0.25, 1.0};
    double in[SIZE];
    random_state state = random_seed(5);
    random_fill(&state, in, SIZE);
    hankel_problem problem = problem_of(_i % 2 ? HANKEL_IQDHT : HANKEL_QDHT, SIZE, 0.0);
    problem.boundary = HANKEL_NEUMANN;
    problem.dimension = 3.0;
    problem.radius = 8.0;
    problem.at = AT;
    problem.at_count = COUNT_OF(AT);
    problem.uses_at = _i >= 2;
    problem.derivative = _i >= 4;
    double out[SIZE];
    run_once(&problem, in, out, 1);
    expect_damage_found(&problem, in, 1e-9);
}
END_TEST

START_TEST(weights_and_slope_roots_check_their_arguments)
{
    double values[2];
    hankel_problem problem = problem_of(HANKEL_QDHT, 2, 0.0);
    ck_assert_int_eq(hankel_grid_weights(&problem, NULL, values), HANKEL_OK);
    ck_assert_int_eq(hankel_grid_weights(NULL, values, NULL), HANKEL_INVALID);
    problem.boundary = (hankel_boundary)2;
    ck_assert_int_eq(hankel_grid_weights(&problem, values, NULL), HANKEL_INVALID);
    ck_assert_int_eq(hankel_slope_roots(-1.0, 2, values), HANKEL_INVALID);
    ck_assert_int_eq(hankel_slope_roots(0.0, 0, values), HANKEL_INVALID);
    ck_assert_int_eq(hankel_slope_roots(0.0, 2, NULL), HANKEL_INVALID);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("qdht");
    tcase_add_loop_test(tests, agrees_with_gsl, 0, 5);
    tcase_add_loop_test(tests, a_gaussian_is_its_own_transform, 0, 4);
    tcase_add_loop_test(tests, resamples_a_table, 0, 2);
    tcase_add_test(tests, resampling_outside_the_table);
    tcase_add_loop_test(tests, iqdht_undoes_qdht, 0, 4);
    tcase_add_loop_test(tests, check_finds_a_wrong_result, 0, 2);
    tcase_add_test(tests, refuses_what_it_cannot_do);
    tcase_add_loop_test(tests, the_check_finds_damage_behind_a_wall, 0, 6);
    tcase_add_test(tests, weights_and_slope_roots_check_their_arguments);
    Suite *suite = suite_create("qdht");
    suite_add_tcase(suite, tests);
    return suite;
}
