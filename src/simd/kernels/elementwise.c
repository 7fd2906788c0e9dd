/* Passes over a vector on its way to a sum and back. Beside a small stored matrix, they count. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

void KERNEL(scale)(const double *in, const double *by, double factor, size_t count, double *out)
{
    size_t i = 0;
#pragma GCC unroll 2
    for (; i + LANES <= count; i += LANES)
        store(out + i, (by ? load(in + i) * load(by + i) : load(in + i)) * factor + 0.0);
    for (; i < count; i++)
        out[i] = (by ? in[i] * by[i] : in[i]) * factor + 0.0;
}

void KERNEL(divide)(const double *in, const double *by, size_t count, double *out)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(out + i, load(in + i) / load(by + i));
    for (; i < count; i++)
        out[i] = in[i] / by[i];
}

void KERNEL(difference_twice)(double *g, size_t count)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(g + i, 0.5 * load(g + i + 1) - 0.25 * (load(g + i) + load(g + i + 2)));
    for (; i < count; i++)
        g[i] = 0.5 * g[i + 1] - 0.25 * (g[i] + g[i + 2]);
}

void KERNEL(separate)(const double *pairs, size_t count, double *re, double *im)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec low = load(pairs + 2 * i);
        const vec high = load(pairs + 2 * i + LANES);
        store(re + i, SHUFFLE(low, high, UNZIP_EVEN));
        store(im + i, SHUFFLE(low, high, UNZIP_ODD));
    }
    for (; i < count; i++) {
        re[i] = pairs[2 * i];
        im[i] = pairs[2 * i + 1];
    }
}

void KERNEL(join)(const double *re, const double *im, double factor, size_t count, double *pairs)
{
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        const vec x = load(re + i) * factor + 0.0;
        const vec y = load(im + i) * factor + 0.0;
        store(pairs + 2 * i, SHUFFLE(x, y, ZIP_LOW));
        store(pairs + 2 * i + LANES, SHUFFLE(x, y, ZIP_HIGH));
    }
    for (; i < count; i++) {
        pairs[2 * i] = re[i] * factor + 0.0;
        pairs[2 * i + 1] = im[i] * factor + 0.0;
    }
}
