/* The cells that a window covers around each point of a bundle, and its values there. */
#ifndef HANKEL_SIMD_KERNELS_FOOTPRINT_H
#define HANKEL_SIMD_KERNELS_FOOTPRINT_H

#include "simd/kernels/elementary.h"

typedef struct {
    _Alignas(64) double value[MOST_WIDTH][BUNDLE_POINTS];
    _Alignas(64) uint64_t cell[BUNDLE_POINTS]; /* the first one, counted from `first_cell` */
} footprint;

/* The position is split into a cell and a fraction before it is rounded. */
INLINE void find_footprint(const window *w, cell_map map, const point_run *x, size_t i,
                           double first_cell, footprint *f)
{
    const double half = 0.5 * (double)(ptrdiff_t)(w->width - 1);
    vec t[BUNDLE], square[BUNDLE];
    EACH (u) {
        const vec_dd point = run_point(x, i + u * LANES);
        const vec moved = point.hi - map.origin;
        const vec rest = point.lo + sum_error(point.hi, splat(-map.origin), moved);
        const vec_dd position = times((vec_dd){moved, rest}, map.density);
        const vec start = (((position.hi + position.lo) - half) + ROUNDER) - ROUNDER;
        const vec_bits cell = (vec_bits)((start - first_cell) + ROUNDER) & UINT32_MAX;
        memcpy(f->cell + u * LANES, &cell, sizeof cell);
        t[u] = (position.hi - (start + half)) + position.lo;
        square[u] = t[u] * t[u];
    }
    for (size_t j = 0; 2 * j < w->width; j++) {
        vec even[BUNDLE], odd[BUNDLE];
        EACH (u) {
            even[u] = splat(w->even[j][w->terms - 1]);
            odd[u] = splat(w->odd[j][w->terms - 1]);
        }
        for (size_t k = w->terms - 1; k-- > 0;) {
            EACH (u) {
                even[u] = mul_add(even[u], square[u], splat(w->even[j][k]));
                odd[u] = mul_add(odd[u], square[u], splat(w->odd[j][k]));
            }
        }
        EACH (u) {
            store(f->value[j] + u * LANES, mul_add(t[u], odd[u], even[u]));
            store(f->value[w->width - 1 - j] + u * LANES, mul_add(-t[u], odd[u], even[u]));
        }
    }
}

#endif
