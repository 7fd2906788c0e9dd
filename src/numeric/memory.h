/* Aligned arrays, on huge pages when they are large: a page fault costs as much as the arithmetic
 * done on the page. */
#ifndef HANKEL_NUMERIC_MEMORY_H
#define HANKEL_NUMERIC_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* `count` items, uninitialised, on a 64-byte boundary; NULL if that overflows or does not fit.
 * Also NULL in a call that is cancelled, which thus unwinds as one that is out of memory does.
 * In an execution of a plan that runs often, it comes from the plan's pool (numeric/pool.h). */
void *memory_array(size_t count, size_t item_size);

/* As calloc, and from the pool too. */
void *memory_zeroed(size_t count, size_t item_size);

/* Sets whether what this thread allocates, and its loops, is to outlive the call, as the parts of a
 * plan that are made on first use do; and returns the setting before. Such memory is not taken from
 * the pool, or the next execution would miss it. */
bool memory_will_outlive_call(bool outlives);

/* Frees what these or malloc gave. Inside a call of the library free() must not be used, because
 * the pool has to know. */
void memory_free(void *array);

static inline double *memory_doubles(size_t count)
{
    return memory_array(count, sizeof(double));
}

/* Sets doubles to zero. On fresh memory the threads share the page faults. */
void memory_zero(double *values, size_t count, int threads);

static inline size_t size_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* How many blocks of `block` hold `count`. */
static inline size_t size_blocks(size_t count, size_t block)
{
    return (count + block - 1) / block;
}

/* How many of `vectors` to take at a time when each needs `length` doubles of scratch. 64 MB hold
 * enough of them to share the cost of the Bessel values wherever that matters. */
static inline size_t memory_group(size_t vectors, size_t length)
{
    return size_max(1, size_min(vectors, ((size_t)1 << 23) / size_max(1, length)));
}

#endif
