/* A band's cells on their way to and from its FFT, and the products of its modes. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

#define EACH_IN_BLOCK(u) UNROLLED (u, MODE_BLOCK / LANES)

/* LANES complex numbers. */
typedef struct {
    vec re, im;
} parts;

INLINE parts load_pairs(const double *from)
{
    const vec low = load(from);
    const vec high = load(from + LANES);
    return (parts){SHUFFLE(low, high, UNZIP_EVEN), SHUFFLE(low, high, UNZIP_ODD)};
}

INLINE void store_pairs(double *to, vec re, vec im)
{
    store(to, SHUFFLE(re, im, ZIP_LOW));
    store(to + LANES, SHUFFLE(re, im, ZIP_HIGH));
}

INLINE parts turn_at(const double *turns, bool each, size_t i)
{
    return each ? load_pairs(turns + 2 * i) : (parts){splat(turns[0]), splat(turns[1])};
}

void KERNEL(band_lift)(const double *re, const double *im, const double *turns, bool each,
                       size_t count, double *out)
{
    for (size_t i = 0; im && i < count; i += LANES) {
        const parts w = turn_at(turns, each, i);
        const parts x = {load(re + i), load(im + i)};
        store_pairs(out + 2 * i, mul_add(x.re, w.re, -x.im * w.im),
                    mul_add(x.re, w.im, x.im * w.re));
    }
    const vec one = SHUFFLE(splat(turns[0]), splat(turns[1]), EVEN_LANES);
    for (size_t i = 0; !im && i < count; i += LANES) {
        const vec x = load(re + i);
        store(out + 2 * i, SHUFFLE(x, x, ZIP_LOW) * (each ? load(turns + 2 * i) : one));
        store(out + 2 * i + LANES,
              SHUFFLE(x, x, ZIP_HIGH) * (each ? load(turns + 2 * i + LANES) : one));
    }
}

void KERNEL(band_project)(const double *in, const double *turns, bool each, size_t count,
                          double *out)
{
    const vec one = SHUFFLE(splat(turns[0]), splat(turns[1]), EVEN_LANES);
    for (size_t i = 0; i < count; i += LANES) {
        const vec low = load(in + 2 * i) * (each ? load(turns + 2 * i) : one);
        const vec high = load(in + 2 * i + LANES) * (each ? load(turns + 2 * i + LANES) : one);
        store(out + i, SHUFFLE(low, high, UNZIP_EVEN) - SHUFFLE(low, high, UNZIP_ODD));
    }
}

/* The transform is sinh(s) / s, over its value at s = beta. exp(-2s) is far below the aliasing. */
void KERNEL(band_factors)(double beta, double first, double scale, size_t count, double *out)
{
    for (size_t i = 0; i < count; i += LANES) {
        const vec x = (LANE_NUMBERS + (first + (double)(ptrdiff_t)i)) * scale;
        const vec square = mul_add(-x, x, splat(beta * beta));
        const vec fall = x * x / mul_add(square, inverse_root(square), splat(beta)); /* beta - s */
        store(out + i, (1.0 - fall / beta) * exponential(fall));
    }
}

/* Where mode q of a transform lies, in doubles. */
INLINE ptrdiff_t wrapped(ptrdiff_t q, size_t length)
{
    return 2 * (q < 0 ? q + (ptrdiff_t)length : q);
}

void KERNEL(band_split)(const double *in, size_t length, size_t reach, const double *factors,
                        double *zero)
{
    for (ptrdiff_t q = -(ptrdiff_t)reach; q < (ptrdiff_t)reach; q += MODE_BLOCK) {
        EACH_IN_BLOCK(u)
        {
            const parts x = load_pairs(in + wrapped(q, length) + 2 * u * LANES);
            const vec factor = load(factors + q + u * LANES);
            store(zero + 2 * q + u * LANES, x.re * factor);
            store(zero + 2 * q + MODE_BLOCK + u * LANES, x.im * factor);
        }
    }
}

void KERNEL(band_products)(const mode_product *products, size_t count, const double *factors,
                           size_t length, double *out)
{
    const size_t reach = count ? products[0].reach : 0;
    memset(out + 2 * reach, 0, 2 * (length - 2 * reach) * sizeof *out);
    for (ptrdiff_t q = -(ptrdiff_t)reach; q < (ptrdiff_t)reach; q += MODE_BLOCK) {
        const size_t distance = (size_t)(q < 0 ? -1 - q : q);
        parts by_re[MODE_BLOCK / LANES] = {0}; /* the bands times the profiles' real parts */
        parts by_im[MODE_BLOCK / LANES] = {0};
        for (size_t i = 0; i < count && distance < products[i].reach; i++) {
            const double *a = products[i].profile_zero + 2 * q;
            const double *b = products[i].band_zero + 2 * q;
            EACH_IN_BLOCK(u)
            {
                parts x = {load(a + u * LANES), load(a + MODE_BLOCK + u * LANES)};
                parts y = {load(b + u * LANES), load(b + MODE_BLOCK + u * LANES)};
                KEEP_IN_REGISTER(y.re);
                KEEP_IN_REGISTER(y.im);
                KEEP_IN_REGISTER(x.re);
                KEEP_IN_REGISTER(x.im);
                by_re[u] =
                    (parts){mul_add(x.re, y.re, by_re[u].re), mul_add(x.re, y.im, by_re[u].im)};
                by_im[u] =
                    (parts){mul_add(x.im, y.re, by_im[u].re), mul_add(x.im, y.im, by_im[u].im)};
            }
        }
        EACH_IN_BLOCK(u)
        {
            const vec factor = load(factors + q + u * LANES);
            store_pairs(out + wrapped(q, length) + 2 * u * LANES,
                        (by_re[u].re + by_im[u].im) * factor, (by_re[u].im - by_im[u].re) * factor);
        }
    }
}
