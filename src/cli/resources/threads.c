/* Chooses the number of threads. */

#include "cli/options/number.h"
#include "cli/resources/resources.h"
#include "hankel.h"
#include "numeric/parallel.h"
#include "numeric/processors.h"
#include "numeric/team.h"

#include <math.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Stacks may take this much of a limited address space; the rest is for the work. */
#define MOST_FOR_STACKS 0.125

/* Each thread but the first takes a stack and its guard page, which is 64 KiB at most. */
#define HELPER_BYTES ((double)TEAM_STACK_BYTES + 64 * KIBIBYTE)

/* The library's default heeds OMP_NUM_THREADS, then the affinity and the CPU quota. Slurm's count
 * goes between those. */
static size_t default_count(void)
{
    size_t granted = 0;
    if (processors_requested() == 0 && number_from_environment("SLURM_CPUS_PER_TASK", &granted) &&
        granted > 0)
        return granted;
    return (size_t)parallel_default();
}

/* One team at a time has threads: a batch's workers ask the library for one thread each. */
double threads_stack_bytes(int threads)
{
    return (threads - 1) * HELPER_BYTES;
}

int threads_choose(int requested)
{
    double count = requested ? requested : fmin((double)default_count(), HANKEL_MAX_THREADS);
    const double address_space = memory_limit_address_space();
    if (isfinite(address_space)) {
#ifdef __GLIBC__
        /* Otherwise it reserves 64 MiB for each thread that allocates. */
        mallopt(M_ARENA_MAX, 1);
#endif
        const double helpers = MOST_FOR_STACKS * address_space / HELPER_BYTES;
        count = fmin(count, 1 + floor(helpers));
    }
    return (int)count;
}
