/* Passes over a vector on its way to a sum and back. Beside a small stored matrix, they count. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

void KERNEL(scale)(const double *in, const double *by, double factor, size_t count, double *out)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vec x = load_within(in, i, count);
        store_within(out, i, count, (by ? x * load_within(by, i, count) : x) * factor + 0.0);
    }
}

void KERNEL(separate)(const double *pairs, size_t count, double *re, double *im)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vec low = load_within(pairs, 2 * i, 2 * count);
        const vec high = load_within(pairs, 2 * i + LANES, 2 * count);
        store_within(re, i, count, SHUFFLE(low, high, UNZIP_EVEN));
        store_within(im, i, count, SHUFFLE(low, high, UNZIP_ODD));
    }
}

void KERNEL(join)(const double *re, const double *im, double factor, size_t count, double *pairs)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vec x = load_within(re, i, count) * factor + 0.0;
        const vec y = load_within(im, i, count) * factor + 0.0;
        store_within(pairs, 2 * i, 2 * count, SHUFFLE(x, y, ZIP_LOW));
        store_within(pairs, 2 * i + LANES, 2 * count, SHUFFLE(x, y, ZIP_HIGH));
    }
}
