/* The scratch memory of a plan that runs often. What one execution frees stays in a pool, and the
 * next takes it from there, so it neither allocates nor faults pages in. Code gets and frees its
 * arrays through numeric/memory.h, and need not know. */
#ifndef HANKEL_NUMERIC_POOL_H
#define HANKEL_NUMERIC_POOL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct pool pool;

/* A plan's pools: one for each of its executions that have run at once. It starts as NULL. */
typedef _Atomic(pool *) pool_list;

/* A pool that is the caller's until pool_release; NULL when out of memory. */
pool *pool_claim(pool_list *list);

/* Blocks that are still lent leave the pool, and are from then on as any from malloc. Takes NULL
 * too. */
void pool_release(pool *p);

void pool_list_destroy(pool_list *list);

/* The threads of one call may use these two at once. */

/* A cache line and a huge page, as on x86-64, and on arm64 with 4 KiB pages. Elsewhere they are
 * merely alignments. */
enum { CACHE_LINE_BYTES = 64, HUGE_PAGE_BYTES = 2 << 20 };

/* A block of 1 to SIZE_MAX / 2 bytes, on a cache line or, if it is large, on huge pages: an idle
 * one if any suits, or else a new one. `p` may be NULL, for a block outside any pool. NULL when out
 * of memory. */
void *pool_allocate(pool *p, size_t bytes);

/* Gives a block back to the pool, or to the C library if it is not the pool's or `p` is NULL. */
void pool_free(pool *p, void *block);

#endif
