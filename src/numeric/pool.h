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

/* The threads of one call may use these three at once. */

/* Lends an idle block of at least `bytes`; NULL if none suits. */
void *pool_lend(pool *p, size_t bytes);

/* Counts a new block as lent. When out of memory, the block stays outside the pool. */
void pool_adopt(pool *p, void *block, size_t bytes);

/* False if the block is not the pool's. */
bool pool_take_back(pool *p, const void *block);

#endif
