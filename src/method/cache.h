/* The tables that a plan's corners and panels share, each made when first asked for. */
#ifndef HANKEL_METHOD_CACHE_H
#define HANKEL_METHOD_CACHE_H

#include "method/corners/panel_basis.h"
#include "method/long_fft.h"
#include "method/window.h"

/* Starts as all zeros. */
typedef struct {
    panel_basis *bases[MOST_NODES + 1];
    struct kept_window *windows;
    struct kept_fft *ffts;
} plan_cache;

/* Each gives NULL when out of memory. */
const panel_basis *cache_basis(plan_cache *cache, size_t count);
const window *cache_window(plan_cache *cache, window_shape shape);
const long_fft *cache_fft(plan_cache *cache, size_t length, const kernels *simd);

void cache_empty(plan_cache *cache);

#endif
