/* The host's floating-point environment reaches no result, and is as it was after a call. */
#include "host/job.h"
#include "host/stand_in.h"
#include "support/suite.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <string.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

enum { COUNT = 50, TEXT_LENGTH = 1024, TRAPS = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW };

/* What every function of hankel.h gives for one job, but for the transform itself. */
typedef struct {
    double memory, roots[COUNT], r[COUNT], k[COUNT], coordinates[JOB_SIZE], errors[JOB_SIZE];
    char text[TEXT_LENGTH];
    long failures;
} answers;

static void ask_everything(job *j, answers *a)
{
    hankel_problem other = j->problem;
    other.size = COUNT;
    a->failures = hankel_grid(&other, a->r, a->k) != HANKEL_OK;
    a->failures += hankel_roots(2.5, COUNT, a->roots) != HANKEL_OK;
    other.epsilon = NAN;
    a->failures += hankel_problem_fault(&other) == NULL;
    a->memory = hankel_problem_memory(&j->problem);

    hankel_plan *plan = NULL;
    if (hankel_plan_create(&plan, &j->problem) != HANKEL_OK) {
        a->failures++;
        return;
    }
    hankel_report report;
    a->failures += hankel_execute(plan, j->in, j->out, 1) != HANKEL_OK;
    a->failures += hankel_check(plan, j->in, j->out, 1, COUNT, &report, a->errors) != HANKEL_OK;
    a->failures += hankel_plan_coordinates(plan, a->coordinates) != HANKEL_OK;
    hankel_plan_explain(plan, a->text, sizeof a->text);
    hankel_plan_destroy(plan);
}

/* `kind` of job gives the same bits in an environment that `disturb` sets up. */
static void assert_undisturbed(int kind, void (*disturb)(int kind))
{
    static answers usual, disturbed;
    job j = job_small(kind, 1);
    j.problem.threads = 2;
    ask_everything(&j, &usual);
    job_keep(&j);

    feclearexcept(FE_ALL_EXCEPT);
    disturb(kind);
    const int rounding = fegetround();
    ask_everything(&j, &disturbed);
    const int rounding_after = fegetround();
    const int flags_after = fetestexcept(FE_ALL_EXCEPT);
    fesetenv(FE_DFL_ENV);

    ck_assert_int_eq(usual.failures, 0);
    ck_assert(job_repeats(&j));
    ck_assert_mem_eq(&usual, &disturbed, sizeof usual);
    ck_assert_int_eq(rounding_after, rounding);
    ck_assert_int_eq(flags_after, 0);
    job_destroy(&j);
}

static void round_otherwise(int kind)
{
    static const int MODES[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    fesetround(MODES[kind % 3]);
}

START_TEST(the_rounding_mode_changes_no_bit)
{
    assert_undisturbed(_i, round_otherwise);
}
END_TEST

#ifdef __GLIBC__
/* Most Arm processors have no traps, and this then does nothing. */
static void set_traps(int kind)
{
    (void)kind;
    feenableexcept(TRAPS);
}

START_TEST(no_trap_is_sprung)
{
    assert_undisturbed(_i, set_traps);
}
END_TEST

START_TEST(no_question_on_a_table_springs_a_trap)
{
    job j = job_table((job_table_kind)(_i % JOB_TABLES), COUNT, 1);
    const job_question question = (job_question)(_i / JOB_TABLES);
    double usual[COUNT];
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &j.problem), HANKEL_OK);
    ck_assert_int_eq(job_ask(&j, plan, question), HANKEL_OK);
    memcpy(usual, j.out, sizeof usual);

    feclearexcept(FE_ALL_EXCEPT);
    round_otherwise(_i);
    feenableexcept(TRAPS);
    const hankel_status status = job_ask(&j, plan, question);
    const int flags = fetestexcept(FE_ALL_EXCEPT);
    fesetenv(FE_DFL_ENV);
    ck_assert_int_eq(status, HANKEL_OK);
    ck_assert_int_eq(flags, 0);
    ck_assert_mem_eq(usual, j.out, sizeof usual);
    hankel_plan_destroy(plan);
    job_destroy(&j);
}
END_TEST

START_TEST(traps_and_flags_are_kept)
{
    job j = job_create(HANKEL_SUM, HANKEL_AUTO, JOB_SIZE, 1);
    feclearexcept(FE_ALL_EXCEPT);
    feraiseexcept(FE_UNDERFLOW);
    const int flags = fetestexcept(FE_ALL_EXCEPT);
    feenableexcept(TRAPS);
    const int traps = fegetexcept();
    const hankel_status status = job_run(&j);
    const bool kept = fegetexcept() == traps && fetestexcept(FE_ALL_EXCEPT) == flags;
    fesetenv(FE_DFL_ENV);
    ck_assert_int_eq(status, HANKEL_OK);
    ck_assert(kept);
    job_destroy(&j);
}
END_TEST
#endif

#ifdef __SSE__
/* As a host that is linked with -ffast-math does. J_0(0) = 1, so the sum is its one term. */
START_TEST(flushing_to_zero_loses_no_small_number)
{
    enum { FLUSH_RESULTS = 0x8000, FLUSH_OPERANDS = 0x40 };
    job j = job_create(HANKEL_SUM, HANKEL_AUTO, 1, 1);
    j.in[0] = DBL_MIN / 8.0;
    const unsigned usual = _mm_getcsr();
    _mm_setcsr(usual | FLUSH_RESULTS | FLUSH_OPERANDS);
    const hankel_status status = job_run(&j);
    const unsigned after = _mm_getcsr();
    _mm_setcsr(usual);
    ck_assert_int_eq(status, HANKEL_OK);
    ck_assert_uint_eq(after, usual | FLUSH_RESULTS | FLUSH_OPERANDS);
    ck_assert_double_eq(j.out[0], DBL_MIN / 8.0);
    job_destroy(&j);
}
END_TEST
#endif

static void count_by_mode(void *context, double fraction)
{
    (void)fraction;
    ((int *)context)[fegetround() == FE_UPWARD]++;
}

START_TEST(callbacks_run_in_the_environment_of_the_host)
{
    job j = job_create(HANKEL_DHT, HANKEL_AUTO, JOB_SIZE, 1);
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    int calls[2] = {0, 0};
    j.problem.progress = count_by_mode;
    j.problem.progress_context = calls;
    hurry_clock();
    fesetround(FE_UPWARD);
    const hankel_status status = job_run(&j);
    fesetround(FE_TONEAREST);
    ck_assert_int_eq(status, HANKEL_OK);
    ck_assert(job_repeats(&j));
    ck_assert_int_eq(calls[0], 0);
    ck_assert_int_gt(calls[1], 0);
    job_destroy(&j);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("floating point");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, the_rounding_mode_changes_no_bit, 0, JOB_KINDS);
#ifdef __GLIBC__
    tcase_add_loop_test(all, no_trap_is_sprung, 0, JOB_KINDS);
    tcase_add_loop_test(all, no_question_on_a_table_springs_a_trap, 0, QUESTIONS * JOB_TABLES);
    tcase_add_test(all, traps_and_flags_are_kept);
#endif
#ifdef __SSE__
    tcase_add_test(all, flushing_to_zero_loses_no_small_number);
#endif
    tcase_add_test(all, callbacks_run_in_the_environment_of_the_host);
    suite_add_tcase(suite, all);
    return suite;
}
