/* The library's threads and the host's together. This suite also runs under ThreadSanitizer. */
#include "host/job.h"
#include "host/stand_in.h"
#include "numeric/call.h"
#include "numeric/parallel.h"
#include "support/suite.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

enum { CALLERS = 2, THREADS = 3, CHECKED_ROWS = 20 };

/* Corners are shared among threads from about this size. */
enum { THREADED_SIZE = 20011 };

static void sleep_microseconds(long microseconds)
{
    nanosleep(&(struct timespec){.tv_nsec = 1000 * microseconds}, NULL);
}

START_TEST(threads_change_no_bit)
{
    job j = job_small(_i, 1);
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    j.problem.threads = THREADS;
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    ck_assert(job_repeats(&j));
    job_destroy(&j);
}
END_TEST

/* ---- Several callers of one plan */

typedef struct {
    atomic_int inside, overlaps, strays, calls;
} witness;

static _Thread_local bool is_host_thread;

static void stay_a_while(void *context, double fraction)
{
    (void)fraction;
    witness *w = context;
    w->overlaps += w->inside++ > 0;
    w->strays += !is_host_thread;
    w->calls++;
    sleep_microseconds(20);
    w->inside--;
}

static int never_cancel(void *context)
{
    stay_a_while(context, 0.0);
    return 0;
}

typedef struct {
    job work;
    const hankel_plan *shared;
    int failures;
} caller;

static void *use_both_plans(void *context)
{
    is_host_thread = true;
    caller *c = context;
    job *j = &c->work;
    hankel_report report = {0};
    c->failures += job_run(j) != HANKEL_OK;
    job_keep(j);
    c->failures += hankel_execute(c->shared, j->in, j->out, j->vectors) != HANKEL_OK;
    c->failures += hankel_check(c->shared, j->in, j->out, 1, CHECKED_ROWS, &report, NULL) != 0;
    c->failures += !report.passed + !job_repeats(j);
    return NULL;
}

/* The last two are made for many executions, and so have pools of scratch. */
enum { SHARED_JOBS = 6, FIRST_OFTEN = 4 };

static job shared_job(int which)
{
    job j = which == 0   ? job_create(HANKEL_DHT, HANKEL_MULTILEVEL, THREADED_SIZE, 1)
            : which == 1 ? job_create(HANKEL_DHT, HANKEL_MULTILEVEL, JOB_SIZE, 14)
            : which == 2 ? job_create(HANKEL_SCHLOMILCH, HANKEL_TOWNSEND, JOB_SIZE / 3, 1)
            : which == 3 ? job_create(HANKEL_TRANSFORM, HANKEL_AUTO, JOB_SIZE, 1)
            : which == 4 ? job_create(HANKEL_IQDHT, HANKEL_MULTILEVEL, JOB_SIZE, 14)
                         : job_create(HANKEL_SUM, HANKEL_DIRECT, JOB_SIZE / 3, 50);
    j.problem.executions = which >= FIRST_OFTEN ? 100 : 1;
    j.problem.threads = THREADS;
    return j;
}

START_TEST(callers_share_a_plan_and_its_callbacks_never_overlap)
{
    is_host_thread = true;
    hurry_clock();
    witness seen = {0};
    job model = shared_job(_i);
    model.problem.progress = stay_a_while;
    model.problem.cancel = never_cancel;
    model.problem.progress_context = model.problem.cancel_context = &seen;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &model.problem), HANKEL_OK);

    caller callers[CALLERS];
    pthread_t threads[CALLERS];
    for (size_t t = 0; t < CALLERS; t++) {
        callers[t] = (caller){shared_job(_i), plan, 0};
        ck_assert_int_eq(pthread_create(threads + t, NULL, use_both_plans, callers + t), 0);
    }
    for (size_t t = 0; t < CALLERS; t++) {
        pthread_join(threads[t], NULL);
        ck_assert_int_eq(callers[t].failures, 0);
        job_destroy(&callers[t].work);
    }
    ck_assert_int_gt(seen.calls, CALLERS);
    ck_assert_int_eq(seen.overlaps, 0);
    ck_assert_int_eq(seen.strays, 0);
    hankel_plan_destroy(plan);
    job_destroy(&model);
}
END_TEST

static pthread_mutex_t start_gate = PTHREAD_MUTEX_INITIALIZER;

static void *use_first(void *context)
{
    caller *c = context;
    job *j = &c->work;
    pthread_mutex_lock(&start_gate);
    pthread_mutex_unlock(&start_gate);
    c->failures += hankel_execute(c->shared, j->in, j->out, 1) != HANKEL_OK || !job_repeats(j);
    for (job_question question = QUESTIONS; question-- > ASK_CHOICE;)
        c->failures += job_ask(j, c->shared, question) != HANKEL_OK;
    c->failures += j->out[0] != HANKEL_LOG; /* the choice: the spline would not be late */
    return NULL;
}

START_TEST(callers_may_need_a_late_rule_at_once)
{
    enum { RIVALS = 4, ROWS = 211 };
    caller callers[RIVALS];
    pthread_t threads[RIVALS];
    hankel_plan *plan = NULL;
    pthread_mutex_lock(&start_gate);
    for (size_t t = 0; t < RIVALS; t++) {
        job j = job_table(JOB_LATE_RULE, ROWS, 1);
        ck_assert_int_eq(job_run(&j), HANKEL_OK);
        job_keep(&j);
        if (!plan)
            ck_assert_int_eq(hankel_plan_create(&plan, &j.problem), HANKEL_OK);
        callers[t] = (caller){j, plan, 0};
        ck_assert_int_eq(pthread_create(threads + t, NULL, use_first, callers + t), 0);
    }
    pthread_mutex_unlock(&start_gate);
    for (size_t t = 0; t < RIVALS; t++) {
        pthread_join(threads[t], NULL);
        ck_assert_int_eq(callers[t].failures, 0);
        job_destroy(&callers[t].work);
    }
    hankel_plan_destroy(plan);
}
END_TEST

static int count_down(void *context)
{
    return --*(long *)context == 0;
}

START_TEST(a_team_is_cancelled_and_the_plan_survives)
{
    hurry_clock();
    long polls_left = 0;
    job j = shared_job(_i);
    j.problem.cancel = count_down;
    j.problem.cancel_context = &polls_left;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &j.problem), HANKEL_OK);
    ck_assert_int_eq(hankel_execute(plan, j.in, j.kept, j.vectors), HANKEL_OK);
    hankel_status status = HANKEL_CANCELLED;
    for (long polls = 1; status == HANKEL_CANCELLED; polls *= 8) {
        polls_left = polls;
        status = hankel_execute(plan, j.in, j.out, j.vectors);
        ck_assert_int_eq(status, polls_left > 0 ? HANKEL_OK : HANKEL_CANCELLED);
    }
    ck_assert(job_repeats(&j));
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

/* ---- Loops */

enum { OUTER = 37, INNER = 11 };

static int visits[OUTER][INNER];
static atomic_int busy[THREADS], clashes;

static void visit(const void *context, size_t index, size_t thread)
{
    visits[*(const size_t *)context][index]++;
    clashes += thread >= THREADS;
}

static void visit_row(const void *context, size_t index, size_t thread)
{
    (void)context;
    clashes += busy[thread]++ > 0;
    parallel_for(INNER, THREADS, visit, &index);
    busy[thread]--;
}

START_TEST(nested_loops_do_each_piece_once)
{
    enum { LOOPS = 60 };
    call c;
    if (_i)
        call_begin(&c, NULL);
    for (int loop = 0; loop < LOOPS; loop++) {
        parallel_for(OUTER, 1 + loop % THREADS, visit_row, NULL);
        if (loop % 20 == 0)
            sleep_microseconds(2000); /* the helpers fall asleep */
    }
    if (_i)
        call_end(&c, true);
    int wrong = clashes;
    for (size_t i = 0; i < (size_t)OUTER * INNER; i++)
        wrong += visits[i / INNER][i % INNER] != LOOPS;
    ck_assert_int_eq(wrong, 0);
}
END_TEST

#ifndef HANKEL_NO_THREADS
static atomic_int arrivals, open_to_signals;

/* Ends only if all the pieces run at once. */
static void meet(const void *context, size_t index, size_t thread)
{
    (void)context;
    (void)index;
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    open_to_signals += !sigismember(&blocked, SIGINT);
    for (arrivals++; arrivals < THREADS;)
        sleep_microseconds(100);
    while (thread > 0 && !call_cancelled())
        sleep_microseconds(100);
}

START_TEST(helpers_block_signals_and_the_waiting_caller_polls)
{
    long polls_left = 3;
    call c;
    call_begin(&c, &(call_callbacks){.cancel = count_down, .cancel_context = &polls_left});
    parallel_for(THREADS, THREADS, meet, NULL);
    ck_assert(call_end(&c, true));
    ck_assert_int_eq(open_to_signals, 1);
}
END_TEST
#endif

Suite *test_suite(void)
{
    Suite *suite = suite_create("threads");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, threads_change_no_bit, 0, JOB_KINDS);
    tcase_add_loop_test(all, callers_share_a_plan_and_its_callbacks_never_overlap, 0, SHARED_JOBS);
    tcase_add_test(all, callers_may_need_a_late_rule_at_once);
    tcase_add_loop_test(all, a_team_is_cancelled_and_the_plan_survives, 0, 4);
    tcase_add_loop_test(all, nested_loops_do_each_piece_once, 0, 2);
#ifndef HANKEL_NO_THREADS
    tcase_add_test(all, helpers_block_signals_and_the_waiting_caller_polls);
#endif
    suite_add_tcase(suite, all);
    return suite;
}
