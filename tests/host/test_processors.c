/* What `threads = 0` comes to, on a made-up machine with made-up control groups and OpenMP. */
#include "host/stand_in.h"
#include "numeric/parallel.h"
#include "support/suite.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PROCESSORS = 48, MOST_FILES = 4 };

#ifdef HANKEL_NO_THREADS
#define EXPECTED(threads) 1
#else
#define EXPECTED(threads) (threads)
#endif

typedef struct {
    int threads;
    const char *membership, *mount;
    const char *files[MOST_FILES][2]; /* path and text */
} machine;

#define VERSION_2 "2 1 0:2 / /g rw shared:9 - cgroup2 cgroup2 rw\n"
#define VERSION_1 "2 1 0:2 / /g rw - cgroup cgroup rw,cpu,cpuacct\n"

static const machine MACHINES[] = {
    {PROCESSORS, "0::/\n", VERSION_2, {{"/g/cpu.max", "max 100000\n"}}},
    {PROCESSORS, "0::/\n", VERSION_2, {{"/g/cpu.max", "6400000 100000\n"}}},
    {PROCESSORS, "0::/a\n", VERSION_2, {{"/g/b/cpu.max", "100000 100000\n"}}},
    {1, "0::/\n", VERSION_2, {{"/g/cpu.max", "1000 100000\n"}}},
    {3, "0::/\n", VERSION_2, {{"/g/cpu.max", "125000 50000\n"}}},
    {4,
     "0::/a/b\n",
     VERSION_2,
     {{"/g/a/b/cpu.max", "800000 100000\n"}, {"/g/a/cpu.max", "400000 100000\n"}}},
    {5,
     "3:cpuset:/other\n2:cpu,cpuacct:/a\n",
     VERSION_1,
     {{"/g/a/cpu.cfs_quota_us", "250000\n"},
      {"/g/a/cpu.cfs_period_us", "50000\n"},
      {"/g/cpu.cfs_quota_us", "-1\n"},
      {"/g/cpu.cfs_period_us", "100000\n"}}},
};

static const machine *present;

static const char *text_of(const char *path)
{
    if (strcmp(path, "/proc/self/cgroup") == 0)
        return present->membership;
    if (strcmp(path, "/proc/self/mountinfo") == 0)
        return present->mount;
    for (size_t i = 0; i < MOST_FILES && present->files[i][0]; i++) {
        if (strcmp(path, present->files[i][0]) == 0)
            return present->files[i][1];
    }
    return NULL;
}

FILE *made_up_file(const char *path, const char *mode) STANDS_IN_FOR(fopen);
FILE *made_up_file(const char *path, const char *mode)
{
    if (!present)
        return REAL(fopen)(path, mode);
    const char *text = text_of(path);
    return text ? fmemopen((char *)text, strlen(text), "r") : NULL;
}

int made_up_affinity(pid_t process, size_t size, cpu_set_t *set) STANDS_IN_FOR(sched_getaffinity);
int made_up_affinity(pid_t process, size_t size, cpu_set_t *set)
{
    (void)process;
    CPU_ZERO_S(size, set);
    for (size_t i = 0; i < PROCESSORS; i++)
        CPU_SET_S(i, size, set);
    return 0;
}

/* The host's OpenMP. While these are 0, it is as good as absent. */
static int openmp_threads, openmp_level;

int omp_get_max_threads(void)
{
    return openmp_threads;
}

int omp_get_active_level(void)
{
    return openmp_level;
}

int omp_get_max_active_levels(void)
{
    return 1;
}

/* The library reads the quota once, so each test needs the process of its own that Check gives. */
static int default_on(const machine *m, const char *variable)
{
    if (variable)
        setenv("OMP_NUM_THREADS", variable, 1);
    else
        unsetenv("OMP_NUM_THREADS");
    present = m;
    const int threads = parallel_default();
    present = NULL;
    return threads;
}

START_TEST(the_quota_bounds_the_default)
{
    ck_assert_int_eq(default_on(&MACHINES[_i], NULL), EXPECTED(MACHINES[_i].threads));
}
END_TEST

START_TEST(a_request_overrides_the_quota)
{
    const machine *three = &MACHINES[4];
    ck_assert_int_eq(default_on(three, "7"), EXPECTED(7));
    ck_assert_int_eq(default_on(three, "6,2"), EXPECTED(6));
    ck_assert_int_eq(default_on(three, "0"), EXPECTED(3));
    ck_assert_int_eq(default_on(three, "7up"), EXPECTED(3));
    openmp_threads = PROCESSORS;
    ck_assert_int_eq(default_on(three, NULL), EXPECTED(3));
    openmp_threads = 9;
    ck_assert_int_eq(default_on(three, "7"), EXPECTED(9));
}
END_TEST

static atomic_size_t pieces_of_helpers;

static void dawdle(const void *context, size_t index, size_t thread)
{
    (void)context;
    (void)index;
    pieces_of_helpers += thread > 0;
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
}

START_TEST(a_parallel_region_of_the_host_gets_no_helpers)
{
    openmp_level = 1;
    parallel_for(50, 4, dawdle, NULL);
    ck_assert_uint_eq(pieces_of_helpers, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("processors");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, the_quota_bounds_the_default, 0, sizeof MACHINES / sizeof *MACHINES);
    tcase_add_test(all, a_request_overrides_the_quota);
    tcase_add_test(all, a_parallel_region_of_the_host_gets_no_helpers);
    suite_add_tcase(suite, all);
    return suite;
}
