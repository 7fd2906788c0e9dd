/* Tasks of many sums report one rising figure, and end when asked. */
#include "support/suite.h"
#include "task/once.h"

/* Reports come by the clock, so each test doubles its problem until it lasts for some. */
enum { FIRST_ROWS = 50, MOST_ROWS = 100000, ENOUGH_REPORTS = 4 };

typedef struct {
    size_t reports, falls, early_ends;
    double last;
    double cancel_above;
} listener;

static void listen(void *context, double fraction)
{
    listener *heard = context;
    heard->reports++;
    heard->falls += !(fraction >= heard->last);
    heard->early_ends += heard->last >= 1.0;
    heard->last = fraction;
}

static int has_had_enough(void *context)
{
    const listener *heard = context;
    return heard->last > heard->cancel_above;
}

/* A logarithmic table over twelve decades has dozens of sums, and the inverse three or more. */
static hankel_status run(hankel_task task, size_t rows, listener *heard)
{
    double *r = zeros(3 * rows);
    double *f = r + rows;
    for (size_t i = 0; i < rows; i++) {
        r[i] = pow(10.0, 12.0 * (double)i / (double)rows - 6.0);
        f[i] = exp(-r[i]);
    }
    hankel_problem problem = problem_of(task, rows, task == HANKEL_IDHT ? 100.0 : 0.0);
    problem.method = HANKEL_DIRECT;
    if (task == HANKEL_TRANSFORM) {
        problem.points = problem.at = r;
        problem.point_count = rows;
        problem.at_count = rows;
    }
    problem.progress = listen;
    problem.cancel = has_had_enough;
    problem.progress_context = problem.cancel_context = heard;
    const listener fresh = *heard;
    heard->cancel_above = INFINITY;
    hankel_plan *plan = plan_of(&problem);
    *heard = fresh; /* planning has a figure of its own */
    const hankel_status status = hankel_execute(plan, f, f + rows, 1);
    hankel_plan_destroy(plan);
    free(r);
    return status;
}

START_TEST(progress_rises_once)
{
    listener heard = {0};
    for (size_t rows = FIRST_ROWS; heard.reports < ENOUGH_REPORTS; rows *= 2) {
        ck_assert_uint_le(rows, MOST_ROWS);
        heard = (listener){.cancel_above = INFINITY};
        ck_assert_int_eq(run(_i ? HANKEL_IDHT : HANKEL_TRANSFORM, rows, &heard), HANKEL_OK);
        ck_assert_uint_eq(heard.falls, 0);
        ck_assert_uint_eq(heard.early_ends, 0);
    }
    ck_assert_double_eq(heard.last, 1.0);
}
END_TEST

START_TEST(a_cancelled_task_stops_short)
{
    listener heard = {0};
    hankel_status status = HANKEL_OK;
    for (size_t rows = FIRST_ROWS; status == HANKEL_OK && rows <= MOST_ROWS; rows *= 2) {
        heard = (listener){.cancel_above = 0.0};
        status = run(_i ? HANKEL_IDHT : HANKEL_TRANSFORM, rows, &heard);
    }
    ck_assert_int_eq(status, HANKEL_CANCELLED);
    ck_assert_double_lt(heard.last, 1.0);
}
END_TEST

START_TEST(planning_reports_too)
{
    listener heard = {0};
    for (size_t rows = MOST_ROWS; heard.reports < 2; rows *= 2) {
        ck_assert_uint_le(rows, (size_t)100 * MOST_ROWS);
        double *r = zeros(rows);
        for (size_t i = 0; i < rows; i++)
            r[i] = 1.0 + sin((double)i);
        hankel_problem problem = problem_of(_i ? HANKEL_SUM : HANKEL_TRANSFORM, 0, 0.0);
        problem.points = problem.at = r;
        problem.point_count = problem.at_count = rows;
        problem.progress = listen;
        problem.progress_context = &heard;
        heard = (listener){0};
        hankel_plan_destroy(plan_of(&problem));
        free(r);
    }
    ck_assert_uint_eq(heard.falls + heard.early_ends, 0);
    ck_assert_double_eq(heard.last, 1.0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("progress");
    tcase_add_loop_test(tests, progress_rises_once, 0, 2);
    tcase_add_loop_test(tests, a_cancelled_task_stops_short, 0, 2);
    tcase_add_loop_test(tests, planning_reports_too, 0, 2);
    Suite *suite = suite_create("progress");
    suite_add_tcase(suite, tests);
    return suite;
}
