/* Overlap-save, with the taps cut into segments. Every FFT has the positive sign: that of a real
 * block is then the conjugate of the one that a correlation needs. */
#include "table/rule/log/correlator.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* Roughly, for one complex number of an FFT, and for one product of two. */
#define FFT_NANOSECONDS 6.0
#define PRODUCT_NANOSECONDS 1.0

double correlator_memory(size_t block, size_t segments, size_t blocks, int threads)
{
    const size_t spectra = 2 * segments + blocks + (size_t)threads + 1;
    return (double)(spectra * correlator_spectrum_doubles(block)) * sizeof(double);
}

bool correlator_create(correlator *c, size_t count, size_t block, const kernels *simd)
{
    *c = (correlator){.block = block, .segments = size_blocks(count, block), .simd = simd};
    c->fft = fft_create(&(fft_shape){
        .length = 2 * block, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_BACKWARD});
    c->spectra = memory_doubles(c->segments * correlator_spectrum_doubles(block));
    return c->fft && c->spectra;
}

bool correlator_set(correlator *c, const double *taps, size_t count)
{
    const size_t block = c->block;
    const size_t doubles = correlator_spectrum_doubles(block);
    const double factor = 1.0 / (double)(2 * block);
    double *padded = memory_doubles(doubles);
    for (size_t s = 0; padded && s < c->segments && !call_cancelled(); s++) {
        const double *segment = taps + 2 * s * block;
        const size_t length = 2 * size_min(block, count - s * block);
        for (size_t i = 0; i < length; i += 2) {
            padded[i] = factor * segment[i + 1];
            padded[i + 1] = factor * segment[i];
        }
        memory_zero(padded + length, doubles - length, 1);
        fft_run(c->fft, padded, c->spectra + s * doubles);
    }
    const bool allocated = padded != NULL;
    memory_free(padded);
    return allocated;
}

void correlator_destroy(correlator *c)
{
    fft_destroy(c->fft);
    memory_free(c->spectra);
}

typedef struct {
    const correlator *c;
    const double *g;
    size_t blocks;   /* of results */
    double *spectra; /* of each block of g with the next */
    double *scratch; /* a spectrum for each thread */
    double *out;
} job;

static void transform_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t doubles = correlator_spectrum_doubles(w->c->block);
    const double *g = w->g + index * w->c->block;
    double *numbers = w->scratch + thread * doubles;
    for (size_t i = 0; i < 2 * w->c->block; i++) {
        numbers[2 * i] = g[i];
        numbers[2 * i + 1] = 0.0;
    }
    fft_run(w->c->fft, numbers, w->spectra + index * doubles);
}

/* The spectrum of a block of results takes the place of the first of g's that it needs. */
static void multiply_band(const void *context, size_t band, size_t thread)
{
    (void)thread;
    const job *w = context;
    const correlator *c = w->c;
    const size_t stride = correlator_spectrum_doubles(c->block);
    const size_t first = band * CORRELATOR_BAND_DOUBLES;
    for (size_t i = 0; i < w->blocks; i++) {
        double *spectrum = w->spectra + i * stride + first;
        c->simd->correlate(spectrum, c->spectra + first, stride, c->segments,
                           size_min(CORRELATOR_BAND_DOUBLES, 4 * c->block), spectrum);
    }
}

static void finish_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const correlator *c = w->c;
    const size_t doubles = correlator_spectrum_doubles(c->block);
    double *sums = w->scratch + thread * doubles;
    fft_run(c->fft, w->spectra + index * doubles, sums);
    memcpy(w->out + 2 * index * c->block, sums, 2 * c->block * sizeof *sums);
}

static double transform_nanoseconds(const correlator *c)
{
    return FFT_NANOSECONDS * (double)(2 * c->block);
}

static double product_nanoseconds(const correlator *c, size_t blocks)
{
    return PRODUCT_NANOSECONDS * (double)(c->segments * blocks * 2 * c->block);
}

double correlator_nanoseconds(const correlator *c, size_t blocks)
{
    return transform_nanoseconds(c) * (double)(2 * blocks + c->segments - 1) +
           product_nanoseconds(c, blocks);
}

bool correlator_apply(const correlator *c, const double *g, size_t blocks, int threads, double *out)
{
    const size_t doubles = correlator_spectrum_doubles(c->block);
    const size_t inputs = blocks + c->segments - 1;
    const double transform = transform_nanoseconds(c);
    const double products = product_nanoseconds(c, blocks);
    const double whole = correlator_nanoseconds(c, blocks);
    threads = parallel_worth(threads, whole);
    job w = {c, g, blocks, memory_doubles((inputs + (size_t)threads) * doubles), NULL, NULL};
    if (!w.spectra)
        return false;
    w.scratch = w.spectra + inputs * doubles;
    w.out = out;
    parallel_for_metered(inputs, threads, transform_block, &w, transform * (double)inputs / whole);
    parallel_for_metered(size_blocks(4 * c->block, CORRELATOR_BAND_DOUBLES), threads, multiply_band,
                         &w, products / whole);
    parallel_for_metered(blocks, threads, finish_block, &w, transform * (double)blocks / whole);
    memory_free(w.spectra);
    return true;
}
