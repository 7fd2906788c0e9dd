/* Dot products and maxima. */
#include "numeric/kernels/elementary.h"
#include "numeric/kernels/set.h"

/* RUN_STEP running sums whatever the vector's width, which bounds the rounding. */
#define SUMS (RUN_STEP / LANES)

INLINE vec dot(const double *a, const double *b, size_t count)
{
    vec sums[SUMS] = {0};
    size_t i = 0;
    for (; i + RUN_STEP <= count; i += RUN_STEP) {
        UNROLLED (u, SUMS)
            sums[u] = mul_add(load(a + i + u * LANES), load(b + i + u * LANES), sums[u]);
    }
    if (i < count) {
        UNROLLED (u, SUMS) {
            const size_t k = i + u * LANES;
            sums[u] = mul_add(load_within(a, k, count), load_within(b, k, count), sums[u]);
        }
    }
    UNROLLED (level, 4) {
        const size_t half = SUMS >> (level + 1);
        UNROLLED (u, half)
            sums[u] += sums[u + half];
    }
    return sums[0];
}

void KERNEL(dots)(const double *a, const double *b, size_t stride, size_t vectors, size_t count,
                  double *results)
{
    for (size_t first = 0; first < vectors; first += LANES) {
        vec sums[LANES] = {0};
        for (size_t v = 0; v < LANES && first + v < vectors; v++)
            sums[v] = dot(a, b + (first + v) * stride, count);
        store_within(results, first, vectors, lane_sums(sums));
    }
}

double KERNEL(largest)(const double *values, size_t count)
{
    vec most[BUNDLE] = {0};
    vec poison[BUNDLE] = {0}; /* 0 x is NaN unless x is finite */
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        EACH (u) {
            const vec x = load_within(values, i + u * LANES, count);
            const vec size = (vec)((vec_bits)x & (UINT64_MAX >> 1));
            most[u] = SELECT(size > most[u], size, most[u]);
            poison[u] = mul_add(x, splat(0.0), poison[u]);
        }
    }
    double largest = 0.0;
    double all_poison = 0.0;
    EACH (u) {
        UNROLLED (lane, LANES) {
            largest = most[u][lane] > largest ? most[u][lane] : largest;
            all_poison += poison[u][lane];
        }
    }
    return largest + all_poison;
}
