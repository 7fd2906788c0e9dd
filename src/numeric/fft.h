/* FFTW plans, made and destroyed under a lock: only fftw_execute* is thread-safe. */
#ifndef HANKEL_NUMERIC_FFT_H
#define HANKEL_NUMERIC_FFT_H

#include <fftw3.h>
#include <stddef.h>

/* `count` complex transforms of one length. Strides (between a transform's items) and distances
 * (between transforms) are in complex numbers. */
typedef struct {
    size_t length, count;
    size_t in_stride, in_distance;
    size_t out_stride, out_distance;
    int sign; /* FFTW_FORWARD or FFTW_BACKWARD */
} fft_shape;

/* The plan is for one thread, and the same from run to run, whatever the host has done with FFTW.
 * NULL when out of memory, or in a call that is cancelled. */
fftw_plan fft_create(const fft_shape *shape);
void fft_destroy(fftw_plan plan);

/* The arrays hold (real, imaginary) pairs and start on 64-byte boundaries. They do not overlap, and
 * `in` is preserved. */
static inline void fft_run(fftw_plan plan, double *in, double *out)
{
    fftw_execute_dft(plan, (fftw_complex *)in, (fftw_complex *)out);
}

/* The least length from `least` up at which FFTW is at its best: 64, 80 or 100 times a power of
 * two. */
size_t fft_fast_length(size_t least);

#endif
