/* A folded corner's results on their way from the FFT. What a row needs is made apart from its use,
 * so that vectors share it, and a plan can store it. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

#define SQRT_2_OVER_PI 0x1.9884533d43651p-1

void KERNEL(place_rows)(const window *w, const row_rule *rule, const point_run *r, size_t first,
                        size_t count, row_table table)
{
    footprint f;
    UNROLLED (j, LANES) { /* the window's padding is among these */
        EACH (u)
            store(f.value[table.width - 1 - j] + u * LANES, splat(0.0));
    }
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        find_footprint(w, (cell_map){0.0, rule->density}, r, first + i, rule->first_cell, &f);
        memcpy((uint64_t *)table.cell + i, f.cell, sizeof f.cell);
        for (size_t j = 0; j < table.width; j += LANES) {
            EACH (u) {
                vec under[LANES]; /* first by cell, then by row */
                UNROLLED (c, LANES)
                    under[c] = load(f.value[j + c] + u * LANES);
                transpose(under);
                UNROLLED (p, LANES)
                    store(table.window + (i + u * LANES + p) * table.width + j, under[p]);
            }
        }

        vec angle[BUNDLE], size[BUNDLE], cosine[BUNDLE], sine[BUNDLE];
        EACH (u) {
            const vec_dd point = run_point(r, first + i + u * LANES);
            angle[u] = reduce_turns(times(point, rule->centre)) + rule->turn;
            size[u] = SQRT_2_OVER_PI * inverse_root(point.hi);
        }
        cos_sin_pi(angle, cosine, sine);
        EACH (u) {
            store(table.re + i + u * LANES, size[u] * cosine[u]);
            store(table.im + i + u * LANES, -size[u] * sine[u]);
        }
    }
}

/* LANES rows from `first` on, of which `count` exist. */
INLINE vec read_some(row_table t, size_t first, size_t count, const double *cells,
                     size_t first_cell, size_t plane)
{
    const double *from[LANES];
    vec re[LANES] = {0};
    vec im[LANES] = {0};
    UNROLLED (p, LANES) {
        uint64_t cell;
        memcpy(&cell, (uint64_t *)t.cell + first + (p < count ? p : 0), sizeof cell);
        from[p] = cells + (cell - first_cell);
    }
    for (size_t j = 0; j < t.width; j += LANES) {
        UNROLLED (p, LANES) {
            vec under = load(t.window + (first + p) * t.width + j);
            KEEP_IN_REGISTER(under);
            re[p] = mul_add(under, load(from[p] + j), re[p]);
            im[p] = mul_add(under, load(from[p] + plane + j), im[p]);
        }
    }
    return mul_add(lane_sums(re), load(t.re + first), lane_sums(im) * load(t.im + first));
}

void KERNEL(read_rows)(row_table table, size_t count, size_t first_cell, size_t plane, vector_set v)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (size_t n = 0; n < v.count; n++) {
            double *out = v.out + n * v.out_stride + i;
            store(out, load(out) +
                           read_some(table, i, LANES, v.in + n * v.in_stride, first_cell, plane));
        }
    }
    for (size_t n = 0; i < count && n < v.count; n++) {
        double *out = v.out + n * v.out_stride + i;
        const vec part = read_some(table, i, count - i, v.in + n * v.in_stride, first_cell, plane);
        store_first(out, count - i, load_first(out, count - i) + part);
    }
}
