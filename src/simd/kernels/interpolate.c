/* Reading evenly spaced values between their places, under a window. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

/* Four sums at a time hide the latency of their additions. */
enum { TOGETHER = 4 };

void KERNEL(interpolate)(const window *w, const double *cells, const point_run *x, double *values)
{
    const cell_map as_they_are = {0.0, {1.0, 0.0}};
    for (size_t i = 0; i < x->count; i += BUNDLE_POINTS) {
        footprint f;
        find_footprint(w, as_they_are, x, i, 0.0, &f);
        for (size_t first = 0; first < BUNDLE_POINTS; first += TOGETHER) {
            double sums[TOGETHER] = {0.0};
            for (size_t j = 0; j < w->width; j++) {
                UNROLLED (p, TOGETHER)
                    sums[p] += f.value[j][first + p] * cells[f.cell[first + p] + j];
            }
            memcpy(values + i + first, sums, sizeof sums);
        }
    }
}
