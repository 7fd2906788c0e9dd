/* Twiddle factors, and their use between the two steps of a long FFT. */
#include "simd/kernels/complex.h"
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* Quarter-turns come off the numerator exactly, before the division rounds. */
void KERNEL(unit_roots)(double first, double step, double denominator, size_t count, double *out)
{
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec angle[BUNDLE], cosine[BUNDLE], sine[BUNDLE];
        vec_bits quarters[BUNDLE];
        EACH (u) {
            const vec top = (LANE_NUMBERS + (double)(ptrdiff_t)(i + u * LANES)) * step + first;
            const vec shifted = top * (2.0 / denominator) + ROUNDER;
            quarters[u] = (vec_bits)shifted;
            angle[u] = (top - (shifted - ROUNDER) * (0.5 * denominator)) / denominator;
        }
        cos_sin_pi(angle, cosine, sine);
        EACH (u) {
            const size_t k = 2 * (i + u * LANES);
            const vec_bits is_odd = -(quarters[u] & 1);
            const vec_bits sign = quarters[u] >> 1 << 63;
            const vec re = (vec)((vec_bits)SELECT(is_odd, -sine[u], cosine[u]) ^ sign);
            const vec im = (vec)((vec_bits)SELECT(is_odd, cosine[u], sine[u]) ^ sign);
            store_within(out, k, 2 * count, SHUFFLE(re, im, ZIP_LOW));
            store_within(out, k + LANES, 2 * count, SHUFFLE(re, im, ZIP_HIGH));
        }
    }
}

void KERNEL(twiddle)(const double *in, size_t pitch, const double *fine, const double *coarse,
                     size_t rows, size_t count, double *out, size_t stride)
{
    for (size_t k = 0; k < rows; k++) {
        const complex_factor factor = factor_of(coarse + 2 * k);
        for (size_t i = 0; i < 2 * count; i += LANES) {
            const vec x = times_factor(load(in + 2 * k * pitch + i), factor);
            store(out + 2 * k * stride + i, complex_product(x, load(fine + 2 * k * count + i)));
        }
    }
}
