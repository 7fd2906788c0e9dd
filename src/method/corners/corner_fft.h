/* How a corner writes its modes x_q to a long FFT, and reads its cells
 * X_j = sum over q of x_q exp(2 pi i q j / length) from the transposed layout that results. */
#ifndef HANKEL_METHOD_CORNERS_CORNER_FFT_H
#define HANKEL_METHOD_CORNERS_CORNER_FFT_H

#include "method/long_fft.h"

/* Modes are contiguous in stretches of this many, one of which starts at q = 0. */
size_t corner_fft_stretch(const long_fft *fft);

/* Where x_q lies, for -length / 2 <= q < length / 2. */
double *corner_fft_mode(const long_fft *fft, double *data, ptrdiff_t q);

/* Sets x_q to zero for from <= q < to, if there are any. They lie in one stretch. */
void corner_fft_clear(const long_fft *fft, double *data, ptrdiff_t from, ptrdiff_t to);

/* How many stretches on each side of q = 0 must be written, if x_q = 0 for |q| > reach. */
size_t corner_fft_stretches(const long_fft *fft, size_t reach);

/* Both steps, in place, with that many stretches written on each side. */
void corner_fft_transform(const long_fft *fft, double *data, size_t stretches,
                          thread_scratch scratch);

/* Record i < count becomes X_j and X_{-j} of data[0], then of data[1], for j = first + i. Any j
 * will do: X is periodic. The two lie in one array, and may be the same. */
void corner_fft_records(const long_fft *fft, const double *const data[2], ptrdiff_t first,
                        size_t count, double *records);

/* The parts of X_j, for `count` values of j from `first` on, and for more up to a multiple of
 * CELL_STEP. `first` is such a multiple. */
enum { CELL_STEP = 8 };
void corner_fft_parts(const long_fft *fft, const double *data, ptrdiff_t first, size_t count,
                      double *re, double *im);

#endif
