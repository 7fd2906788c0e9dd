/* Neighbouring reals are taken as one complex number. Its spectrum then holds those of the even and
 * of the odd ones, which the symmetry between k and -k tells apart. */
#include "table/rule/log/real_fft.h"

#include "numeric/memory.h"

#include <string.h>

bool real_fft_create(real_fft *fft, size_t length, const kernels *simd)
{
    const fft_shape half = {length / 2, 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_BACKWARD};
    *fft = (real_fft){length, fft_create(&half), memory_doubles(length), simd};
    if (fft->turns)
        simd->unit_roots(0.0, 2.0, (double)length, length / 2, fft->turns);
    return fft->half && fft->turns;
}

void real_fft_destroy(real_fft *fft)
{
    fft_destroy(fft->half);
    memory_free(fft->turns);
}

void real_fft_forward(const real_fft *fft, const double *reals, double *spectrum, double *scratch)
{
    const size_t length = fft->length;
    fft_run(fft->half, (double *)reals, scratch);
    memcpy(scratch + length, scratch, 2 * sizeof *scratch);
    fft->simd->mirror(scratch, fft->turns, false, length, spectrum);
    memset(spectrum + length, 0, (real_fft_doubles(length) - length) * sizeof *spectrum);
    spectrum[length] = scratch[0] - scratch[1];
}

void real_fft_backward(const real_fft *fft, const double *spectrum, double *reals, double *scratch)
{
    fft->simd->mirror(spectrum, fft->turns, true, fft->length, scratch);
    fft_run(fft->half, scratch, reals);
}
