/* The steps of a correlation by FFTs: the products of spectra, and the pass that real data need. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* With a = (p, q) and b = (r, s), conj(a) b is (p r + q s, p s - q r). The sums of a b and of a
 * times b's mirror image hold those four products, and are combined once. */
INLINE void correlate_registers(const double *a, const double *b, size_t stride, size_t count,
                                size_t registers, double *sum)
{
    vec straight[BUNDLE] = {0}, crossed[BUNDLE] = {0};
    for (size_t s = 0; s < count; s++) {
        UNROLLED (u, registers) {
            vec x = load(a + s * stride + u * LANES), y = load(b + s * stride + u * LANES);
            KEEP_IN_REGISTER(x);
            KEEP_IN_REGISTER(y);
            straight[u] = mul_add(x, y, straight[u]);
            crossed[u] = mul_add(x, SHUFFLE(y, y, SWAP_NEIGHBOURS), crossed[u]);
        }
    }
    UNROLLED (u, registers) {
        const vec real = straight[u] + SHUFFLE(straight[u], straight[u], SWAP_NEIGHBOURS);
        const vec imaginary = crossed[u] - SHUFFLE(crossed[u], crossed[u], SWAP_NEIGHBOURS);
        store(sum + u * LANES, SHUFFLE(real, imaginary, EVEN_LANES));
    }
}

void KERNEL(correlate)(const double *a, const double *b, size_t stride, size_t count,
                       size_t doubles, double *sum)
{
    size_t i = 0;
    for (; i + BUNDLE_POINTS <= doubles; i += BUNDLE_POINTS)
        correlate_registers(a + i, b + i, stride, count, BUNDLE, sum + i);
    for (; i < doubles; i += LANES)
        correlate_registers(a + i, b + i, stride, count, 1, sum + i);
}

void KERNEL(mirror)(const double *z, const double *turns, bool swaps, size_t doubles, double *out)
{
    const vec conjugating = SHUFFLE(splat(1.0), splat(-1.0), EVEN_LANES);
    const double sign = swaps ? -0.5 : 0.5;
    for (size_t i = 0; i < doubles; i += LANES) {
        const vec own = load(z + i), far = load(z + doubles + 2 - LANES - i), w = load(turns + i);
        vec image = far;
        UNROLLED (lane, LANES)
            image[lane] = far[(LANES - 2 - lane / 2 * 2) + lane % 2];
        image *= conjugating;
        const vec change = sign * (image - own);
        /* i w times that is (-Im w) change + (Re w) i change. */
        const vec turned = SHUFFLE(change, change, SWAP_NEIGHBOURS) * conjugating;
        store(out + i, 0.5 * (own + image) - mul_add(SHUFFLE(w, w, ODD_LANES), change,
                                                     SHUFFLE(w, w, EVEN_LANES) * turned));
    }
}
