/* Counts processors. The library links no OpenMP runtime, but heeds one that its host has. */
#include "numeric/processors.h"

#include "numeric/cgroup.h"

#include <math.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#ifdef __ELF__
/* Weak references are null unless the host has a runtime. */
extern int omp_get_max_threads(void) __attribute__((weak));
extern int omp_get_num_procs(void) __attribute__((weak));
extern int omp_get_active_level(void) __attribute__((weak));
extern int omp_get_max_active_levels(void) __attribute__((weak));
#define HOST_OPENMP(function) ((function) ? (function)() : 0)
#else
#define HOST_OPENMP(function) 0
#endif

#ifdef __linux__
/* Linux's own greatest number of processors is 8192, and a cpu_set_t holds 1024. */
enum { CPU_SETS = 8 };
#endif

size_t processors_allowed(void)
{
    /* Unlike this thread's own mask, OpenMP's count is right once the thread is pinned. */
    long count = HOST_OPENMP(omp_get_num_procs);
#ifdef __linux__
    cpu_set_t allowed[CPU_SETS];
    if (count < 1 && sched_getaffinity(0, sizeof allowed, allowed) == 0)
        count = CPU_COUNT_S(sizeof allowed, allowed);
#endif
    if (count < 1)
        count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : (size_t)count;
}

size_t processors_usable(void)
{
    /* Reading takes longer than a small plan does. 0 until it is known. */
    static _Atomic double known_quota;
    double quota = known_quota;
    if (quota == 0.0) { /* in processors' worth of time */
        const cgroup_limit version_1 = {"cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us"};
        const cgroup_limit version_2 = {"", "cpu.max", NULL};
        quota = fmax(ceil(fmin(cgroup_least(&version_1), cgroup_least(&version_2))), 1.0);
        known_quota = quota;
    }
    return (size_t)fmin((double)processors_allowed(), quota);
}

/* The variable may be a list, with one count for each level of nesting. */
static size_t count_in_environment(void)
{
    const char *text = getenv("OMP_NUM_THREADS");
    if (!text)
        return 0;
    char *end = NULL;
    const long count = strtol(text, &end, 10);
    return count > 0 && (*end == '\0' || *end == ',' || *end == ' ') ? (size_t)count : 0;
}

size_t processors_requested(void)
{
    const size_t from_environment = count_in_environment();
    const int from_host = HOST_OPENMP(omp_get_max_threads);
    if (from_host < 1)
        return from_environment;
    /* A thread for each processor is what a runtime answers when nobody has asked. */
    return from_environment || (size_t)from_host != processors_allowed() ? (size_t)from_host : 0;
}

bool processors_are_taken(void)
{
    const int level = HOST_OPENMP(omp_get_active_level);
    return level > 0 && level >= HOST_OPENMP(omp_get_max_active_levels);
}

#ifdef __GLIBC__
extern int omp_get_proc_bind(void) __attribute__((weak));
extern int omp_get_num_places(void) __attribute__((weak));
extern int omp_get_place_num_procs(int place) __attribute__((weak));
extern void omp_get_place_proc_ids(int place, int *ids) __attribute__((weak));

void processors_unpin(pthread_attr_t *attributes)
{
    const int places = HOST_OPENMP(omp_get_proc_bind) ? HOST_OPENMP(omp_get_num_places) : 0;
    if (places < 1 || !omp_get_place_num_procs || !omp_get_place_proc_ids)
        return;
    cpu_set_t all[CPU_SETS];
    CPU_ZERO_S(sizeof all, all);
    for (int place = 0; place < places; place++) {
        int ids[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            return;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++)
            CPU_SET_S((size_t)ids[i], sizeof all, all);
    }
    (void)pthread_attr_setaffinity_np(attributes, sizeof all, all); /* pinned is slow, not wrong */
}
#else
void processors_unpin(pthread_attr_t *attributes)
{
    (void)attributes;
}
#endif
