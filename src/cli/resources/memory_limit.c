/* Compares the address-space limit, the cgroup's limit and the machine's memory. What other
 * processes hold is left out: it changes by the second, and a refusal should be repeatable. */
#include "cli/resources/resources.h"

#include "api/front.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Resident code and libraries (under 8 MiB), and the buffers that format output. */
#define PROGRAM_BYTES (16 * MEBIBYTE)

/* No cgroup or machine that can start the program is short of this much more. */
#define SMALL_NEED_BYTES (8 * MEBIBYTE)

enum { STATUS_LINE_BYTES = 256 }; /* the lines that we want are under 30 */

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

/* The line "KEY N kB" of /proc/self/status; 0 if there is none, as outside Linux. */
static double status_bytes(const char *key)
{
    FILE *file = fopen("/proc/self/status", "re");
    if (!file)
        return 0;
    double kibibytes = 0;
    char line[STATUS_LINE_BYTES];
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0)
            kibibytes = strtod(line + strlen(key), NULL);
    fclose(file);
    return KIBIBYTE * kibibytes;
}

/* The most memory that the process has held so far. */
static double peak_bytes(void)
{
#ifdef __APPLE__
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss : 0;
#else
    return status_bytes(
        "VmHWM:"); /* Linux's getrusage would count the parent's, from before exec */
#endif
}

static void tighten_by_resource(memory_limit *tightest, const char *source, int resource,
                                const char *key, double stack_bytes)
{
    const double limit = resource_limit(resource);
    const double taken = isfinite(limit) ? status_bytes(key) + stack_bytes + PROGRAM_BYTES : 0;
    if (limit - taken < tightest->limit - tightest->taken)
        *tightest = (memory_limit){source, limit, taken};
}

double memory_limit_available(memory_limit *tightest, double stack_bytes)
{
    if (!tightest->source) {
        bool is_cgroup = false;
        const double bytes = front_machine_memory(&is_cgroup);
        *tightest = (memory_limit){is_cgroup ? "the cgroup's limit" : "the machine's memory", bytes,
                                   PROGRAM_BYTES};
        tighten_by_resource(tightest, "the address-space limit (ulimit -v)", RLIMIT_AS,
                            "VmSize:", stack_bytes);
        tighten_by_resource(tightest, "the data limit (ulimit -d)", RLIMIT_DATA,
                            "VmData:", stack_bytes);
    }
    return tightest->limit - tightest->taken;
}

bool memory_limit_is_surely_enough(double need)
{
    return need <= SMALL_NEED_BYTES && !isfinite(memory_limit_address_space());
}

double memory_limit_process_bytes(double need)
{
    /* Reading text, or a few columns of many, may have taken more than the transform will. */
    return fmax(need, peak_bytes()) + PROGRAM_BYTES;
}

exit_status memory_limit_refuse(const memory_limit *tightest, const char *name, double need)
{
    return FAILURE("%s: not enough memory: the job needs about %s, and %s is %s", name,
                   io_size_text_of(need + tightest->taken).text, tightest->source,
                   io_size_text_of(tightest->limit).text);
}
