/* Reading evenly spaced values between their places, under a window. */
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
