/* Chooses the number of threads. */
#include "cli/resources/threads.h"

#include "cli/options/number.h"
#include "cli/resources/memory_limit.h"
#include "hankel.h"
#include "numeric/parallel.h"

#include <ctype.h>
#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Stacks may take this much of a limited address space; the rest is for the work. */
#define MOST_FOR_STACKS 0.125

/* A stack's guard page and the thread's own records, with room to spare. */
#define STACK_OVERHEAD_BYTES 65536.0

static size_t default_count(void)
{
    size_t count = 0;
    /* OMP_NUM_THREADS may be a list, with one count for each level of nesting. */
    const char *text = getenv("OMP_NUM_THREADS");
    if (text && number_count(&text, strchr(text, ',') ? ',' : '\0', &count) && count > 0)
        return count;
    if (number_from_environment("SLURM_CPUS_PER_TASK", &count) && count > 0)
        return count;
    return (size_t)parallel_default();
}

/* OMP_STACKSIZE is a number and one of B, K, M or G; K if there is none. 0 if it is not set. */
static double requested_stack_bytes(void)
{
    static const char units[] = "BKMG";
    const char *text = getenv("OMP_STACKSIZE");
    if (!text)
        return 0;
    char *end = NULL;
    const double number = strtod(text, &end);
    const int letter = toupper((unsigned char)end[strspn(end, " ")]);
    const char *unit = strchr(units, letter ? letter : 'K');
    return unit ? number * pow(1024, (double)(unit - units)) : 0;
}

double threads_stack_bytes(int threads)
{
    size_t usual = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &usual);
        pthread_attr_destroy(&attributes);
    }
    const double requested = requested_stack_bytes();
    return (threads - 1) * ((requested > 0 ? requested : (double)usual) + STACK_OVERHEAD_BYTES);
}

int threads_choose(int requested)
{
    double count = requested ? requested : fmin((double)default_count(), HANKEL_MAX_THREADS);
    const double address_space = memory_limit_address_space();
    if (isfinite(address_space)) {
#ifdef M_ARENA_MAX
        /* Otherwise glibc reserves 64 MiB for each thread that allocates. */
        mallopt(M_ARENA_MAX, 1);
#endif
        count = fmin(count, 1 + floor(MOST_FOR_STACKS * address_space / threads_stack_bytes(2)));
    }
    return (int)count;
}
