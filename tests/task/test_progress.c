/* Tasks of many sums report one rising figure, and end when asked. */
#include "once.h"
#include "support/suite.h"

enum { ROWS = 6000 };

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

/* A logarithmic table over twelve decades has dozens of sums; the inverse has three. Summed
 * directly, each task lasts for several of the intervals between reports. */
static hankel_status run(hankel_task task, listener *heard)
{
    double *r = zeros(3 * ROWS);
    double *f = r + ROWS;
    for (size_t i = 0; i < ROWS; i++) {
        r[i] = pow(10.0, 12.0 * (double)i / ROWS - 6.0);
        f[i] = exp(-r[i]);
    }
    hankel_problem problem = problem_of(task, ROWS, task == HANKEL_IDHT ? 100.0 : 0.0);
    problem.method = HANKEL_DIRECT;
    if (task == HANKEL_TRANSFORM) {
        problem.points = problem.at = r;
        problem.point_count = ROWS;
        problem.at_count = ROWS;
    }
    problem.progress = listen;
    problem.cancel = has_had_enough;
    problem.progress_context = problem.cancel_context = heard;
    hankel_plan *plan = plan_of(&problem);
    const hankel_status status = hankel_execute(plan, f, f + ROWS, 1);
    hankel_plan_destroy(plan);
    free(r);
    return status;
}

START_TEST(progress_rises_once)
{
    listener heard = {.cancel_above = 2.0};
    ck_assert_int_eq(run(_i ? HANKEL_IDHT : HANKEL_TRANSFORM, &heard), HANKEL_OK);
    ck_assert_uint_eq(heard.falls, 0);
    ck_assert_uint_eq(heard.early_ends, 0);
    ck_assert_uint_gt(heard.reports, 1);
    ck_assert_double_eq(heard.last, 1.0);
}
END_TEST

START_TEST(a_cancelled_task_stops_short)
{
    listener heard = {.cancel_above = 0.0};
    ck_assert_int_eq(run(_i ? HANKEL_IDHT : HANKEL_TRANSFORM, &heard), HANKEL_CANCELLED);
    ck_assert_double_lt(heard.last, 1.0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("progress");
    tcase_add_loop_test(tests, progress_rises_once, 0, 2);
    tcase_add_loop_test(tests, a_cancelled_task_stops_short, 0, 2);
    Suite *suite = suite_create("progress");
    suite_add_tcase(suite, tests);
    return suite;
}
