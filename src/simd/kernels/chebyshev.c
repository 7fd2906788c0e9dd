/* Chebyshev series at a panel's points, and the transpose: moments of weights at those points. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

INLINE vec panel_coordinate(const point_run *x, size_t i, cell_map map)
{
    const vec_dd point = run_point(x, i);
    return mul_add(point.hi - map.origin, splat(map.density.hi), point.lo * map.density.hi);
}

void KERNEL(add_moments)(const point_run *x, const double *c, cell_map map, size_t nodes,
                         moment_sums *sums)
{
    vec moments[MOST_NODES];
    for (size_t j = 0; j < nodes || j % LANES != 0; j++)
        moments[j] = splat(0.0);

    for (size_t i = 0; i < x->count; i += BUNDLE_POINTS) {
        vec twice[BUNDLE], even[BUNDLE], odd[BUNDLE]; /* 2y, c T_j and c T_{j+1} */
        EACH (u) {
            const vec y = panel_coordinate(x, i + u * LANES, map);
            twice[u] = y + y;
            even[u] = load_within(c, i + u * LANES, x->count);
            odd[u] = even[u] * y;
        }
        for (size_t j = 0; j < nodes; j += 2) {
            moments[j] += (even[0] + even[1]) + (even[2] + even[3]);
            moments[j + 1] += (odd[0] + odd[1]) + (odd[2] + odd[3]);
            EACH (u) {
                even[u] = mul_add(twice[u], odd[u], -even[u]);
                odd[u] = mul_add(twice[u], even[u], -odd[u]);
            }
        }
    }

    for (size_t j = 0; j < nodes; j += LANES) { /* compensated: a panel may hold millions */
        const vec part = lane_sums(moments + j);
        const vec before = load(sums->hi + j);
        const vec after = before + part;
        store(sums->hi + j, after);
        store(sums->lo + j, load(sums->lo + j) + sum_error(before, part, after));
    }
}

/* Clenshaw's recurrence. */
void KERNEL(add_series)(const point_run *x, const double *series, cell_map map, size_t nodes,
                        double *out)
{
    for (size_t i = 0; i < x->count; i += BUNDLE_POINTS) {
        vec twice[BUNDLE], odd[BUNDLE], even[BUNDLE];
        EACH (u) {
            twice[u] = 2.0 * panel_coordinate(x, i + u * LANES, map);
            odd[u] = splat(series[nodes - 1]);
            even[u] = splat(0.0);
        }
        for (size_t j = nodes - 2; j > 0; j -= 2) {
            EACH (u) {
                even[u] = mul_add(twice[u], odd[u], series[j] - even[u]);
                odd[u] = mul_add(twice[u], even[u], series[j - 1] - odd[u]);
            }
        }
        EACH (u) {
            const size_t k = i + u * LANES;
            const vec value = mul_add(0.5 * twice[u], odd[u], -even[u]) + series[0];
            store_within(out, k, x->count, load_within(out, k, x->count) + value);
        }
    }
}
