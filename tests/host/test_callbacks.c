/* What the host is told of progress, and how soon it can cancel. */
#include "host/job.h"
#include "host/stand_in.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>

/* No stretch of an execution is worth more than this and goes unreported. */
static const double LONGEST_STEP = 0.25;

typedef struct {
    double last, longest_step;
    size_t reports, falls;
} record;

static void note(void *context, double fraction)
{
    record *seen = context;
    seen->reports++;
    seen->falls += !(fraction > seen->last);
    seen->longest_step = worst_of(seen->longest_step, fraction - seen->last);
    seen->last = fraction;
}

static hankel_plan *watched_plan(job *j, record *seen)
{
    hurry_clock();
    j->problem.progress = note;
    j->problem.progress_context = seen;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &j->problem), HANKEL_OK);
    return plan;
}

static void assert_rose_to_one(record *seen, double longest_step)
{
    ck_assert_uint_eq(seen->falls, 0);
    ck_assert_double_eq(seen->last, 1.0);
    ck_assert_double_le(seen->longest_step, longest_step);
    *seen = (record){0};
}

START_TEST(an_execution_and_a_check_each_rise_to_one)
{
    enum { VECTORS = 2, ROWS = 256 };
    job j = job_of_kind(_i, JOB_SIZE, VECTORS);
    record seen = {0};
    hankel_plan *plan = watched_plan(&j, &seen);
    seen = (record){0};
    ck_assert_int_eq(hankel_execute(plan, j.in, j.out, VECTORS), HANKEL_OK);
    assert_rose_to_one(&seen, LONGEST_STEP);
    hankel_report report;
    ck_assert_int_eq(hankel_check(plan, j.in, j.out, VECTORS, ROWS, &report, NULL), HANKEL_OK);
    assert_rose_to_one(&seen, 1.0 / VECTORS);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

START_TEST(many_vectors_make_one_figure)
{
    enum { VECTORS = 300 }; /* several groups, and batches in each */
    job j = job_create(HANKEL_DHT, HANKEL_MULTILEVEL, JOB_SIZE, VECTORS);
    record seen = {0};
    hankel_plan *plan = watched_plan(&j, &seen);
    seen = (record){0};
    ck_assert_int_eq(hankel_execute(plan, j.in, j.out, VECTORS), HANKEL_OK);
    assert_rose_to_one(&seen, 0.1);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

START_TEST(a_long_plan_reports_too)
{
    job j = job_create(HANKEL_DHT, HANKEL_TOWNSEND, 100000, 1);
    record seen = {0};
    hankel_plan_destroy(watched_plan(&j, &seen));
    assert_rose_to_one(&seen, LONGEST_STEP);
    job_destroy(&j);
}
END_TEST

START_TEST(one_long_row_is_done_in_short_steps)
{
    job j = job_create(HANKEL_SUM, HANKEL_DIRECT, 500000, 1);
    j.problem.at_count = 1;
    record seen = {0};
    hankel_plan *plan = watched_plan(&j, &seen);
    seen = (record){0};
    ck_assert_int_eq(hankel_execute(plan, j.in, j.out, 1), HANKEL_OK);
    ck_assert_uint_gt(seen.reports, 30);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

static int cancel_once_begun(void *context)
{
    return ((const record *)context)->reports > 0;
}

/* By the real clock. Left alone, these 4e12 entries would outlast the suite's time limit. */
START_TEST(an_hour_of_work_is_cancelled)
{
    job j = job_create(HANKEL_SCHLOMILCH, HANKEL_DIRECT, 2000000, 1);
    record seen = {0};
    j.problem.threads = 1 + _i;
    j.problem.progress = note;
    j.problem.cancel = cancel_once_begun;
    j.problem.progress_context = j.problem.cancel_context = &seen;
    ck_assert_int_eq(job_run(&j), HANKEL_CANCELLED);
    ck_assert_uint_eq(seen.reports, 1);
    ck_assert_double_lt(seen.last, 1.0);
    job_destroy(&j);
}
END_TEST

static int count_down(void *context)
{
    return --*(long *)context == 0;
}

/* Likewise for these outputs, which each cost a filter or a row of the matrix. */
START_TEST(the_rows_of_a_table_are_cancelled)
{
    job j = job_table(_i == 2 ? JOB_SPLINE_TAILS : JOB_LOG_DIRECT, 100000, 1);
    long polls_left = 0;
    j.problem.at_count = j.length;
    j.problem.cancel = count_down;
    j.problem.cancel_context = &polls_left;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &j.problem), HANKEL_OK);
    polls_left = 4;
    ck_assert_int_eq(_i == 0 ? hankel_execute(plan, j.in, j.out, 1)
                             : job_ask(&j, plan, ASK_DEVIATION),
                     HANKEL_CANCELLED);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

typedef struct {
    job work;
    const hankel_plan *plan;
    int successes;
} nesting;

static void execute_inside(void *context, double fraction)
{
    nesting *n = context;
    if (n->plan && fraction == 1.0)
        n->successes += hankel_execute(n->plan, n->work.in, n->work.kept, 1) == HANKEL_OK;
}

START_TEST(a_callback_may_execute_its_own_plan)
{
    hurry_clock();
    nesting n = {.work = job_create(HANKEL_DHT, HANKEL_AUTO, JOB_SIZE, 1)};
    n.work.problem.progress = execute_inside;
    n.work.problem.progress_context = &n;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &n.work.problem), HANKEL_OK);
    n.plan = plan;
    ck_assert_int_eq(hankel_execute(plan, n.work.in, n.work.out, 1), HANKEL_OK);
    ck_assert_int_eq(n.successes, 1);
    ck_assert(job_repeats(&n.work));
    hankel_plan_destroy(plan);
    job_destroy(&n.work);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("callbacks");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, an_execution_and_a_check_each_rise_to_one, 0, JOB_KINDS);
    tcase_add_test(all, many_vectors_make_one_figure);
    tcase_add_test(all, a_long_plan_reports_too);
    tcase_add_test(all, one_long_row_is_done_in_short_steps);
    tcase_add_loop_test(all, an_hour_of_work_is_cancelled, 0, 2);
    tcase_add_test(all, a_callback_may_execute_its_own_plan);
    tcase_add_loop_test(all, the_rows_of_a_table_are_cancelled, 0, 3);
    suite_add_tcase(suite, all);
    return suite;
}
