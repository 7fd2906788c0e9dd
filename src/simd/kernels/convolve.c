/* Filters along a sequence: a short one, and one whose taps fall geometrically. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* So many sums keep two pipelines of multiply-adds full. */
enum { MOST_SUMS = 8 };

/* Taps that are LANES apart meet the same registers of the input, each moved on by one. So each tap
 * needs only one load of it. */
INLINE void add_sums(const double *taps, size_t tap_count, const double *in, size_t count,
                     double *out)
{
    vec sums[MOST_SUMS] = {0};
    for (size_t lane = 0; lane < LANES && lane < tap_count; lane++) {
        vec x[MOST_SUMS];
        UNROLLED (u, count - 1)
            x[u] = load(in + lane + u * LANES);
#pragma GCC unroll 8
        for (size_t t = lane; t < tap_count; t += LANES) {
            x[count - 1] = load(in + t + (count - 1) * LANES);
            UNROLLED (u, count)
                sums[u] = mul_add(splat(taps[t]), x[u], sums[u]);
            UNROLLED (u, count - 1)
                x[u] = x[u + 1];
        }
    }
    UNROLLED (u, count)
        store(out + u * LANES, load(out + u * LANES) + sums[u]);
}

void KERNEL(convolve)(const double *taps, size_t tap_count, const double *in, size_t count,
                      double *out)
{
    size_t i = 0;
    for (; i + MOST_SUMS * LANES <= count; i += MOST_SUMS * LANES)
        add_sums(taps, tap_count, in + i, MOST_SUMS, out + i);
    if (i < count)
        add_sums(taps, tap_count, in + i, BUNDLE, out + i);
}

/* The registers of one group. */
#define PARTS (GEOMETRIC_GROUP / LANES)

/* A total may run over a whole table, so it is compensated. */
void KERNEL(look_back)(const geometric_filter *filter, const double *in, size_t count,
                       double *totals, double *out)
{
    const geometric_filter f = *filter; /* which no store can then change */
    vec sums[PARTS], excess[PARTS] = {0};
    UNROLLED (part, PARTS)
        sums[part] = load(totals + part * LANES);
    for (size_t first = 0; first < count; first += GEOMETRIC_GROUP) {
        vec gains[PARTS] = {0};
        UNROLLED (part, PARTS) {
            vec near = splat(0.0), far = splat(0.0);
            UNROLLED (i, GEOMETRIC_GROUP) {
                const vec sample = splat(in[first + i]);
                gains[part] = mul_add(sample, load(f.into_totals[i] + part * LANES), gains[part]);
                near = mul_add(sample, load(f.taps + GEOMETRIC_GROUP - i + part * LANES), near);
                far = mul_add(splat(sums[i / LANES][i % LANES]),
                              load(f.from_totals[i] + part * LANES), far);
            }
            if (out)
                store(out + first + part * LANES, load(out + first + part * LANES) + (near + far));
        }
        UNROLLED (part, PARTS) {
            const vec before = sums[part];
            const vec change =
                mul_add(-load(f.lost + part * LANES), before, gains[part] - excess[part]);
            const vec after = before + change;
            excess[part] = (after - before) - change;
            sums[part] = after;
        }
    }
    UNROLLED (part, PARTS)
        store(totals + part * LANES, sums[part]);
}
