/* The library in a process that forks, unloads it, or is short of threads, addresses or stack. */
#include "host/job.h"
#include "support/suite.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    THREADED_SIZE = 60013,
    HANG_SECONDS = 60,
    NOBODY = 65534,
    MIB = 1 << 20,
    CALLER_STACK_BYTES = 256 << 10 /* as hankel(3) promises */
};

/* A sanitizer needs terabytes of addresses, and locks and threads of its own. */
static bool is_sanitized(void)
{
    return getenv("HANKEL_SANITIZED") != NULL;
}

/* A job that has run once, on `threads` threads. */
static job kept_job(size_t size, int threads)
{
    job j = job_create(HANKEL_DHT, HANKEL_MULTILEVEL, size, 1);
    j.problem.threads = threads;
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    return j;
}

static bool runs_again(job *j)
{
    return job_run(j) == HANKEL_OK && job_repeats(j);
}

static void assert_in_child(bool (*succeeds)(job *), job *j)
{
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGALRM, SIG_DFL);
        alarm(HANG_SECONDS);
        _exit(succeeds(j) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
}

START_TEST(a_child_works_after_its_parent_has)
{
    job j = kept_job(THREADED_SIZE, 2);
    assert_in_child(runs_again, &j);
    job_destroy(&j);
}
END_TEST

static atomic_bool planning_goes_on;

/* Holds the lock on FFTW's planner for much of its time. */
static void *keep_planning(void *problem)
{
    while (planning_goes_on) {
        hankel_plan *plan = NULL;
        hankel_plan_create(&plan, problem);
        hankel_plan_destroy(plan);
    }
    return NULL;
}

START_TEST(a_child_works_though_another_thread_was_planning)
{
    enum { FORKS = 60 };
    job j = job_table(JOB_LOG, JOB_SIZE, 1);
    ck_assert_int_eq(job_run(&j), HANKEL_OK);
    job_keep(&j);
    hankel_problem other = j.problem;
    pthread_t planner;
    planning_goes_on = true;
    ck_assert_int_eq(pthread_create(&planner, NULL, keep_planning, &other), 0);
    for (int i = 0; i < FORKS; i++)
        assert_in_child(runs_again, &j);
    planning_goes_on = false;
    pthread_join(planner, NULL);
    job_destroy(&j);
}
END_TEST

#define LOADED(library, name) ((__typeof__(&(name)))dlsym(library, #name))

START_TEST(the_library_may_be_unloaded)
{
    const char *build = getenv("HANKEL_BUILD");
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/libhankel.so", build ? build : "build");
    job j = kept_job(THREADED_SIZE, 1);
    j.problem.threads = 2;
    for (int round = 0; round < 3; round++) {
        void *library = dlopen(path, RTLD_NOW);
        ck_assert_msg(library != NULL, "%s", dlerror());
        hankel_plan *plan = NULL;
        ck_assert_int_eq(LOADED(library, hankel_plan_create)(&plan, &j.problem), HANKEL_OK);
        ck_assert_int_eq(LOADED(library, hankel_execute)(plan, j.in, j.out, 1), HANKEL_OK);
        LOADED(library, hankel_plan_destroy)(plan);
        ck_assert_int_eq(dlclose(library), 0);
        ck_assert(job_repeats(&j));
        assert_in_child(runs_again, &j); /* no handler of the fork is left behind */
    }
    job_destroy(&j);
}
END_TEST

static bool set_limit(int resource, rlim_t most)
{
    return setrlimit(resource, &(struct rlimit){most, most}) == 0;
}

static bool runs_in_400_mib(job *j)
{
    j->problem.threads = 64;
    return set_limit(RLIMIT_AS, (rlim_t)400 * MIB) && runs_again(j);
}

/* The limit does not bind root. Where root cannot become another user, it stays unbound. */
static bool runs_in_three_processes(job *j)
{
    j->problem.threads = 64;
    const bool is_bound = getuid() != 0 || setuid(NOBODY) == 0;
    return (!is_bound || set_limit(RLIMIT_NPROC, 3)) && runs_again(j);
}

START_TEST(a_limit_means_fewer_threads)
{
    job j = kept_job(THREADED_SIZE, 1);
    assert_in_child(_i ? runs_in_400_mib : runs_in_three_processes, &j);
    job_destroy(&j);
}
END_TEST

static size_t bytes_mapped(void)
{
    char pages[64] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || !fgets(pages, sizeof pages, file) || fclose(file) != 0)
        abort();
    return strtoul(pages, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}

static size_t spare_bytes;

static bool runs_or_says_no_memory(job *j)
{
    if (!set_limit(RLIMIT_AS, bytes_mapped() + spare_bytes))
        return false;
    const hankel_status status = job_run(j);
    return status == HANKEL_OK || status == HANKEL_NO_MEMORY;
}

/* In the log rule, FFTW's allocations are among those that fail. */
START_TEST(running_out_of_addresses_is_a_status)
{
    job j = _i == 2
                ? job_table(JOB_LOG, 10007, 1)
                : job_create(HANKEL_SCHLOMILCH, _i ? HANKEL_TOWNSEND : HANKEL_MULTILEVEL, 10007, 1);
    j.problem.threads = 2;
    for (spare_bytes = 0; spare_bytes < (size_t)6 * MIB; spare_bytes += MIB / 8)
        assert_in_child(runs_or_says_no_memory, &j);
    job_destroy(&j);
}
END_TEST

static void *run_every_kind(void *failures)
{
    for (int kind = 0; kind < JOB_KINDS; kind++) {
        job j = job_small(kind, 1);
        *(int *)failures += job_run(&j) != HANKEL_OK;
        job_destroy(&j);
    }
    return NULL;
}

START_TEST(the_promised_stack_is_enough)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, CALLER_STACK_BYTES), 0);
    pthread_attr_setguardsize(&attributes, MIB); /* or a large frame could step over it */
    int failures = 0;
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, &attributes, run_every_kind, &failures), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    ck_assert_int_eq(failures, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("process");
    TCase *all = tcase_create("all");
    tcase_add_test(all, a_child_works_after_its_parent_has);
    tcase_add_test(all, the_library_may_be_unloaded);
    if (!is_sanitized()) {
        tcase_add_test(all, a_child_works_though_another_thread_was_planning);
        tcase_add_loop_test(all, a_limit_means_fewer_threads, 0, 2);
        tcase_add_loop_test(all, running_out_of_addresses_is_a_status, 0, 3);
        tcase_add_test(all, the_promised_stack_is_enough);
    }
    suite_add_tcase(suite, all);
    return suite;
}
