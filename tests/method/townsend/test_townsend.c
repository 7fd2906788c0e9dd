/* The method through the library: whole matrices against direct summation, whose own accuracy is
 * tested against Arb; and threads and refusals. */
#include "hankel.h"
#include "support/random.h"
#include "support/suite.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double FLOOR = 2e-14;

static hankel_problem problem_of(hankel_task task, size_t size)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = task;
    problem.method = HANKEL_TOWNSEND;
    problem.size = size;
    problem.roots_order = 0.0;
    problem.threads = 1;
    return problem;
}

static double *transform(const hankel_problem *problem, const double *in, size_t columns)
{
    hankel_plan *plan = NULL;
    double *out = calloc(columns * problem->size, sizeof *out);
    ck_assert_int_eq(hankel_plan_create(&plan, problem), HANKEL_OK);
    ck_assert_int_eq(hankel_plan_method(plan), problem->method);
    ck_assert_int_eq(hankel_execute(plan, in, out, columns), HANKEL_OK);
    hankel_plan_destroy(plan);
    return out;
}

static hankel_problem random_problem(random_state *state)
{
    static const hankel_task tasks[] = {HANKEL_SCHLOMILCH, HANKEL_FOURIER_BESSEL, HANKEL_DHT};
    static const int partitions[] = {-1, -1, 0, 3, INT_MAX};
    const hankel_task task = tasks[random_below(state, 3)];
    hankel_problem problem = problem_of(task, (size_t)pow(160.0, sqrt(random_uniform(state))));
    if (task != HANKEL_DHT)
        problem.order = (double)random_below(state, 28) - 3.0;
    problem.shift = pow(10.0, random_between(state, -3.0, 2.0)) - 1.0;
    problem.epsilon = pow(10.0, random_between(state, -15.0, -1.0));
    problem.partitions = partitions[random_below(state, sizeof partitions / sizeof *partitions)];
    return problem;
}

/* The bound holds for every input if and only if it holds for every unit vector. */
START_TEST(every_entry_is_within_the_bound)
{
    random_state state = random_seed(1);
    for (int trial = 0; trial < 60; trial++) {
        hankel_problem problem = random_problem(&state);
        const size_t N = problem.size;
        double *identity = calloc(N * N, sizeof *identity);
        for (size_t n = 0; n < N; n++)
            identity[n * N + n] = 1.0;
        double *ours = transform(&problem, identity, N);
        problem.method = HANKEL_DIRECT;
        problem.partitions = -1;
        double *direct = transform(&problem, identity, N);

        size_t outside = 0;
        for (size_t i = 0; i < N * N; i++)
            outside += !(fabs(ours[i] - direct[i]) <= fmax(problem.epsilon, FLOOR));
        ck_assert_msg(outside == 0, "trial %d: %zu entries break the bound", trial, outside);
        free(direct);
        free(ours);
        free(identity);
    }
}
END_TEST

enum { SIZE = 4099, COLUMNS = 2, VALUES = SIZE * COLUMNS };

static double *transform_random(const hankel_problem *problem)
{
    static double in[VALUES];
    random_state state = random_seed(2);
    random_fill(&state, in, VALUES);
    return transform(problem, in, COLUMNS);
}

START_TEST(threads_change_no_bit)
{
    hankel_problem problem = problem_of(HANKEL_DHT, SIZE);
    double *serial = transform_random(&problem);
    problem.threads = 3;
    double *threaded = transform_random(&problem);
    ck_assert_mem_eq(serial, threaded, VALUES * sizeof *serial);
    free(threaded);
    free(serial);
}
END_TEST

START_TEST(arbitrary_points_are_unsupported)
{
    const double point = 1.0;
    hankel_problem problem = problem_of(HANKEL_SUM, 1);
    problem.points = problem.at = &point;
    problem.point_count = problem.at_count = 1;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_UNSUPPORTED);
    ck_assert_ptr_nonnull(strstr(hankel_problem_fault(&problem), "multilevel"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("townsend");
    TCase *cases = tcase_create("method");
    tcase_add_test(cases, every_entry_is_within_the_bound);
    tcase_add_test(cases, threads_change_no_bit);
    tcase_add_test(cases, arbitrary_points_are_unsupported);
    suite_add_tcase(suite, cases);
    return suite;
}
