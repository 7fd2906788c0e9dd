/* Overlap-save, with the taps cut into segments. Every FFT has the positive sign: that of a real
 * block is then the conjugate of the one that a correlation needs. */
#include "task/integral/log/correlator.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <stdlib.h>
#include <string.h>

/* Roughly, for one complex number of an FFT, and for one product of two. */
#define FFT_NANOSECONDS 6.0
#define PRODUCT_NANOSECONDS 1.0

/* In a spectrum: two blocks of complex numbers. */
static size_t spectrum_doubles(size_t block)
{
    return 4 * block;
}

double correlator_memory(size_t block, size_t segments, size_t blocks, int threads)
{
    const size_t spectra = 2 * segments + blocks + 2 * (size_t)threads + 1;
    return (double)(spectra * spectrum_doubles(block)) * sizeof(double);
}

bool correlator_create(correlator *c, const double *taps, size_t count, size_t block,
                       const kernels *simd)
{
    const size_t doubles = spectrum_doubles(block);
    *c = (correlator){.block = block, .segments = size_blocks(count, block), .simd = simd};
    c->fft = fft_create(&(fft_shape){
        .length = 2 * block, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_BACKWARD});
    c->spectra = memory_doubles(c->segments * doubles);
    double *padded = memory_doubles(doubles);
    const bool allocated = c->fft && c->spectra && padded;
    for (size_t s = 0; allocated && s < c->segments && !call_cancelled(); s++) {
        const size_t length = 2 * size_min(block, count - s * block);
        for (size_t i = 0; i < doubles; i++)
            padded[i] = i < length ? taps[2 * s * block + i] / (double)(2 * block) : 0.0;
        fft_run(c->fft, padded, c->spectra + s * doubles);
    }
    free(padded);
    return allocated;
}

void correlator_destroy(correlator *c)
{
    fft_destroy(c->fft);
    free(c->spectra);
}

typedef struct {
    const correlator *c;
    const double *g;
    double *spectra; /* of each block of g with the next */
    double *scratch; /* two spectra for each thread */
    double *out;
} job;

static void transform_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t doubles = spectrum_doubles(w->c->block);
    const double *g = w->g + index * w->c->block;
    double *numbers = w->scratch + 2 * thread * doubles;
    for (size_t i = 0; i < 2 * w->c->block; i++) {
        numbers[2 * i] = g[i];
        numbers[2 * i + 1] = 0.0;
    }
    fft_run(w->c->fft, numbers, w->spectra + index * doubles);
}

static void sum_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const correlator *c = w->c;
    const size_t doubles = spectrum_doubles(c->block);
    double *sum = w->scratch + 2 * thread * doubles;
    c->simd->correlate(w->spectra + index * doubles, c->spectra, doubles, c->segments, sum);
    fft_run(c->fft, sum, sum + doubles);
    memcpy(w->out + 2 * index * c->block, sum + doubles, 2 * c->block * sizeof *sum);
}

bool correlator_apply(const correlator *c, const double *g, size_t blocks, int threads, double *out)
{
    const size_t doubles = spectrum_doubles(c->block);
    const size_t inputs = blocks + c->segments - 1;
    const double forward = FFT_NANOSECONDS * (double)(inputs * 2 * c->block);
    const double back = (FFT_NANOSECONDS + PRODUCT_NANOSECONDS * (double)c->segments) *
                        (double)(blocks * 2 * c->block);
    threads = parallel_worth(threads, forward + back);
    job w = {c, g, memory_doubles((inputs + 2 * (size_t)threads) * doubles), NULL, NULL};
    if (!w.spectra)
        return false;
    w.scratch = w.spectra + inputs * doubles;
    w.out = out;
    parallel_for_metered(inputs, threads, transform_block, &w, forward / (forward + back));
    parallel_for_metered(blocks, threads, sum_block, &w, back / (forward + back));
    free(w.spectra);
    return true;
}
