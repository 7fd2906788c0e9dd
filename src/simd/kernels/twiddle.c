/* The twiddle factors between the two steps of a long FFT. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

void KERNEL(unit_roots)(double first, double step, double denominator, size_t count, double *out)
{
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec angle[BUNDLE], cosine[BUNDLE], sine[BUNDLE], sign[BUNDLE];
        EACH (u) { /* half-turns come off the numerator exactly, before the division rounds */
            const vec top = (LANE_NUMBERS + (double)(ptrdiff_t)(i + u * LANES)) * step + first;
            const vec whole = nearest(top / denominator);
            angle[u] = (top - whole * denominator) / denominator;
            sign[u] = SELECT(whole == 1.0, splat(-1.0), splat(1.0));
        }
        cos_sin_pi(angle, cosine, sine);
        EACH (u) {
            const size_t k = 2 * (i + u * LANES);
            const vec re = sign[u] * cosine[u];
            const vec im = sign[u] * sine[u];
            store_within(out, k, 2 * count, SHUFFLE(re, im, ZIP_LOW));
            store_within(out, k + LANES, 2 * count, SHUFFLE(re, im, ZIP_HIGH));
        }
    }
}

/* a (re + i im), where `signed_im` alternates -im, im. */
INLINE vec complex_product(vec a, vec re, vec signed_im)
{
    return mul_add(a, re, SHUFFLE(a, a, SWAP_NEIGHBOURS) * signed_im);
}

void KERNEL(twiddle)(const double *in, size_t pitch, const double *fine, const double *coarse,
                     size_t rows, size_t count, double *out, size_t stride)
{
    const vec signs = SHUFFLE(splat(-1.0), splat(1.0), EVEN_LANES);
    for (size_t k = 0; k < rows; k++) {
        const vec re = splat(coarse[2 * k]);
        const vec im = signs * coarse[2 * k + 1];
        for (size_t i = 0; i < 2 * count; i += LANES) {
            const vec w = load(fine + 2 * k * count + i);
            const vec x = complex_product(load(in + 2 * k * pitch + i), re, im);
            store(out + 2 * k * stride + i,
                  complex_product(x, SHUFFLE(w, w, EVEN_LANES), signs * SHUFFLE(w, w, ODD_LANES)));
        }
    }
}
