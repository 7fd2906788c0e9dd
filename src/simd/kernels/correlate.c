/* The products of spectra that make up a correlation. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

/* With a = (p, q) and b = (r, s), conj(a) b is (p r + q s, p s - q r). The sums of a b and of a
 * times b's mirror image hold those four products, and are combined once. */
void KERNEL(correlate)(const double *a, const double *b, size_t stride, size_t count,
                       size_t doubles, double *sum)
{
    for (size_t i = 0; i < doubles; i += LANES) {
        vec straight = splat(0.0);
        vec crossed = splat(0.0);
        for (size_t s = 0; s < count; s++) {
            const vec x = load(a + s * stride + i);
            const vec y = load(b + s * stride + i);
            straight = mul_add(x, y, straight);
            crossed = mul_add(x, SHUFFLE(y, y, SWAP_NEIGHBOURS), crossed);
        }
        const vec real = straight + SHUFFLE(straight, straight, SWAP_NEIGHBOURS);
        const vec imaginary = crossed - SHUFFLE(crossed, crossed, SWAP_NEIGHBOURS);
        store(sum + i, SHUFFLE(real, imaginary, EVEN_LANES));
    }
}
