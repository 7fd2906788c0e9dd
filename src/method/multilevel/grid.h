/* A corner's even grid and its FFT, X_j = sum over q of x_q exp(2 pi i q j / length).
 *
 * A long one is held as a matrix and done in two steps of FFTW's short transforms, which stay in
 * the cache, plan at once and spread over threads. The result is left transposed. */
#ifndef HANKEL_METHOD_MULTILEVEL_GRID_H
#define HANKEL_METHOD_MULTILEVEL_GRID_H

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
} grid;

/* The least length from `least` up at which FFTW is at its best. */
size_t grid_length(size_t least);

/* NULL when out of memory. */
grid *grid_create(size_t length, const kernels *simd);
void grid_destroy(grid *g);

/* Doubles in one complex grid, and in one thread's scratch for grid_transform. */
size_t grid_doubles(const grid *g);
size_t grid_scratch(const grid *g);

/* Modes are contiguous in stretches of this many, one of which starts at q = 0. */
size_t grid_stretch(const grid *g);

/* Where x_q lies, for -length / 2 <= q < length / 2. */
double *grid_mode(const grid *g, double *data, ptrdiff_t q);

/* How many stretches on each side of q = 0 must be written, if x_q = 0 for |q| > reach. */
size_t grid_stretches(const grid *g, size_t reach);

/* Thread t works at scratch + t scratch_stride. */
void grid_transform(const grid *g, double *data, size_t stretches, int threads, double *scratch,
                    size_t scratch_stride);

/* Record i < count becomes X_j and X_{-j} of one grid, then of another, for j = first + i. Any j
 * will do: X is periodic. The two grids lie in one array, and may be the same. */
void grid_records(const grid *g, const double *const data[2], ptrdiff_t first, size_t count,
                  double *records);

#endif
