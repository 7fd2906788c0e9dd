/* A host that is not linked with FFTW's threads, but loads them later, as an interpreter does for a
 * package. The library cannot see their symbols. */
#include "host/job.h"
#include "support/suite.h"

#include <dlfcn.h>
#include <fftw3.h>

enum { SIZE = 20011, HOST_THREADS = 8 };

#define FUNCTION(library, name) ((__typeof__(name) *)dlsym(library, #name))

/* Takes the place of FFTW's threads. */
static void count_loop(void *(*work)(char *), char *data, size_t size, int jobs, void *loops)
{
    ++*(int *)loops;
    for (int i = 0; i < jobs; i++)
        work(data + size * (size_t)i);
}

START_TEST(threads_that_were_loaded_late_stay_out)
{
    job j = job_table(JOB_LOG, SIZE, 1); /* the log rule uses FFTW */
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);

    void *threads = dlopen("libfftw3_threads.so.3", RTLD_NOW | RTLD_LOCAL);
    ck_assert_ptr_nonnull(threads);
    int loops = 0;
    ck_assert(FUNCTION(threads, fftw_init_threads)());
    FUNCTION(threads, fftw_threads_set_callback)(count_loop, &loops);
    FUNCTION(threads, fftw_plan_with_nthreads)(HOST_THREADS);

    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    ck_assert_int_eq(loops, 0);
    ck_assert(job_repeats(&j));
    ck_assert_int_eq(FUNCTION(threads, fftw_planner_nthreads)(), HOST_THREADS);
    job_destroy(&j);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fftw_plugin");
    TCase *all = tcase_create("all");
    tcase_add_test(all, threads_that_were_loaded_late_stay_out);
    suite_add_tcase(suite, all);
    return suite;
}
