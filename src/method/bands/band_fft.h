/* The FFT of a band or a profile: from `length` real cells x_j to the modes
 *
 *     X_q = sum over j of x_j exp(2 pi i (q + 1/4) j / length),    -length / 2 <= q < length / 2,
 *
 * and its transpose. Thanks to the quarter, no mode is the conjugate of another, so that a complex
 * FFT of this length does the work of a real one of twice the length.
 *
 * A long_fft leaves mode q in row q modulo `rows`. All the FFTs of a plan have the same number of
 * rows, so the rows' transforms, the products, and the transforms back can be done one row at a
 * time, in the cache. */
#ifndef HANKEL_METHOD_BANDS_BAND_FFT_H
#define HANKEL_METHOD_BANDS_BAND_FFT_H

#include "method/long_fft.h"
#include "numeric/dd_functions.h"

/* The length in log z that an FFT's cells cover: an octave, and half the pad. */
static inline dd band_fft_period(double pad)
{
    return dd_add_double(DD_LN2, 0.5 * pad);
}

/* The rows for a plan whose bands keep so many modes in all. */
size_t band_fft_rows(double modes);

/* The least number of columns that is allowed, from `least` up. */
size_t band_fft_columns(size_t least);

/* NULL when out of memory. */
const long_fft *band_fft_cached(plan_cache *cache, size_t rows, size_t columns,
                                const kernels *simd);

/* Sets `count` cells from number `first` on; both are multiples of 16. Unless `beyond` is NULL, it
 * has the cells one length further on, which the sum for X_q then includes. */
void band_fft_put(const long_fft *fft, double *data, size_t first, size_t count,
                  const double *cells, const double *beyond);

/* The transpose of that, of which it takes the real part. */
void band_fft_get(const long_fft *fft, const double *data, size_t first, size_t count,
                  double *cells);

#endif
