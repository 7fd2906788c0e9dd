/* Arithmetic on registers of complex numbers, each as its real and imaginary part. */
#ifndef HANKEL_SIMD_KERNELS_COMPLEX_H
#define HANKEL_SIMD_KERNELS_COMPLEX_H

#include "simd/kernels/vec.h"

/* i x is swap_parts(x) times these. */
#define PART_SIGNS SHUFFLE(splat(-1.0), splat(1.0), EVEN_LANES)

INLINE vec swap_parts(vec x)
{
    return SHUFFLE(x, x, SWAP_NEIGHBOURS);
}

/* Each part of a factor, in both lanes of a number; `im` is times PART_SIGNS. */
typedef struct {
    vec re, im;
} complex_factor;

/* One number for the whole register. */
INLINE complex_factor factor_of(const double number[2])
{
    return (complex_factor){splat(number[0]), PART_SIGNS * number[1]};
}

INLINE vec times_factor(vec x, complex_factor factor)
{
    return mul_add(x, factor.re, swap_parts(x) * factor.im);
}

INLINE vec complex_product(vec x, vec y)
{
    return times_factor(
        x, (complex_factor){SHUFFLE(y, y, EVEN_LANES), PART_SIGNS * SHUFFLE(y, y, ODD_LANES)});
}

#endif
