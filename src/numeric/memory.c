/* Aligned arrays, on huge pages when they are large. */
#include "numeric/memory.h"

#include "numeric/call.h"
#include "numeric/parallel.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static pool *current_pool(void)
{
    const call_place *here = call_here();
    return here && here->call ? here->call->scratch : NULL;
}

static pool *lending_pool(void)
{
    pool *scratch = current_pool();
    return scratch && !call_here()->outlives_call ? scratch : NULL;
}

bool memory_will_outlive_call(bool outlives)
{
    call_place *here = call_here();
    const bool before = here && here->outlives_call;
    if (here)
        here->outlives_call = outlives;
    return before;
}

static void *allocate(size_t count, size_t item_size)
{
    /* Half of SIZE_MAX leaves room for rounding up. */
    if (item_size != 0 && count > (SIZE_MAX / 2) / item_size)
        return NULL;
    return pool_allocate(lending_pool(), size_max(count * item_size, 1));
}

void *memory_array(size_t count, size_t item_size)
{
    return call_cancelled() ? NULL : allocate(count, item_size);
}

void *memory_zeroed(size_t count, size_t item_size)
{
    if (!lending_pool()) /* calloc leaves fresh pages untouched */
        return calloc(size_max(count, 1), item_size);
    void *array = allocate(count, item_size);
    return array ? memset(array, 0, count * item_size) : NULL;
}

void memory_free(void *array)
{
    pool_free(current_pool(), array);
}

typedef struct {
    double *values;
    size_t count;
} zero_job;

enum { PAGE_DOUBLES = HUGE_PAGE_BYTES / sizeof(double) };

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
