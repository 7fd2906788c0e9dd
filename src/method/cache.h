/* The tables and FFTW plans that the parts of one plan share. Each is made when first asked for,
 * and lasts until the cache is emptied. */
#ifndef HANKEL_METHOD_CACHE_H
#define HANKEL_METHOD_CACHE_H

#include "numeric/fft.h"

/* A zeroed one is empty. */
typedef struct {
    struct cache_entry *first;
} plan_cache;

/* Names a table: what kind it is, and the numbers that it is made from. */
enum { CACHE_KEY_VALUES = 5 };
typedef struct {
    const char *kind;
    double values[CACHE_KEY_VALUES];
} cache_key;

/* The table with this key; NULL if there is none yet. */
void *cache_find(const plan_cache *cache, cache_key key);
/* Memory for a new table, which the caller fills. NULL when out of memory, as is the next. */
void *cache_add(plan_cache *cache, cache_key key, size_t bytes);
/* A plan for `count` backward transforms of interleaved data, whose items are `stride` apart. */
fftw_plan cache_fft(plan_cache *cache, size_t length, size_t count, size_t stride);

/* The cache may then be used again. */
void cache_empty(plan_cache *cache);

#endif
