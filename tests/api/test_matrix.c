/* hankel_plan_matrix for each task, against the plan's results for unit vectors.
 * tests/python/test_matrix.py has the rules, tails and lists of orders. */
#include "hankel.h"
#include "support/suite.h"

#include <math.h>

enum { SIZE = 23, ROWS = 17 };

static hankel_plan *plan_of(hankel_problem problem, hankel_task task, size_t size)
{
    double x[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        x[i] = 0.1 + 0.2 * (double)i;
    problem.task = task;
    problem.size = size;
    problem.points = problem.at = size == SIZE ? x : NULL; /* QDHT and IQDHT resample */
    problem.point_count = ROWS;
    problem.at_count = SIZE;
    problem.radius = 3;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_OK);
    return plan;
}

START_TEST(a_column_is_the_result_for_a_unit_vector)
{
    hankel_plan *plan = plan_of((hankel_problem)HANKEL_PROBLEM_INIT, (hankel_task)_i, SIZE);
    const size_t inputs = hankel_plan_inputs(plan);
    double matrix[SIZE * SIZE];
    ck_assert_int_eq(hankel_plan_matrix(plan, matrix), HANKEL_OK);
    for (size_t n = 0; n < inputs; n++) {
        double unit[SIZE] = {0}, column[SIZE], peak = 0;
        unit[n] = 1;
        ck_assert_int_eq(hankel_execute(plan, unit, column, 1), HANKEL_OK);
        for (size_t k = 0; k < SIZE; k++)
            peak = fmax(peak, fabs(column[k]));
        for (size_t k = 0; k < SIZE; k++)
            ck_assert_double_le(fabs(matrix[k * inputs + n] - column[k]), 4e-15 * peak);
    }
    ck_assert_int_eq(hankel_plan_matrix(plan, NULL), HANKEL_INVALID);
    hankel_plan_destroy(plan);
}
END_TEST

static int is_set(void *flag)
{
    return *(int *)flag;
}

START_TEST(it_can_be_cancelled)
{
    int cancels = 0;
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.cancel = is_set;
    problem.cancel_context = &cancels;
    hankel_plan *plan = plan_of(problem, HANKEL_DHT, ROWS);
    double matrix[ROWS * ROWS];
    cancels = 1;
    ck_assert_int_eq(hankel_plan_matrix(plan, matrix), HANKEL_CANCELLED);
    cancels = 0;
    ck_assert_int_eq(hankel_plan_matrix(plan, matrix), HANKEL_OK);
    hankel_plan_destroy(plan);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("matrix");
    TCase *tests = tcase_create("matrix");
    tcase_add_loop_test(tests, a_column_is_the_result_for_a_unit_vector, 0, HANKEL_TRANSFORM + 1);
    tcase_add_test(tests, it_can_be_cancelled);
    suite_add_tcase(suite, tests);
    return suite;
}
