/* What hankel.h promises of every plan: error codes, scaling, complex data, threads and checks. */
#include "hankel.h"
#include "support/random.h"
#include "support/suite.h"

#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { N = 3001, CALLERS = 4 };

static hankel_problem problem_of(hankel_task task, size_t size)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = task;
    problem.size = size;
    problem.threads = 1;
    return problem;
}

static hankel_plan *plan_of(hankel_problem problem)
{
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_OK);
    return plan;
}

static void run(hankel_problem problem, const double *in, double *out, size_t columns)
{
    hankel_plan *plan = plan_of(problem);
    ck_assert_int_eq(hankel_execute(plan, in, out, columns), HANKEL_OK);
    hankel_plan_destroy(plan);
}

static double *random_vector(size_t count)
{
    random_state state = random_seed(count);
    double *values = malloc(count * sizeof *values);
    random_fill(&state, values, count);
    return values;
}

static void assert_refused(hankel_problem problem, const char *word)
{
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_INVALID);
    ck_assert_ptr_null(plan);
    ck_assert_ptr_nonnull(strstr(hankel_problem_fault(&problem), word));
}

#define ASSERT_REFUSED(task, field, value, word)                                                   \
    do {                                                                                           \
        hankel_problem bad = problem_of(task, 5);                                                  \
        bad.field = value;                                                                         \
        assert_refused(bad, word);                                                                 \
    } while (0)

START_TEST(a_fault_is_named)
{
    ASSERT_REFUSED(HANKEL_DHT, size, 0, "size");
    ASSERT_REFUSED(HANKEL_DHT, order, -1.0, "order");
    ASSERT_REFUSED(HANKEL_DHT, order, NAN, "order");
    ASSERT_REFUSED(HANKEL_DHT, epsilon, 1e-16, "epsilon");
    ASSERT_REFUSED(HANKEL_DHT, threads, -1, "threads");
    ASSERT_REFUSED(HANKEL_DHT, scale, INFINITY, "scale");
    ASSERT_REFUSED(HANKEL_DHT, struct_size, 0, "struct_size");
    ASSERT_REFUSED(HANKEL_DHT, task, (hankel_task)99, "task");
    ASSERT_REFUSED(HANKEL_SCHLOMILCH, order, -0.5, "whole");
    ASSERT_REFUSED(HANKEL_SCHLOMILCH, shift, -1.0, "shift");
    ASSERT_REFUSED(HANKEL_FOURIER_BESSEL, roots_order, 10001.0, "roots");
    ASSERT_REFUSED(HANKEL_SUM, point_count, 3, "points");
}
END_TEST

START_TEST(fields_past_struct_size_keep_their_defaults)
{
    hankel_problem problem = problem_of(HANKEL_SCHLOMILCH, 1);
    problem.order = 0.5;
    problem.shift = -0.5;
    const double in = 1.0;
    double out = 0.0;
    run(problem, &in, &out, 1);
    ck_assert_double_eq_tol(out, 2.0 / M_PI, 2e-15); /* J_1/2(z) = sqrt(2 / pi z) sin z at pi / 2 */
    problem.struct_size = offsetof(hankel_problem, shift);
    run(problem, &in, &out, 1);
    ck_assert_double_eq_tol(out, 0.0, 2e-15); /* at pi */
}
END_TEST

START_TEST(powers_of_two_scale_the_result_exactly)
{
    static const int EXPONENTS[] = {-990, -300, 300, 1000};
    double *in = random_vector(N);
    static double scaled[N], expected[N], out[N];
    run(problem_of(HANKEL_DHT, N), in, expected, 1);
    for (size_t i = 0; i < N; i++) {
        scaled[i] = ldexp(in[i], EXPONENTS[_i]);
        expected[i] = ldexp(expected[i], EXPONENTS[_i]);
    }
    run(problem_of(HANKEL_DHT, N), scaled, out, 1);
    ck_assert_mem_eq(out, expected, sizeof out);
    free(in);
}
END_TEST

START_TEST(nan_and_overflow_are_errors)
{
    hankel_plan *plan = plan_of(problem_of(HANKEL_DHT, 3));
    double out[3];
    ck_assert_int_eq(hankel_execute(plan, (double[]){1, 2, NAN}, out, 1), HANKEL_NOT_FINITE);
    ck_assert_int_eq(hankel_execute(plan, (double[]){-INFINITY, 2, 3}, out, 1), HANKEL_NOT_FINITE);
    ck_assert_int_eq(hankel_execute(plan, (double[]){DBL_MAX, DBL_MAX, 0}, out, 1),
                     HANKEL_OVERFLOW);
    ck_assert_int_eq(hankel_execute(plan, out, out, 1), HANKEL_INVALID);
    hankel_plan_destroy(plan);
}
END_TEST

START_TEST(a_complex_vector_is_its_two_parts)
{
    double *in = random_vector(2 * N);
    static double parts[2][N], expected[2][N], out[N][2];
    for (size_t i = 0; i < 2 * N; i++)
        parts[i % 2][i / 2] = in[i];
    hankel_plan *plan = plan_of(problem_of(HANKEL_FOURIER_BESSEL, N));
    ck_assert_int_eq(hankel_execute(plan, parts[0], expected[0], 2), HANKEL_OK);
    ck_assert_int_eq(hankel_execute_complex(plan, in, out[0], 1), HANKEL_OK);
    size_t different = 0;
    for (size_t i = 0; i < 2 * N; i++)
        different += out[i / 2][i % 2] != expected[i % 2][i / 2];
    ck_assert_uint_eq(different, 0);
    hankel_plan_destroy(plan);
    free(in);
}
END_TEST

/* At r = 0 the sum is that of the coefficients. After a 1, each 1e-16 is lost by plain addition. */
START_TEST(long_sums_lose_nothing)
{
    enum { MANY = 50000, ROWS = 40 };
    static double omega[MANY], in[MANY], at[ROWS], out[ROWS];
    for (size_t i = 0; i < MANY; i++) {
        omega[i] = (double)i / MANY;
        in[i] = i ? 1e-16 : 1.0;
    }
    hankel_problem problem = problem_of(HANKEL_SUM, 0);
    problem.method = _i ? HANKEL_DIRECT : HANKEL_MULTILEVEL;
    problem.points = omega;
    problem.point_count = MANY;
    problem.at = at;
    problem.at_count = ROWS;
    run(problem, in, out, 1);
    ck_assert_double_eq_tol(out[ROWS - 1], 1.0 + (MANY - 1) * 1e-16, 2e-15);
}
END_TEST

START_TEST(the_result_does_not_depend_on_the_threads)
{
    const size_t size = _i ? 1013 : 60013;
    const size_t columns = _i ? 59 : 1;
    double *in = random_vector(3 * size * columns);
    hankel_problem problem = problem_of(HANKEL_DHT, size);
    problem.order = 2.5;
    problem.columns = columns;
    run(problem, in, in + size * columns, columns);
    problem.threads = 3;
    run(problem, in, in + 2 * size * columns, columns);
    ck_assert_mem_eq(in + size * columns, in + 2 * size * columns, size * columns * sizeof *in);
    free(in);
}
END_TEST

typedef struct {
    const hankel_plan *shared;
    const double *in;
    double by_shared[N], by_own[N];
    int failures;
} caller;

static void *call(void *context)
{
    caller *c = context;
    const hankel_problem problem = problem_of(HANKEL_DHT, N);
    hankel_plan *own = NULL;
    c->failures = (hankel_plan_create(&own, &problem) != HANKEL_OK) +
                  (hankel_execute(c->shared, c->in, c->by_shared, 1) != HANKEL_OK) +
                  (hankel_execute(own, c->in, c->by_own, 1) != HANKEL_OK);
    hankel_plan_destroy(own);
    return NULL;
}

START_TEST(threads_may_plan_and_execute_at_once)
{
    static caller callers[CALLERS];
    static double expected[N];
    double *in = random_vector(N);
    hankel_plan *plan = plan_of(problem_of(HANKEL_DHT, N));
    ck_assert_int_eq(hankel_execute(plan, in, expected, 1), HANKEL_OK);
    pthread_t threads[CALLERS];
    for (size_t t = 0; t < CALLERS; t++) {
        callers[t].shared = plan;
        callers[t].in = in;
        ck_assert_int_eq(pthread_create(threads + t, NULL, call, callers + t), 0);
    }
    for (size_t t = 0; t < CALLERS; t++) {
        pthread_join(threads[t], NULL);
        ck_assert_int_eq(callers[t].failures, 0);
        ck_assert_mem_eq(callers[t].by_shared, expected, sizeof expected);
        ck_assert_mem_eq(callers[t].by_own, expected, sizeof expected);
    }
    hankel_plan_destroy(plan);
    free(in);
}
END_TEST

START_TEST(a_check_finds_a_planted_error)
{
    double *in = random_vector(2 * N);
    static double out[2 * N], errors[N];
    hankel_problem problem = problem_of(HANKEL_SCHLOMILCH, N);
    problem.order = -3.0;
    problem.scale = 0.3;
    hankel_plan *plan = plan_of(problem);
    ck_assert_int_eq(hankel_execute(plan, in, out, 2), HANKEL_OK);
    hankel_report report;
    ck_assert_int_eq(hankel_check(plan, in, out, 2, 32, &report, errors), HANKEL_OK);
    ck_assert(report.passed);
    size_t checked = 0;
    for (size_t k = 0; k < N; k++)
        checked += errors[k] >= 0.0;
    ck_assert_uint_eq(checked, 32);
    ck_assert(errors[0] >= 0.0 && errors[N - 1] >= 0.0);

    out[N + 1234] += 1e-9;
    ck_assert_int_eq(hankel_check(plan, in, out, 2, SIZE_MAX, &report, NULL), HANKEL_OK);
    ck_assert(!report.passed);
    ck_assert_uint_eq(report.rows_checked, N);
    ck_assert_uint_eq(report.worst_row, 1234);
    ck_assert_uint_eq(report.worst_column, 1);
    ck_assert_double_eq_tol(report.max_abs_error, 1e-9, report.bound);
    hankel_plan_destroy(plan);
    free(in);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plan");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 120);
    tcase_add_test(all, a_fault_is_named);
    tcase_add_test(all, fields_past_struct_size_keep_their_defaults);
    tcase_add_loop_test(all, powers_of_two_scale_the_result_exactly, 0, 4);
    tcase_add_test(all, nan_and_overflow_are_errors);
    tcase_add_test(all, a_complex_vector_is_its_two_parts);
    tcase_add_loop_test(all, long_sums_lose_nothing, 0, 2);
    tcase_add_loop_test(all, the_result_does_not_depend_on_the_threads, 0, 2);
    tcase_add_test(all, threads_may_plan_and_execute_at_once);
    tcase_add_test(all, a_check_finds_a_planted_error);
    suite_add_tcase(suite, all);
    return suite;
}
