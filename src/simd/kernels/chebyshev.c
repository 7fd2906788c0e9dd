/* Chebyshev series at a panel's points, and the transpose: moments of weights at those points. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

INLINE vec panel_coordinate(const point_run *x, size_t i, cell_map map)
{
    const vec_dd point = run_point(x, i);
    return mul_add(point.hi - map.origin, splat(map.density.hi), point.lo * map.density.hi);
}

/* Each recurrence waits for its own last step, so only many at once fill the pipes: as many as the
 * registers hold, and a bundle where fewer points are left. */
#define WIDE ((size_t)6)

/* Whether the points from i on start with WIDE registers. They are taken so in pairs, which keeps
 * the bundles that follow on their own boundaries. */
INLINE bool goes_wide(const point_run *x, size_t i)
{
    return i + 2 * WIDE * LANES <= x->count;
}

INLINE void add_some_moments(const point_run *x, size_t i, size_t registers, const double *c,
                             cell_map map, size_t nodes, vec *moments)
{
    vec twice[WIDE], even[WIDE], odd[WIDE]; /* 2y, c T_j and c T_{j+1} */
    UNROLLED (u, registers) {
        const vec y = panel_coordinate(x, i + u * LANES, map);
        twice[u] = y + y;
        even[u] = load_within(c, i + u * LANES, x->count);
        odd[u] = even[u] * y;
    }
    const vec *factors = twice; /* these may wait in memory */
    KEEP_POINTER(factors);
    for (size_t j = 0; j < nodes; j += 2) {
        vec sum = (even[0] + even[1]) + (even[2] + even[3]);
        moments[j] += registers == WIDE ? sum + (even[4] + even[5]) : sum;
        sum = (odd[0] + odd[1]) + (odd[2] + odd[3]);
        moments[j + 1] += registers == WIDE ? sum + (odd[4] + odd[5]) : sum;
        UNROLLED (u, registers) {
            even[u] = mul_add(factors[u], odd[u], -even[u]);
            odd[u] = mul_add(factors[u], even[u], -odd[u]);
        }
    }
}

void KERNEL(add_moments)(const point_run *x, const double *c, cell_map map, size_t nodes,
                         moment_sums *sums)
{
    vec moments[MOST_NODES];
    for (size_t j = 0; j < nodes || j % LANES != 0; j++)
        moments[j] = splat(0.0);

    size_t i = 0;
    while (goes_wide(x, i)) {
        for (size_t half = 0; half < 2; half++, i += WIDE * LANES)
            add_some_moments(x, i, WIDE, c, map, nodes, moments);
    }
    for (; i < x->count; i += BUNDLE_POINTS)
        add_some_moments(x, i, BUNDLE, c, map, nodes, moments);

    for (size_t j = 0; j < nodes; j += LANES) { /* compensated: a panel may hold millions */
        const vec part = lane_sums(moments + j);
        const vec before = load(sums->hi + j);
        const vec after = before + part;
        store(sums->hi + j, after);
        store(sums->lo + j, load(sums->lo + j) + sum_error(before, part, after));
    }
}

/* Clenshaw's recurrence. */
INLINE void add_some_series(const point_run *x, size_t i, size_t registers, const double *series,
                            cell_map map, size_t nodes, double *out)
{
    vec twice[WIDE], odd[WIDE], even[WIDE];
    UNROLLED (u, registers) {
        twice[u] = 2.0 * panel_coordinate(x, i + u * LANES, map);
        odd[u] = splat(series[nodes - 1]);
        even[u] = splat(0.0);
    }
    for (size_t j = nodes - 2; j > 0; j -= 2) {
        const vec *factors = twice; /* these wait in memory */
        KEEP_POINTER(factors);
        UNROLLED (u, registers) {
            even[u] = mul_add(factors[u], odd[u], series[j] - even[u]);
            odd[u] = mul_add(factors[u], even[u], series[j - 1] - odd[u]);
        }
    }
    UNROLLED (u, registers) {
        const size_t k = i + u * LANES;
        const vec value = mul_add(0.5 * twice[u], odd[u], -even[u]) + series[0];
        store_within(out, k, x->count, load_within(out, k, x->count) + value);
    }
}

void KERNEL(add_series)(const point_run *x, const double *series, cell_map map, size_t nodes,
                        double *out)
{
    size_t i = 0;
    while (goes_wide(x, i)) {
        for (size_t half = 0; half < 2; half++, i += WIDE * LANES)
            add_some_series(x, i, WIDE, series, map, nodes, out);
    }
    for (; i < x->count; i += BUNDLE_POINTS)
        add_some_series(x, i, BUNDLE, series, map, nodes, out);
}
