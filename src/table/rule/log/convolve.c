/* The transpose of the correlator's sums, by overlap-add. A convolution is the correlation of the
 * reversed sequence, so the blocks of u, and the numbers in each, are taken from the last to the
 * first. */
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/log/correlator.h"

#include <string.h>

typedef struct {
    const correlator *c;
    const double *u;
    size_t blocks;   /* of u */
    size_t stride;   /* from one spectrum to the next */
    double *spectra; /* segments - 1 places to spare, and then u's, from its last block on */
    double *scratch; /* a spectrum for each thread */
} job;

static void transform_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t block = w->c->block;
    const double *end = w->u + 2 * (w->blocks - index) * block;
    double *numbers = w->scratch + thread * w->stride;
    for (size_t i = 0; i < block; i++)
        memcpy(numbers + 2 * i, end - 2 * (i + 1), 2 * sizeof *numbers);
    memset(numbers + 2 * block, 0, 2 * block * sizeof *numbers);
    fft_run(w->c->fft, numbers, w->spectra + (w->c->segments - 1 + index) * w->stride);
}

/* Place i gets the sum over s of place i + s times segment s, for the places that hold u. */
static void multiply_band(const void *context, size_t band, size_t thread)
{
    (void)thread;
    const job *w = context;
    const correlator *c = w->c;
    const size_t spare = c->segments - 1;
    const size_t first = band * CORRELATOR_BAND_DOUBLES;
    for (size_t i = 0; i < spare + w->blocks; i++) {
        const size_t from = spare - size_min(i, spare);
        const size_t to = size_min(c->segments, spare + w->blocks - i);
        double *spectrum = w->spectra + i * w->stride + first;
        c->simd->correlate(spectrum + from * w->stride, c->spectra + from * w->stride + first,
                           w->stride, to - from, size_min(CORRELATOR_BAND_DOUBLES, 4 * c->block),
                           spectrum);
    }
}

/* The spectrum gives way to what it adds to two blocks of g. */
static void finish_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t block = w->c->block;
    double *place = w->spectra + index * w->stride;
    double *sums = w->scratch + thread * w->stride;
    fft_run(w->c->fft, place, sums);
    for (size_t n = 0; n < block; n++) {
        place[n] = sums[2 * (block - 1 - n)];
        place[block + n] = sums[2 * (2 * block - 1 - n)];
    }
}

bool correlator_convolve(const correlator *c, const double *u, size_t blocks, int threads,
                         double *g)
{
    const size_t stride = correlator_spectrum_doubles(c->block);
    const size_t places = blocks + c->segments - 1;
    const size_t bands = size_blocks(4 * c->block, CORRELATOR_BAND_DOUBLES);
    const double third = 1.0 / 3.0; /* of the progress, for each step */
    threads = parallel_worth(threads, correlator_nanoseconds(c, blocks));
    job w = {c, u, blocks, stride, memory_doubles((places + (size_t)threads) * stride), NULL};
    if (!w.spectra)
        return false;
    w.scratch = w.spectra + places * stride;
    parallel_for_metered(blocks, threads, transform_block, &w, third);
    parallel_for_metered(bands, threads, multiply_band, &w, third);
    parallel_for_metered(places, threads, finish_block, &w, third);
    for (size_t i = 0; i < places; i++) {
        const double *sums = w.spectra + (places - 1 - i) * stride;
        for (size_t n = 0; n < 2 * c->block; n++)
            g[i * c->block + n] += sums[n];
    }
    memory_free(w.spectra);
    return true;
}
