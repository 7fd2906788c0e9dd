/* A host that uses FFTW itself, as the log rule does. */
#include "host/job.h"
#include "support/suite.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { SIZE = 20011, HOST_THREADS = 8, LONGEST = 4096 };

static job kept_job(size_t size)
{
    job j = job_table(JOB_LOG, size, 1);
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    return j;
}

static fftw_plan host_plan(int length, int sign, unsigned flags)
{
    static _Alignas(64) fftw_complex in[LONGEST], out[LONGEST];
    return fftw_plan_dft_1d(length, in, out, sign, flags);
}

/* FFTW_MEASURE picks other algorithms than FFTW_ESTIMATE for most of the library's lengths. */
START_TEST(wisdom_changes_no_bit_and_is_kept)
{
    static const int LENGTHS[] = {128, 256, 512, 1024, 2048, 2560, 3200};
    const size_t count = sizeof LENGTHS / sizeof *LENGTHS;
    const int sign = _i ? FFTW_FORWARD : FFTW_BACKWARD;
    job j = kept_job(JOB_SIZE);
    fftw_forget_wisdom();
    for (size_t i = 0; i < count; i++)
        fftw_destroy_plan(host_plan(LENGTHS[i], sign, FFTW_MEASURE));
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    ck_assert(job_repeats(&j));
    for (size_t i = 0; i < count; i++) {
        fftw_plan plan = host_plan(LENGTHS[i], sign, FFTW_MEASURE | FFTW_WISDOM_ONLY);
        ck_assert_ptr_nonnull(plan);
        fftw_destroy_plan(plan);
    }
    job_destroy(&j);
}
END_TEST

/* Takes the place of FFTW's threads. */
static void count_loop(void *(*work)(char *), char *data, size_t size, int jobs, void *loops)
{
    ++*(int *)loops;
    for (int i = 0; i < jobs; i++)
        work(data + size * (size_t)i);
}

START_TEST(the_threads_of_fftw_stay_out)
{
    int loops = 0;
    ck_assert(fftw_init_threads());
    fftw_threads_set_callback(count_loop, &loops);
    job j = kept_job(SIZE);
    fftw_plan_with_nthreads(HOST_THREADS);
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    ck_assert_int_eq(loops, 0);
    ck_assert(job_repeats(&j));
    ck_assert_int_eq(fftw_planner_nthreads(), HOST_THREADS);
    job_destroy(&j);
}
END_TEST

static atomic_bool host_goes_on;

static void *keep_planning(void *unused)
{
    for (int length = 0; host_goes_on; length++)
        fftw_destroy_plan(host_plan(1 + length % LONGEST, FFTW_BACKWARD, FFTW_ESTIMATE));
    return unused;
}

START_TEST(the_advice_of_the_manual_lets_both_plan_at_once)
{
    fftw_make_planner_thread_safe();
    job j = kept_job(JOB_SIZE);
    pthread_t host;
    host_goes_on = true;
    ck_assert_int_eq(pthread_create(&host, NULL, keep_planning, NULL), 0);
    int failures = 0;
    for (int round = 0; round < 30; round++)
        failures += job_run(&j) != HANKEL_OK || !job_repeats(&j);
    host_goes_on = false;
    pthread_join(host, NULL);
    ck_assert_int_eq(failures, 0);
    job_destroy(&j);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fftw");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, wisdom_changes_no_bit_and_is_kept, 0, 2);
    tcase_add_test(all, the_threads_of_fftw_stay_out);
    tcase_add_test(all, the_advice_of_the_manual_lets_both_plan_at_once);
    suite_add_tcase(suite, all);
    return suite;
}
