/* A call that runs out of memory or is cancelled, at any point, says so, frees all that it took,
 * and leaves its plan as it was. */
#include "host/job.h"
#include "host/stand_in.h"
#include "support/suite.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BLOCKS = 4096,
    CHECKED_ROWS = 8,
    MOST_CANCELS = 24 /* of one step, spread over its polls: they may be thousands */
};

/* ---- The library's allocations */

static pthread_mutex_t ledger_lock = PTHREAD_MUTEX_INITIALIZER;
static void *blocks[MOST_BLOCKS];
static size_t block_bytes[MOST_BLOCKS];
static size_t block_count, held_bytes, peak_bytes;
static atomic_bool is_watching;
static atomic_long allocations, doomed_allocation;

static bool is_doomed(void)
{
    return is_watching && ++allocations == doomed_allocation;
}

static void *enter(void *block, size_t bytes)
{
    pthread_mutex_lock(&ledger_lock);
    if (block && is_watching) {
        if (block_count == MOST_BLOCKS)
            abort();
        block_bytes[block_count] = bytes;
        blocks[block_count++] = block;
        held_bytes += bytes;
        peak_bytes = held_bytes > peak_bytes ? held_bytes : peak_bytes;
    }
    pthread_mutex_unlock(&ledger_lock);
    return block;
}

static void strike(const void *block)
{
    pthread_mutex_lock(&ledger_lock);
    for (size_t i = 0; i < block_count; i++) {
        if (blocks[i] == block) {
            held_bytes -= block_bytes[i];
            blocks[i] = blocks[--block_count];
            block_bytes[i] = block_bytes[block_count];
        }
    }
    pthread_mutex_unlock(&ledger_lock);
}

void *watched_malloc(size_t size) STANDS_IN_FOR(malloc);
void *watched_malloc(size_t size)
{
    return is_doomed() ? NULL : enter(REAL(malloc)(size), size);
}

void *watched_calloc(size_t count, size_t size) STANDS_IN_FOR(calloc);
void *watched_calloc(size_t count, size_t size)
{
    return is_doomed() ? NULL : enter(REAL(calloc)(count, size), count * size);
}

void *watched_aligned_alloc(size_t alignment, size_t size) STANDS_IN_FOR(aligned_alloc);
void *watched_aligned_alloc(size_t alignment, size_t size)
{
    return is_doomed() ? NULL : enter(REAL(aligned_alloc)(alignment, size), size);
}

void *watched_realloc(void *block, size_t size) STANDS_IN_FOR(realloc);
void *watched_realloc(void *block, size_t size)
{
    if (is_doomed())
        return NULL;
    strike(block);
    return enter(REAL(realloc)(block, size), size);
}

void watched_free(void *block) STANDS_IN_FOR(free);
void watched_free(void *block)
{
    strike(block);
    REAL(free)(block);
}

/* ---- The three steps, on one complex vector */

static long polls, doomed_poll;

static int cancel(void *context)
{
    (void)context;
    return ++polls == doomed_poll;
}

typedef hankel_status step(job *j, const hankel_plan *plan);

static hankel_status plan_again(job *j, const hankel_plan *plan)
{
    (void)plan;
    hankel_plan *made = NULL;
    const hankel_status status = hankel_plan_create(&made, &j->problem);
    if ((status == HANKEL_OK) != (made != NULL))
        abort();
    hankel_plan_destroy(made);
    return status;
}

static hankel_status execute(job *j, const hankel_plan *plan)
{
    const hankel_status status = hankel_execute_complex(plan, j->in, j->out, 1);
    return status == HANKEL_OK && !job_repeats(j) ? HANKEL_INVALID : status;
}

static hankel_status check(job *j, const hankel_plan *plan)
{
    hankel_report report;
    const hankel_status status =
        hankel_check_complex(plan, j->in, j->kept, 1, CHECKED_ROWS, &report, NULL);
    return status == HANKEL_OK && !report.passed ? HANKEL_INVALID : status;
}

static step *const STEPS[] = {plan_again, execute, check};

/* Fails that allocation and cancels at that poll, counting from 1; 0 is never. */
static hankel_status try_step(step *take, job *j, const hankel_plan *plan, long allocation,
                              long poll)
{
    allocations = polls = 0;
    doomed_allocation = allocation;
    doomed_poll = poll;
    is_watching = true;
    const hankel_status status = take(j, plan);
    is_watching = false;
    ck_assert_msg(block_count == 0, "allocation %ld, poll %ld: %zu blocks leak", allocation, poll,
                  block_count);
    return status;
}

/* Call it after a try of the step that succeeded, whose counts it reads. It fails every `stride`th
 * allocation in turn, and then cancels at some of the polls. */
static void expect_unwinding(step *take, job *j, long stride)
{
    const long all_allocations = allocations;
    const long all_polls = polls;
    for (long doomed = all_allocations; doomed > 0; doomed -= stride) {
        const hankel_status status = try_step(take, j, NULL, doomed, 0);
        ck_assert_msg(status == HANKEL_NO_MEMORY || status == HANKEL_OK,
                      "allocation %ld: status %d", doomed, status);
    }
    for (long doomed = all_polls; doomed > 0; doomed -= all_polls / MOST_CANCELS + 1)
        ck_assert_int_eq(try_step(take, j, NULL, 0, doomed), HANKEL_CANCELLED);
}

static hankel_plan *prepare(job *j, int kind, int threads)
{
    *j = job_small(kind, 2);
    j->problem.threads = threads;
    j->problem.cancel = cancel;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &j->problem), HANKEL_OK);
    ck_assert_int_eq(hankel_execute_complex(plan, j->in, j->out, 1), HANKEL_OK);
    job_keep(j);
    return plan;
}

static void fail_each_allocation(int kind, int threads)
{
    job j;
    hankel_plan *plan = prepare(&j, kind, threads);
    for (size_t s = 0; s < sizeof STEPS / sizeof *STEPS; s++) {
        long refusals = 0;
        for (long doomed = 1;; doomed++) {
            const hankel_status status = try_step(STEPS[s], &j, plan, doomed, 0);
            if (allocations < doomed) {
                ck_assert_int_eq(status, HANKEL_OK);
                break;
            }
            /* Some memory, such as a helper thread's, can be done without. */
            ck_assert_msg(status == HANKEL_NO_MEMORY || status == HANKEL_OK,
                          "step %zu, allocation %ld: status %d", s, doomed, status);
            refusals += status == HANKEL_NO_MEMORY;
        }
        ck_assert_int_gt(refusals, 0);
    }
    hankel_plan_destroy(plan);
    job_destroy(&j);
}

START_TEST(any_allocation_may_fail)
{
    fail_each_allocation(_i, 1);
}
END_TEST

START_TEST(any_allocation_may_fail_among_threads)
{
    fail_each_allocation(0, 3);
}
END_TEST

START_TEST(any_poll_may_cancel)
{
    job j;
    hankel_plan *plan = prepare(&j, _i, 1);
    hurry_clock();
    for (size_t s = 0; s < sizeof STEPS / sizeof *STEPS; s++) {
        ck_assert_int_eq(try_step(STEPS[s], &j, plan, 0, 0), HANKEL_OK);
        const long all = polls;
        ck_assert_int_gt(all, 1);
        for (long doomed = all; doomed > 0; doomed -= all / MOST_CANCELS + 1) {
            ck_assert_int_eq(try_step(STEPS[s], &j, plan, 0, doomed), HANKEL_CANCELLED);
            ck_assert_int_eq(polls, doomed);
        }
        ck_assert_int_eq(try_step(STEPS[s], &j, plan, 0, 0), HANKEL_OK);
    }
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

/* ---- The first use of a plan, which may plan more */

enum { TABLE_SIZE = 23 };

static int question; /* QUESTIONS stands for an execution */
static double answer[TABLE_SIZE];

static hankel_status ask(job *j, const hankel_plan *plan)
{
    return question == QUESTIONS ? hankel_execute(plan, j->in, j->out, 1)
                                 : job_ask(j, plan, (job_question)question);
}

/* Only the first call on a new plan meets the failure. The second must be none the worse. */
static hankel_status ask_twice(job *j, const hankel_plan *unused)
{
    (void)unused;
    const long allocation = doomed_allocation;
    const long poll = doomed_poll;
    doomed_allocation = doomed_poll = 0;
    hankel_plan *plan = NULL;
    if (hankel_plan_create(&plan, &j->problem) != HANKEL_OK)
        return HANKEL_INVALID;
    allocations = polls = 0;
    doomed_allocation = allocation;
    doomed_poll = poll;
    const hankel_status status = ask(j, plan);
    const long first_allocations = allocations;
    const long first_polls = polls;
    doomed_allocation = doomed_poll = 0;
    bool is_right = status == HANKEL_OK || ask(j, plan) == HANKEL_OK;
    for (size_t i = 0; (allocation || poll) && i < TABLE_SIZE; i++)
        is_right = is_right && j->out[i] == answer[i];
    hankel_plan_destroy(plan);
    allocations = first_allocations;
    polls = first_polls;
    return is_right ? status : HANKEL_INVALID;
}

START_TEST(the_first_use_of_a_table_may_fail)
{
    job j = job_table((job_table_kind)(_i % JOB_TABLES), TABLE_SIZE, 1);
    j.problem.at_count = 3;
    j.problem.cancel = cancel;
    question = _i / JOB_TABLES;
    doomed_poll = 0;
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    hurry_clock();
    ck_assert_int_eq(try_step(ask_twice, &j, NULL, 0, 0), HANKEL_OK);
    memcpy(answer, j.out, sizeof answer);
    expect_unwinding(ask_twice, &j, 1);
    job_destroy(&j);
}
END_TEST

/* ---- Plans that run often */

static job often_job(int kind)
{
    enum { LENGTH = 61 };
    job j = job_of_kind(kind, LENGTH, 2);
    if (j.problem.method == HANKEL_MULTILEVEL) {
        job_destroy(&j);
        j = job_small(kind, 2);
    }
    j.problem.executions = 1000;
    j.problem.cancel = cancel;
    return j;
}

static hankel_status there_and_back(job *j, const hankel_plan *plan)
{
    const hankel_status status = hankel_execute_complex(plan, j->in, j->out, 1);
    const hankel_status back =
        status == HANKEL_OK ? hankel_execute_transpose(plan, j->out, j->kept, 2) : status;
    return back == HANKEL_NOT_LINEAR ? HANKEL_OK : back;
}

START_TEST(later_executions_allocate_nothing)
{
    job j = often_job(_i);
    j.problem.threads = j.length < JOB_SIZE && j.problem.method == HANKEL_DIRECT &&
                                j.problem.task < HANKEL_TRANSFORM
                            ? 4
                            : 1; /* a thread would show as an allocation */
    hankel_plan *plan = NULL;
    doomed_poll = 0;
    ck_assert_int_eq(hankel_plan_create(&plan, &j.problem), HANKEL_OK);
    ck_assert_int_eq(there_and_back(&j, plan), HANKEL_OK);
    ck_assert_int_eq(try_step(there_and_back, &j, plan, 0, 0), HANKEL_OK);
    ck_assert_int_eq(allocations, 0);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

static hankel_status run_anew(job *j, const hankel_plan *unused)
{
    (void)unused;
    return job_run(j);
}

static hankel_status whole_life(job *j, const hankel_plan *unused)
{
    (void)unused;
    hankel_plan *plan = NULL;
    hankel_status status = hankel_plan_create(&plan, &j->problem);
    if (status == HANKEL_OK)
        status = there_and_back(j, plan);
    hankel_plan_destroy(plan);
    return status;
}

/* With one short FFT, and with a long one. */
static job sine_job(bool is_long)
{
    job j = job_create(HANKEL_QDHT, HANKEL_MULTILEVEL, is_long ? 131071 : 1023, 2);
    j.problem.dimension = 3.0;
    j.problem.executions = 1000;
    j.problem.cancel = cancel;
    return j;
}

START_TEST(a_plan_that_runs_often_unwinds_and_fits_its_estimate)
{
    static const int KINDS[] = {2 * HANKEL_IDHT,    2 * HANKEL_IDHT + 1,      2 * HANKEL_SCHLOMILCH,
                                2 * HANKEL_SUM + 1, 2 * HANKEL_TRANSFORM + 1, 2 * HANKEL_IABEL + 1};
    job j = _i < 6 ? often_job(KINDS[_i]) : sine_job(_i > 6);
    hurry_clock();
    peak_bytes = 0;
    ck_assert_int_eq(try_step(run_anew, &j, NULL, 0, 0), HANKEL_OK);
    ck_assert_double_le((double)peak_bytes, hankel_problem_memory(&j.problem));
    ck_assert_int_eq(try_step(whole_life, &j, NULL, 0, 0), HANKEL_OK);
    /* The transpose may take as much again. */
    ck_assert_double_le((double)peak_bytes, 2.0 * hankel_problem_memory(&j.problem));
    const long all_allocations = allocations;
    const long all_polls = polls;
    for (long doomed = all_allocations; doomed > 0;
         doomed -= all_allocations / (4 * MOST_CANCELS) + 1) {
        const hankel_status status = try_step(whole_life, &j, NULL, doomed, 0);
        ck_assert(status == HANKEL_NO_MEMORY || status == HANKEL_OK);
    }
    for (long doomed = all_polls; doomed > 0; doomed -= all_polls / MOST_CANCELS + 1)
        ck_assert_int_eq(try_step(whole_life, &j, NULL, 0, doomed), HANKEL_CANCELLED);
    job_destroy(&j);
}
END_TEST

/* ---- An insulated wall, and the series of the Bessel grid */

enum { GRID_KINDS = 6 };

static hankel_status use_a_grid(job *j, const hankel_plan *unused)
{
    (void)unused;
    hankel_plan *plan = NULL;
    hankel_note notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    hankel_report report;
    hankel_status status = hankel_grid_weights(&j->problem, j->out, j->kept);
    status = status ? status : hankel_plan_create(&plan, &j->problem);
    status = status ? status : there_and_back(j, plan);
    status = status ? status : hankel_judge_complex(plan, j->in, j->out, 1, notes, &count);
    status = status ? status : hankel_check_complex(plan, j->in, j->out, 1, 2, &report, NULL);
    hankel_plan_destroy(plan);
    return status == HANKEL_OK && !report.passed ? HANKEL_INVALID : status;
}

/* Each direction in turn: on the grid, with a derivative there, and at listed points. */
START_TEST(a_bessel_grid_unwinds_and_fits_its_estimate)
{
    static const double AT[] = {0.5, 0.0, 1.0};
    job j = job_create(_i % 2 ? HANKEL_IQDHT : HANKEL_QDHT, HANKEL_AUTO, 37, 2);
    j.problem.boundary = _i == 3 ? HANKEL_DIRICHLET : HANKEL_NEUMANN;
    j.problem.dimension = 3.0;
    j.problem.executions = _i % 3 ? 1 : 1000;
    j.problem.derivative = _i / 2 == 1;
    j.problem.uses_at = _i / 2 == 2;
    j.problem.at = AT;
    j.problem.at_count = 3;
    j.problem.cancel = cancel;
    hurry_clock();
    peak_bytes = 0;
    ck_assert_int_eq(try_step(run_anew, &j, NULL, 0, 0), HANKEL_OK);
    ck_assert_double_le((double)peak_bytes, hankel_problem_memory(&j.problem));
    ck_assert_int_eq(try_step(use_a_grid, &j, NULL, 0, 0), HANKEL_OK);
    expect_unwinding(use_a_grid, &j, 1);
    job_destroy(&j);
}
END_TEST

/* ---- Other kernels */

enum { KERNEL_KINDS = 5, KERNEL_ROWS = 23, KERNEL_OUTPUTS = 4 };

static hankel_status use_a_kernel(job *j, const hankel_plan *unused)
{
    (void)unused;
    hankel_plan *plan = NULL;
    hankel_report report;
    hankel_status status = hankel_plan_create(&plan, &j->problem);
    status = status ? status : hankel_execute(plan, j->in, j->kept, j->vectors);
    for (int question = 0; question < QUESTIONS; question++)
        status = status ? status : job_ask(j, plan, (job_question)question);
    status = status ? status : hankel_check(plan, j->in, j->kept, 1, 2, &report, NULL);
    hankel_plan_destroy(plan);
    return status == HANKEL_OK && !report.passed ? HANKEL_INVALID : status;
}

/* A sum of terms, a window, both stages of means, a stored matrix, and a list of products. */
START_TEST(a_kernel_unwinds_and_fits_its_estimate)
{
    static const double AT[KERNEL_OUTPUTS] = {0.0, 0.5, 2.0, 9.0};
    job j = job_table(_i % 2 ? JOB_LOG : JOB_SPLINE_TAILS, KERNEL_ROWS, 2);
    j.problem.at = AT + (_i == 0);
    j.problem.at_count = KERNEL_OUTPUTS - (_i == 0);
    j.problem.order = _i == 0 ? -0.25 : 0.0;
    j.problem.derivative = _i == 0;
    j.problem.kernel = _i == 1 || _i == 2 ? HANKEL_TOPHAT_SQUARED : HANKEL_BESSEL;
    j.problem.bins = _i == 2 || _i == 3;
    j.problem.executions = _i == 3 ? 1000 : 1;
    j.problem.times = _i == 4 ? 1.0 : HANKEL_DEFAULT;
    j.problem.times_at = AT + 1;
    j.problem.times_count = _i == 4 ? 2 : 0;
    j.problem.cancel = cancel;
    hurry_clock();
    peak_bytes = 0;
    ck_assert_int_eq(try_step(run_anew, &j, NULL, 0, 0), HANKEL_OK);
    ck_assert_double_le((double)peak_bytes, hankel_problem_memory(&j.problem));
    ck_assert_int_eq(try_step(use_a_kernel, &j, NULL, 0, 0), HANKEL_OK);
    expect_unwinding(use_a_kernel, &j, allocations / (2 * MOST_CANCELS) + 1);
    job_destroy(&j);
}
END_TEST

/* ---- The estimate of memory. FFTW's own tables are not watched. */

START_TEST(the_estimate_covers_the_log_rule)
{
    static const size_t LENGTHS[] = {23, JOB_SIZE, 20011};
    job j = job_table(JOB_LOG, LENGTHS[_i % 3], 2);
    static const double FAR_APART[] = {1e-30, 1e30};
    if (_i / 3 == 1) {
        j.problem.at = FAR_APART;
        j.problem.at_count = 2;
    } else if (_i / 3 == 2) { /* even rows need a lattice of many more points */
        double *points = j.kept + j.length * j.vectors;
        for (size_t i = 0; i < j.length; i++)
            points[i] = (double)(j.length - i);
    }
    j.problem.threads = 1 + _i % 2;
    peak_bytes = 0;
    ck_assert_int_eq(try_step(run_anew, &j, NULL, 0, 0), HANKEL_OK);
    ck_assert_double_le((double)peak_bytes, hankel_problem_memory(&j.problem));
    job_destroy(&j);
}
END_TEST

/* ---- A list of orders: a sum or the log rule, for one execution or many */

enum { LIST_KINDS = 4, LIST_POINTS = 3 };

static hankel_status use_a_list(job *j, const hankel_plan *unused)
{
    (void)unused;
    hankel_plan *plan = NULL;
    hankel_note notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    hankel_report report;
    hankel_status status = hankel_plan_create(&plan, &j->problem);
    status = status ? status : hankel_execute(plan, j->in, j->out, 1);
    status = status ? status : hankel_execute_transpose(plan, j->out, j->kept, 1);
    status = status ? status : hankel_judge(plan, j->in, j->out, 1, notes, &count);
    status = status ? status : hankel_check(plan, j->in, j->out, 1, 1, &report, NULL);
    hankel_plan_destroy(plan);
    return status == HANKEL_OK && !report.passed ? HANKEL_INVALID : status;
}

START_TEST(a_list_of_orders_may_fail)
{
    static const double ORDERS[] = {3.0, 12.0, 10.0, 11.0};
    job j = job_table(JOB_LOG, TABLE_SIZE, 1);
    j.problem.task = _i % 2 ? HANKEL_SUM : HANKEL_TRANSFORM;
    j.problem.executions = _i / 2 ? 2 : 1;
    j.problem.orders = ORDERS;
    j.problem.order_count = sizeof ORDERS / sizeof *ORDERS;
    j.problem.at_count = LIST_POINTS;
    j.problem.cancel = cancel;
    hurry_clock();
    peak_bytes = 0;
    ck_assert_int_eq(try_step(use_a_list, &j, NULL, 0, 0), HANKEL_OK);
    const long all_allocations = allocations;
    const long all_polls = polls;
    if (j.problem.task == HANKEL_TRANSFORM) /* a sum's transpose is not in the estimate */
        ck_assert_double_le((double)peak_bytes, hankel_problem_memory(&j.problem));
    for (long doomed = 1; doomed <= all_allocations; doomed++) {
        const hankel_status status = try_step(use_a_list, &j, NULL, doomed, 0);
        ck_assert_msg(status == HANKEL_NO_MEMORY || status == HANKEL_OK,
                      "allocation %ld: status %d", doomed, status);
    }
    for (long doomed = all_polls; doomed > 0; doomed -= all_polls / MOST_CANCELS + 1)
        ck_assert_int_eq(try_step(use_a_list, &j, NULL, 0, doomed), HANKEL_CANCELLED);
    job_destroy(&j);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("unwinding");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, any_allocation_may_fail, 0, JOB_KINDS);
    tcase_add_test(all, any_allocation_may_fail_among_threads);
    tcase_add_loop_test(all, any_poll_may_cancel, 0, JOB_KINDS);
    tcase_add_loop_test(all, the_first_use_of_a_table_may_fail, 0, (QUESTIONS + 1) * JOB_TABLES);
    tcase_add_loop_test(all, later_executions_allocate_nothing, 0, JOB_KINDS);
    tcase_add_loop_test(all, a_plan_that_runs_often_unwinds_and_fits_its_estimate, 0, 8);
    tcase_add_loop_test(all, a_bessel_grid_unwinds_and_fits_its_estimate, 0, GRID_KINDS);
    tcase_add_loop_test(all, a_kernel_unwinds_and_fits_its_estimate, 0, KERNEL_KINDS);
    tcase_add_loop_test(all, the_estimate_covers_the_log_rule, 0, 9);
    tcase_add_loop_test(all, a_list_of_orders_may_fail, 0, LIST_KINDS);
    suite_add_tcase(suite, all);
    return suite;
}
