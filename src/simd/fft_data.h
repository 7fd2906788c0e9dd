/* What the kernels need of a short FFT, which src/method/short_fft.c makes. */
#ifndef HANKEL_SIMD_FFT_DATA_H
#define HANKEL_SIMD_FFT_DATA_H

#include <stddef.h>

enum { MOST_RADIX = 13, COMPLEX_BYTES = 2 * sizeof(double) };

/* One pass of Stockham's FFT over complex numbers. With R = radix, G = groups and W = width,
 *
 *     out[(R g + k) W + i] = exp(2 pi i g k / R G) sum over j < R of
 *                            exp(2 pi i j k / R) in[(G j + g) W + i],
 *
 * for g < G, k < R and i < W. That turns W transforms of length R G into R W of length G. */
typedef struct {
    size_t radix; /* 2, 4, 8, or an odd prime up to MOST_RADIX */
    size_t groups, width;
    const double *twiddles;      /* the first factor, for k > 0, is number (k - 1) G + g */
    double roots[MOST_RADIX][2]; /* of an odd radix: exp(2 pi i j / R) */
} fft_pass;

#endif
