/* Overlap-save, with the taps cut into segments. Every FFT has the positive sign: that of a real
 * block is then the conjugate of the one that a correlation needs.
 *
 * The transpose goes by overlap-add. A convolution is the correlation of the reversed sequence, so
 * it takes the blocks of u, and the numbers in each, from the last to the first. */
#include "table/rule/log/correlator.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* Roughly, for one complex number of an FFT, and for one product of two. */
#define FFT_NANOSECONDS 6.0
#define PRODUCT_NANOSECONDS 1.0

/* Spectra are multiplied this many doubles at a time, so that those of all blocks stay in the
 * cache. A cache line between two spectra keeps them from competing for the same sets. */
enum { BAND_DOUBLES = 256, PADDING = 8 };

/* From one spectrum, of two blocks of complex numbers, to the next. */
static size_t spectrum_doubles(size_t block)
{
    return 4 * block + PADDING;
}

double correlator_memory(size_t block, size_t segments, size_t blocks, int threads)
{
    const size_t spectra = 2 * segments + blocks + (size_t)threads + 1;
    return (double)(spectra * spectrum_doubles(block)) * sizeof(double);
}

bool correlator_create(correlator *c, size_t count, size_t block, const kernels *simd)
{
    *c = (correlator){.block = block, .segments = size_blocks(count, block), .simd = simd};
    c->fft = fft_create(&(fft_shape){
        .length = 2 * block, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_BACKWARD});
    c->spectra = memory_doubles(c->segments * spectrum_doubles(block));
    return c->fft && c->spectra;
}

bool correlator_set(correlator *c, const double *taps, size_t count)
{
    const size_t block = c->block;
    const size_t doubles = spectrum_doubles(block);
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

/* There are `places` spectra, of which the input fills those from `first` on. The first `results`
 * of them are then replaced by the results' spectra. */
typedef struct {
    const correlator *c;
    bool transposes;
    const double *in;
    size_t places, first, results;
    size_t stride;   /* from one spectrum to the next */
    double *spectra; /* and after them one for each thread, as scratch */
    double *out;
} job;

static void transform_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t block = w->c->block;
    double *numbers = w->spectra + (w->places + thread) * w->stride;
    if (w->transposes) {
        const double *end = w->in + 2 * (w->places - w->first - index) * block;
        for (size_t i = 0; i < block; i++)
            memcpy(numbers + 2 * i, end - 2 * (i + 1), 2 * sizeof *numbers);
        memset(numbers + 2 * block, 0, 2 * block * sizeof *numbers);
    } else {
        const double *g = w->in + index * block;
        for (size_t i = 0; i < 2 * block; i++) {
            numbers[2 * i] = g[i];
            numbers[2 * i + 1] = 0.0;
        }
    }
    fft_run(w->c->fft, numbers, w->spectra + (w->first + index) * w->stride);
}

/* Place i gets the sum over s of place i + s times segment s, for the places that are filled. */
static void multiply_band(const void *context, size_t band, size_t thread)
{
    (void)thread;
    const job *w = context;
    const correlator *c = w->c;
    for (size_t i = 0; i < w->results; i++) {
        const size_t from = w->first - size_min(i, w->first);
        const size_t to = size_min(c->segments, w->places - i);
        const size_t at = from * w->stride + band * BAND_DOUBLES;
        double *place = w->spectra + i * w->stride;
        c->simd->correlate(place + at, c->spectra + at, w->stride, to - from,
                           size_min(BAND_DOUBLES, 4 * c->block), place + band * BAND_DOUBLES);
    }
}

/* In the transpose, the spectrum gives way to what it adds to two blocks of g. */
static void finish_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const size_t block = w->c->block;
    double *place = w->spectra + index * w->stride;
    double *sums = w->spectra + (w->places + thread) * w->stride;
    fft_run(w->c->fft, place, sums);
    if (!w->transposes)
        memcpy(w->out + 2 * index * block, sums, 2 * block * sizeof *sums);
    for (size_t n = 0; w->transposes && n < block; n++) {
        place[n] = sums[2 * (block - 1 - n)];
        place[block + n] = sums[2 * (2 * block - 1 - n)];
    }
}

bool correlator_run(const correlator *c, bool transposes, const double *in, size_t blocks,
                    int threads, double *out)
{
    const size_t places = blocks + c->segments - 1, inputs = transposes ? blocks : places;
    job w = {c,
             transposes,
             in,
             places,
             places - inputs,
             transposes ? places : blocks,
             .stride = spectrum_doubles(c->block)};
    const double transform = FFT_NANOSECONDS * (double)(2 * c->block);
    const double products = PRODUCT_NANOSECONDS * (double)(c->segments * blocks * 2 * c->block);
    const double whole = transform * (double)(places + blocks) + products;
    threads = parallel_worth(threads, whole);
    w.out = out;
    w.spectra = memory_doubles((places + (size_t)threads) * w.stride);
    if (!w.spectra)
        return false;
    parallel_for_metered(inputs, threads, transform_block, &w, transform * (double)inputs / whole);
    parallel_for_metered(size_blocks(4 * c->block, BAND_DOUBLES), threads, multiply_band, &w,
                         products / whole);
    parallel_for_metered(w.results, threads, finish_block, &w,
                         transform * (double)w.results / whole);
    for (size_t i = 0; transposes && i < places; i++) {
        const double *sums = w.spectra + (places - 1 - i) * w.stride;
        for (size_t n = 0; n < 2 * c->block; n++)
            out[i * c->block + n] += sums[n];
    }
    memory_free(w.spectra);
    return true;
}
