/* The passes of a short FFT. A register holds complex numbers, each as its real and imaginary part.
 */
#include "simd/kernels/complex.h"
#include "simd/kernels/set.h"

/* ---- Butterflies: each replaces x by its discrete Fourier transform */

INLINE void butterfly_2(vec *a, vec *b)
{
    const vec sum = *a + *b;
    *b = *a - *b;
    *a = sum;
}

/* As butterfly_2, of a and i b. */
INLINE void turned_butterfly_2(vec *a, vec *b)
{
    const vec swapped = swap_parts(*b);
    *b = mul_add(swapped, -PART_SIGNS, *a);
    *a = mul_add(swapped, PART_SIGNS, *a);
}

INLINE void butterfly_4(vec x[4])
{
    butterfly_2(x, x + 2);
    butterfly_2(x + 1, x + 3);
    butterfly_2(x, x + 1);
    turned_butterfly_2(x + 2, x + 3);
    const vec second = x[1];
    x[1] = x[2];
    x[2] = second;
}

INLINE void butterfly_8(vec x[8])
{
    vec even[4] = {x[0], x[2], x[4], x[6]};
    vec odd[4] = {x[1], x[3], x[5], x[7]};
    butterfly_4(even);
    butterfly_4(odd);
    butterfly_2(even, odd);
    turned_butterfly_2(even + 2, odd + 2);
    UNROLLED (k, 4) {
        if (k % 2 == 0) {
            x[k] = even[k];
            x[k + 4] = odd[k];
        } else { /* exp(2 pi i k / 8) is (i + 1) / sqrt 2 or (i - 1) / sqrt 2 */
            const vec turned = mul_add(swap_parts(odd[k]), PART_SIGNS, k == 1 ? odd[k] : -odd[k]);
            x[k] = mul_add(turned, splat(M_SQRT1_2), even[k]);
            x[k + 4] = mul_add(turned, splat(-M_SQRT1_2), even[k]);
        }
    }
}

/* Items j and radix - j meet the same cosines, and opposite sines. */
INLINE void odd_butterfly(const fft_pass *pass, size_t radix, vec *x)
{
    const size_t half = radix / 2;
    const vec first = x[0];
    vec sums[MOST_RADIX / 2], differences[MOST_RADIX / 2];
    UNROLLED (j, half) {
        sums[j] = x[j + 1] + x[radix - 1 - j];
        differences[j] = x[j + 1] - x[radix - 1 - j];
        x[0] += sums[j];
    }
    UNROLLED (k, half) {
        vec even = first;
        vec odd = splat(0.0);
        UNROLLED (j, half) {
            const double *root = pass->roots[(j + 1) * (k + 1) % radix];
            even = mul_add(sums[j], splat(root[0]), even);
            odd = mul_add(differences[j], splat(root[1]), odd);
        }
        turned_butterfly_2(&even, &odd);
        x[k + 1] = even;
        x[radix - 1 - k] = odd;
    }
}

/* Of `doubles` doubles from each of `radix` places, or a whole register if there are more. */
INLINE void load_and_transform(const fft_pass *pass, size_t radix, const double *in, size_t step,
                               size_t doubles, vec *x)
{
    UNROLLED (j, radix)
        x[j] = load_within(in + j * step, 0, doubles);
    if (radix == 2)
        butterfly_2(x, x + 1);
    else if (radix == 4)
        butterfly_4(x);
    else if (radix == 8)
        butterfly_8(x);
    else
        odd_butterfly(pass, radix, x);
}

/* ---- Passes */

/* For a width of 1: a register holds several groups from `g` on, whose results lie apart. */
INLINE void across_groups(const fft_pass *pass, size_t radix, size_t g, const double *in,
                          double *out)
{
    const size_t step = 2 * pass->groups;
    vec x[MOST_RADIX];
    load_and_transform(pass, radix, in + 2 * g, step, LANES, x);
    UNROLLED (k, radix - 1)
        x[k + 1] = complex_product(x[k + 1], load(pass->twiddles + 2 * g + k * step));
    UNROLLED (i, LANES / 2) {
        UNROLLED (k, radix)
            memcpy(out + 2 * (radix * (g + i) + k), (double *)(x + k) + 2 * i, COMPLEX_BYTES);
    }
}

/* A register holds numbers of one group, which share their `factors`. NULL stands for ones. */
INLINE void within_group(const fft_pass *pass, size_t radix, const complex_factor *factors,
                         size_t doubles, const double *in, double *out)
{
    const size_t width = 2 * pass->width;
    vec x[MOST_RADIX];
    load_and_transform(pass, radix, in, pass->groups * width, doubles, x);
    UNROLLED (k, radix)
        store_within(out + k * width, 0, doubles,
                     factors && k > 0 ? times_factor(x[k], factors[k - 1]) : x[k]);
}

INLINE void run_group(const fft_pass *pass, size_t radix, const complex_factor *factors,
                      const double *in, double *out)
{
    const size_t width = 2 * pass->width;
    size_t i = 0;
    for (; i + LANES <= width; i += LANES)
        within_group(pass, radix, factors, LANES, in + i, out + i);
    if (i < width)
        within_group(pass, radix, factors, width % LANES, in + i, out + i);
}

INLINE void run_pass(const fft_pass *pass, size_t radix, const double *in, double *out)
{
    const size_t groups = pass->groups;
    const size_t width = 2 * pass->width;
    size_t g = 0;
    if (radix % 2 == 0 && pass->width == 1) {
        for (; g + LANES / 2 <= groups; g += LANES / 2)
            across_groups(pass, radix, g, in, out);
    }
    if (groups == 1 && g == 0) {
        run_group(pass, radix, NULL, in, out);
        return;
    }
    for (; g < groups; g++) {
        complex_factor factors[MOST_RADIX - 1];
        UNROLLED (k, radix - 1)
            factors[k] = factor_of(pass->twiddles + 2 * (k * groups + g));
        run_group(pass, radix, factors, in + g * width, out + radix * g * width);
    }
}

/* With the radix a constant, a butterfly stays in registers. */
#define RADIX_CASE(radix)                                                                          \
    case radix:                                                                                    \
        run_pass(&own, radix, in, out);                                                            \
        break

void KERNEL(run_fft_pass)(const fft_pass *pass, const double *in, double *out)
{
    const fft_pass own = *pass; /* which no store can change */
    switch (own.radix) {
        RADIX_CASE(2);
        RADIX_CASE(3);
        RADIX_CASE(4);
        RADIX_CASE(5);
        RADIX_CASE(7);
        RADIX_CASE(8);
        RADIX_CASE(11);
        RADIX_CASE(13);
    default:
        break;
    }
}
