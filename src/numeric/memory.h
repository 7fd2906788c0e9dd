/* Aligned arrays, on huge pages when they are large: a page fault costs as much as the arithmetic
 * done on the page. */
#ifndef HANKEL_NUMERIC_MEMORY_H
#define HANKEL_NUMERIC_MEMORY_H

#include <stddef.h>

/* `count` items, uninitialised, on a 64-byte boundary; NULL if that overflows or does not fit.
 * Also NULL in a call that is cancelled, which thus unwinds as one that is out of memory does.
 * Release with free(). */
void *memory_array(size_t count, size_t item_size);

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

#endif
