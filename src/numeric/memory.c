/* Aligned arrays, on huge pages when they are large. */
#include "numeric/memory.h"

#include "numeric/call.h"
#include "numeric/parallel.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* As on x86-64, and on arm64 with 4 KiB pages. Elsewhere they are merely alignments. */
enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

static pool *current_pool(void)
{
    const call_place *here = call_here();
    return here && here->call ? here->call->scratch : NULL;
}

static void *allocate(size_t count, size_t item_size)
{
    /* Half of SIZE_MAX leaves room for the rounding below. */
    if (item_size != 0 && count > (SIZE_MAX / 2) / item_size)
        return NULL;
    const size_t wanted = size_max(count * item_size, 1);
    const size_t alignment = wanted >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    const size_t bytes = (wanted + alignment - 1) & ~(alignment - 1);
    pool *scratch = current_pool();
    void *array = scratch ? pool_lend(scratch, bytes) : NULL;
    if (array)
        return array;
    array = aligned_alloc(alignment, bytes);
#ifdef MADV_HUGEPAGE
    if (array && alignment == HUGE_PAGE)
        (void)madvise(array, bytes, MADV_HUGEPAGE); /* advice only: small pages work too */
#endif
    if (array && scratch)
        pool_adopt(scratch, array, bytes);
    return array;
}

void *memory_array(size_t count, size_t item_size)
{
    return call_cancelled() ? NULL : allocate(count, item_size);
}

void *memory_zeroed(size_t count, size_t item_size)
{
    if (!current_pool()) /* calloc leaves fresh pages untouched */
        return calloc(size_max(count, 1), item_size);
    void *array = allocate(count, item_size);
    return array ? memset(array, 0, count * item_size) : NULL;
}

void memory_free(void *array)
{
    pool *scratch = array ? current_pool() : NULL;
    if (!scratch || !pool_take_back(scratch, array))
        free(array);
}

typedef struct {
    double *values;
    size_t count;
} zero_job;

enum { PAGE_DOUBLES = HUGE_PAGE / sizeof(double) };

static void zero_page(const void *context, size_t page, size_t thread)
{
    (void)thread;
    const zero_job *job = context;
    const size_t first = page * PAGE_DOUBLES;
    memset(job->values + first, 0, size_min(PAGE_DOUBLES, job->count - first) * sizeof(double));
}

void memory_zero(double *values, size_t count, int threads)
{
    zero_job job = {NULL, count};
    job.values = values;
    parallel_for(size_blocks(count, PAGE_DOUBLES), threads, zero_page, &job);
}
