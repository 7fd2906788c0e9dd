/* The cache is a list: a plan has some tens of tables. */
#include "method/cache.h"

#include "numeric/memory.h"

#include <string.h>

struct cache_entry {
    cache_key key;
    struct cache_entry *next;
    _Alignas(64) char table[];
};

void *cache_find(const plan_cache *cache, cache_key key)
{
    for (struct cache_entry *entry = cache->first; entry; entry = entry->next) {
        size_t same = 0;
        while (same < CACHE_KEY_VALUES && entry->key.values[same] == key.values[same])
            same++;
        if (same == CACHE_KEY_VALUES && strcmp(entry->key.kind, key.kind) == 0)
            return entry->table;
    }
    return NULL;
}

void *cache_add(plan_cache *cache, cache_key key, size_t bytes)
{
    struct cache_entry *entry = memory_array(1, sizeof *entry + bytes);
    if (!entry)
        return NULL;
    *entry = (struct cache_entry){.key = key, .next = cache->first};
    cache->first = entry;
    return entry->table;
}

void cache_empty(plan_cache *cache)
{
    while (cache->first) {
        struct cache_entry *entry = cache->first;
        cache->first = entry->next;
        memory_free(entry);
    }
}
