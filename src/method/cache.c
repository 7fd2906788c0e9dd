/* The tables that a plan's corners and panels share. */
#include "method/cache.h"

#include "numeric/memory.h"

#include <stdlib.h>

struct kept_window {
    window item;
    struct kept_window *next;
};

struct kept_fft {
    long_fft *item;
    struct kept_fft *next;
};

const panel_basis *cache_basis(plan_cache *cache, size_t count)
{
    if (!cache->bases[count]) {
        cache->bases[count] = memory_array(1, sizeof(panel_basis));
        if (cache->bases[count])
            panel_basis_init(cache->bases[count], count);
    }
    return cache->bases[count];
}

const window *cache_window(plan_cache *cache, window_shape shape)
{
    for (const struct kept_window *kept = cache->windows; kept; kept = kept->next) {
        if (kept->item.sigma == shape.sigma && kept->item.width == shape.width)
            return &kept->item;
    }
    struct kept_window *kept = malloc(sizeof *kept);
    if (!kept)
        return NULL;
    window_fit(&kept->item, shape);
    kept->next = cache->windows;
    cache->windows = kept;
    return &kept->item;
}

const long_fft *cache_fft(plan_cache *cache, size_t length, const kernels *simd)
{
    for (const struct kept_fft *kept = cache->ffts; kept; kept = kept->next) {
        if (kept->item->length == length)
            return kept->item;
    }
    long_fft *item = long_fft_create(length, simd);
    struct kept_fft *kept = item ? malloc(sizeof *kept) : NULL;
    if (!kept) {
        long_fft_destroy(item);
        return NULL;
    }
    *kept = (struct kept_fft){item, cache->ffts};
    cache->ffts = kept;
    return item;
}

void cache_empty(plan_cache *cache)
{
    for (size_t count = 0; count <= MOST_NODES; count++)
        memory_free(cache->bases[count]);
    while (cache->windows) {
        struct kept_window *kept = cache->windows;
        cache->windows = kept->next;
        memory_free(kept);
    }
    while (cache->ffts) {
        struct kept_fft *kept = cache->ffts;
        cache->ffts = kept->next;
        long_fft_destroy(kept->item);
        memory_free(kept);
    }
}
