/* Compares the address-space limit, the cgroup's limit and the machine's memory. What other
 * processes hold is left out: it changes by the second, and a refusal should be repeatable. */
#include "cli/resources/memory_limit.h"

#include "cli/resources/cgroup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Resident code and libraries (under 8 MiB), and the buffers that format output. */
#define PROGRAM_BYTES (16 * MEBIBYTE)

/* No cgroup or machine that can start the program is short of this much more. */
#define SMALL_NEED_BYTES (8 * MEBIBYTE)

static double resource_limit(int resource)
{
    struct rlimit limit;
    /* Named outright, because the type of this argument differs among C libraries. */
    if (getrlimit(resource == RLIMIT_AS ? RLIMIT_AS : RLIMIT_DATA, &limit) != 0 ||
        limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

double memory_limit_address_space(void)
{
    return fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
}

/* The line "KEY N kB" of /proc/self/status; 0 if there is none. */
static double status_bytes(const char *key)
{
    FILE *file = fopen("/proc/self/status", "re");
    if (!file)
        return 0;
    double kibibytes = 0;
    char line[256];
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            kibibytes = strtod(line + strlen(key), NULL);
    fclose(file);
    return 1024 * kibibytes;
}

static void tighten(memory_limit *space, memory_limit other)
{
    if (other.limit - other.taken < space->limit - space->taken)
        *space = other;
}

static void tighten_by_resource(memory_limit *space, const char *source, int resource,
                                const char *key, double stack_bytes)
{
    const double limit = resource_limit(resource);
    if (isfinite(limit))
        tighten(space,
                (memory_limit){source, limit, status_bytes(key) + stack_bytes + PROGRAM_BYTES});
}

double memory_limit_available(memory_limit *space, double stack_bytes)
{
    if (!space->source) {
        const double pages = (double)sysconf(_SC_PHYS_PAGES);
        *space = (memory_limit){"the machine's memory",
                                pages > 0 ? pages * (double)sysconf(_SC_PAGESIZE) : INFINITY,
                                PROGRAM_BYTES};
        tighten(space, (memory_limit){"the cgroup's limit", cgroup_memory_limit(), PROGRAM_BYTES});
        tighten_by_resource(space, "the address-space limit (ulimit -v)", RLIMIT_AS,
                            "VmSize:", stack_bytes);
        tighten_by_resource(space, "the data limit (ulimit -d)", RLIMIT_DATA,
                            "VmData:", stack_bytes);
    }
    return space->limit - space->taken;
}

bool memory_limit_is_surely_enough(double need)
{
    return need <= SMALL_NEED_BYTES && !isfinite(memory_limit_address_space());
}

double memory_limit_process_bytes(double need)
{
    /* Reading text, or a few columns of many, may have taken more than the transform will. */
    return fmax(need, status_bytes("VmHWM:")) + PROGRAM_BYTES;
}

typedef struct {
    char text[32];
} byte_figure;

static byte_figure figure_of(double bytes)
{
    static const char *const units[] = {"MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    double amount = bytes / MEBIBYTE;
    for (; amount >= 1024 && unit + 1 < sizeof units / sizeof units[0]; unit++)
        amount /= 1024;
    byte_figure figure;
    snprintf(figure.text, sizeof figure.text, "%.4g %s", amount, units[unit]);
    return figure;
}

exit_status memory_limit_refuse(const memory_limit *space, const char *name, double need)
{
    return FAILURE("%s: not enough memory: the job needs about %s, and %s is %s", name,
                   figure_of(need + space->taken).text, space->source,
                   figure_of(space->limit).text);
}
