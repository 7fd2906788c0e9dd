/* OpenMP loops. */
#include "numeric/parallel.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* Waking a thread takes some tens of microseconds. */
static const double LEAST_NANOSECONDS = 2e5;

/* Enough to even out cores of different speeds, and few enough that neighbours share pages. */
enum { CHUNKS_A_THREAD = 16 };

void parallel_for(size_t count, int threads, parallel_body *body, const void *context)
{
#ifdef _OPENMP
    if (threads > 1 && count > 1) {
        // NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): the pragma reads it
        const size_t chunk = count / (CHUNKS_A_THREAD * (size_t)threads) + 1;
#pragma omp parallel for num_threads(threads) schedule(dynamic, chunk)
        for (size_t i = 0; i < count; i++)
            body(context, i, (size_t)omp_get_thread_num());
        return;
    }
#else
    (void)threads;
#endif
    for (size_t i = 0; i < count; i++)
        body(context, i, 0);
}

int parallel_worth(int threads, double nanoseconds)
{
    /* All or one: libgomp ends and restarts threads whenever the size of a team changes. */
    return nanoseconds >= LEAST_NANOSECONDS ? threads : 1;
}

int parallel_default(void)
{
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}
