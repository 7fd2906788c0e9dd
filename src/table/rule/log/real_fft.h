/* The FFT between `length` real numbers and the first length / 2 + 1 of its complex results, both
 * ways with the positive sign. It is FFTW's complex FFT of half the length, and one pass. That is
 * twice as fast as FFTW's own real transform under FFTW_ESTIMATE, and one plan serves both ways. */
#ifndef HANKEL_TABLE_RULE_LOG_REAL_FFT_H
#define HANKEL_TABLE_RULE_LOG_REAL_FFT_H

#include "numeric/fft.h"
#include "simd/kernels.h"

#include <stdbool.h>

typedef struct {
    size_t length; /* a multiple of 8 */
    fftw_plan half;
    double *turns; /* exp(2 pi i k / length) */
    const kernels *simd;
} real_fft;

/* The doubles of a spectrum, and of scratch. A cache line holds the last frequency, and keeps two
 * spectra from competing for the same sets. All arrays start on 64-byte boundaries. */
static inline size_t real_fft_doubles(size_t length)
{
    return length + 8;
}

/* False when out of memory; destroy it even then. A zeroed one may be destroyed too. */
bool real_fft_create(real_fft *fft, size_t length, const kernels *simd);
void real_fft_destroy(real_fft *fft);

void real_fft_forward(const real_fft *fft, const double *reals, double *spectrum, double *scratch);

/* Sets half the sum over all frequencies. `reals` may be `spectrum`. */
void real_fft_backward(const real_fft *fft, const double *spectrum, double *reals, double *scratch);

#endif
