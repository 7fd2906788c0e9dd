/* Reading values between their places: even ones under a window, and those of a polynomial. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

void KERNEL(interpolate)(const window *w, const double *cells, const point_run *x, double *values)
{
    const cell_map as_they_are = {0.0, {1.0, 0.0}};
    for (size_t i = 0; i < x->count; i += BUNDLE_POINTS) {
        footprint f;
        find_footprint(w, as_they_are, x, i, 0.0, &f);
        for (size_t first = 0; first < BUNDLE_POINTS; first += LANES) {
            vec sum = splat(0.0);
            for (size_t j = 0; j < w->width; j += LANES) {
                vec under[LANES]; /* first by point, then by cell */
                UNROLLED (p, LANES)
                    under[p] = load_within(cells + f.cell[first + p], j, w->width);
                transpose(under);
                UNROLLED (c, LANES) {
                    if (j + c < w->width)
                        sum = mul_add(under[c], load(f.value[j + c] + first), sum);
                }
            }
            store(values + i + first, sum);
        }
    }
}

void KERNEL(barycentric)(const double *weights, const double *nodes, const double *values,
                         const size_t *firsts, const double *points, size_t count, double *out)
{
    for (size_t i = 0; i < count; i += LANES) {
        vec above[LANES] = {0}, below[LANES] = {0};
        UNROLLED (p, LANES) {
            const size_t point = i + p < count ? i + p : i;
            const double *x = nodes + firsts[point], *f = values + firsts[point];
            const vec width =
                splat(x[BARYCENTRIC_NODES - 1] - x[0]); /* keeps the shares in range */
            for (size_t j = 0; j < BARYCENTRIC_NODES; j += LANES) {
                const vec share = load(weights + j) * width / (splat(points[point]) - load(x + j));
                above[p] = mul_add(share, load(f + j), above[p]);
                below[p] += share;
            }
        }
        store_within(out, i, count, lane_sums(above) / lane_sums(below));
    }
}
