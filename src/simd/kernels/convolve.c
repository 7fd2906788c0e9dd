/* A short filter along a sequence. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

void KERNEL(convolve)(const double *taps, size_t tap_count, const double *in, size_t count,
                      double *out)
{
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec sums[BUNDLE];
        EACH (u)
            sums[u] = splat(0.0);
        for (size_t t = 0; t < tap_count; t++) {
            EACH (u)
                sums[u] = mul_add(splat(taps[t]), load(in + i + t + u * LANES), sums[u]);
        }
        EACH (u)
            store(out + i + u * LANES, load(out + i + u * LANES) + sums[u]);
    }
}
