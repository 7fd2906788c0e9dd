/* The cache is a list: a plan has some tens of tables. */
#include "method/cache.h"

#include "numeric/memory.h"

#include <string.h>

struct cache_entry {
    cache_key key;
    struct cache_entry *next;
    fftw_plan fft; /* or NULL */
    _Alignas(64) char table[];
};

static struct cache_entry *find(const plan_cache *cache, cache_key key)
{
    for (struct cache_entry *entry = cache->first; entry; entry = entry->next) {
        size_t same = 0;
        while (same < CACHE_KEY_VALUES && entry->key.values[same] == key.values[same])
            same++;
        if (same == CACHE_KEY_VALUES && strcmp(entry->key.kind, key.kind) == 0)
            return entry;
    }
    return NULL;
}

void *cache_find(const plan_cache *cache, cache_key key)
{
    struct cache_entry *entry = find(cache, key);
    return entry ? entry->table : NULL;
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

fftw_plan cache_fft(plan_cache *cache, size_t length, size_t count, size_t stride)
{
    const cache_key key = {"FFTW plan", {(double)length, (double)count, (double)stride}};
    const struct cache_entry *entry = find(cache, key);
    if (entry)
        return entry->fft;
    if (!cache_add(cache, key, 0))
        return NULL;
    cache->first->fft =
        fft_create(&(fft_shape){length, count, stride, 1, stride, 1, FFTW_BACKWARD});
    return cache->first->fft;
}

void cache_empty(plan_cache *cache)
{
    while (cache->first) {
        struct cache_entry *entry = cache->first;
        cache->first = entry->next;
        fft_destroy(entry->fft);
        memory_free(entry);
    }
}
