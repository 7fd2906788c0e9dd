/* The forward FFT of the chirp-z transform. FFTW cannot be interrupted, and takes seconds over tens
 * of millions of points, so a long FFT is made of short ones. */
#ifndef HANKEL_METHOD_TOWNSEND_FOURIER_H
#define HANKEL_METHOD_TOWNSEND_FOURIER_H

#include "numeric/fft.h"
#include "simd/kernels.h"

#include <stdbool.h>
#include <stddef.h>

/* Up to this length one transform of FFTW's is faster, and takes a few milliseconds. */
enum { TOWNSEND_WHOLE_FFT = 1 << 18 };

typedef struct {
    size_t length;
    size_t first_length; /* of the first step's transforms; `length` if there is no second */
    fftw_plan first, second;
    const kernels *simd;
} townsend_fourier;

/* The length is 2^i or 3 2^i. False when out of memory. Destroy it either way. */
bool townsend_fourier_create(townsend_fourier *f, size_t length);
void townsend_fourier_destroy(townsend_fourier *f);

/* The doubles of scratch that a transform needs. */
size_t townsend_fourier_scratch(size_t length);

/* The three arrays start on 64-byte boundaries, and `in` is preserved. In a call that is cancelled
 * it stops short. */
void townsend_fourier_run(const townsend_fourier *f, double *in, double *out, double *scratch);

#endif
