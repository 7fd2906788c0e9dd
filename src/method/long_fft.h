/* A corner's FFT, from modes q to cells j: X_j = sum over q of x_q exp(2 pi i q j / length).
 *
 * Unless it is short it is held as a matrix and done in two steps of FFTW's short transforms, which
 * stay in the cache, plan at once and spread over threads. The result is left transposed. */
#ifndef HANKEL_METHOD_LONG_FFT_H
#define HANKEL_METHOD_LONG_FFT_H

#include "numeric/fft.h"
#include "simd/kernels.h"

#include <stddef.h>

typedef struct {
    size_t length;
    size_t rows, columns; /* length = rows columns */
    size_t pitch;         /* complex numbers from one row to the next */
    size_t band;          /* columns transformed together */
    fftw_plan down, along;
    double *fine; /* the twiddle factors within a band */
    const kernels *simd;
} long_fft;

/* NULL when out of memory. */
long_fft *long_fft_create(size_t length, const kernels *simd);
void long_fft_destroy(long_fft *fft);

/* Doubles in the data of one transform, and in one thread's scratch for long_fft_transform. */
size_t long_fft_doubles(const long_fft *fft);
size_t long_fft_scratch(const long_fft *fft);

/* Modes are contiguous in stretches of this many, one of which starts at q = 0. */
size_t long_fft_stretch(const long_fft *fft);

/* Where x_q lies, for -length / 2 <= q < length / 2. */
double *long_fft_mode(const long_fft *fft, double *data, ptrdiff_t q);

/* Sets x_q to zero for from <= q < to, if there are any. They lie in one stretch. */
void long_fft_clear(const long_fft *fft, double *data, ptrdiff_t from, ptrdiff_t to);

/* How many stretches on each side of q = 0 must be written, if x_q = 0 for |q| > reach. */
size_t long_fft_stretches(const long_fft *fft, size_t reach);

/* Thread t works at scratch + t scratch_stride. */
void long_fft_transform(const long_fft *fft, double *data, size_t stretches, int threads,
                        double *scratch, size_t scratch_stride);

/* Record i < count becomes X_j and X_{-j} of data[0], then of data[1], for j = first + i. Any j
 * will do: X is periodic. The two lie in one array, and may be the same. */
void long_fft_records(const long_fft *fft, const double *const data[2], ptrdiff_t first,
                      size_t count, double *records);

/* The parts of X_j, for `count` values of j from `first` on, and for more up to a multiple of
 * LONG_FFT_STEP. `first` is such a multiple. */
enum { LONG_FFT_STEP = 8 };
void long_fft_parts(const long_fft *fft, const double *data, ptrdiff_t first, size_t count,
                    double *re, double *im);

#endif
