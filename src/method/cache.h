/* The tables that the parts of one plan share. Each is made when first asked for,
 * and lasts until the cache is emptied. */
#ifndef HANKEL_METHOD_CACHE_H
#define HANKEL_METHOD_CACHE_H

#include <stddef.h>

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
/* Memory for a new table, which the caller fills. NULL when out of memory. */
void *cache_add(plan_cache *cache, cache_key key, size_t bytes);

/* The cache may then be used again. */
void cache_empty(plan_cache *cache);

#endif
