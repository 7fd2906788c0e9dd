/* Overlap-save, with the taps cut into segments. */
#include "table/rule/log/correlator.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* Roughly: for one real number of an FFT, for one of a product of spectra, and for one tap at one
 * result. */
#define FFT_NANOSECONDS 1.0
#define PRODUCT_NANOSECONDS 0.1
#define TAP_NANOSECONDS 0.025

/* Up to here the sum as it stands is faster, with AVX-512. */
enum { MOST_DIRECT_TAPS = 512 };

/* Spectra are multiplied this many doubles at a time, so that those of all blocks stay in the
 * cache. */
enum { BAND_DOUBLES = 256 };

correlator correlator_shape(size_t filters, size_t taps, double most_block, const kernels *simd)
{
    const bool is_direct = taps <= MOST_DIRECT_TAPS || most_block < RUN_STEP;
    size_t block = RUN_STEP;
    while (!is_direct && 2.0 * (double)block <= most_block)
        block *= 2;
    return (correlator){filters, taps, block, size_blocks(taps, block), is_direct, .simd = simd};
}

/* From one spectrum to the next. */
static size_t stride_of(const correlator *c)
{
    return real_fft_doubles(2 * c->block);
}

static double *filter_of(const correlator *c, size_t which)
{
    return c->held + which * c->segments * stride_of(c);
}

/* The spectra of g's blocks, then those of the second filter's results, then each thread's. */
static size_t scratch_spectra(const correlator *c, size_t blocks, int threads)
{
    return c->filters * blocks + c->segments + (size_t)threads;
}

double correlator_memory(const correlator *c, size_t blocks, int threads)
{
    const size_t spectra = c->filters * c->segments + scratch_spectra(c, blocks, threads) + 4;
    return (double)(spectra * stride_of(c)) * sizeof(double);
}

double correlator_nanoseconds(const correlator *c, size_t blocks)
{
    const double results = (double)(c->filters * blocks * c->block);
    if (c->is_direct)
        return TAP_NANOSECONDS * results * (double)c->taps;
    return 2.0 * FFT_NANOSECONDS * (results + (double)((blocks + c->segments) * c->block)) +
           2.0 * PRODUCT_NANOSECONDS * results * (double)c->segments;
}

bool correlator_create(correlator *c)
{
    c->held = memory_doubles(c->filters * c->segments * stride_of(c));
    return c->held && (c->is_direct || real_fft_create(&c->fft, 2 * c->block, c->simd));
}

bool correlator_set(correlator *c, size_t which, const double *taps, size_t stride)
{
    double *held = filter_of(c, which);
    if (c->is_direct) {
        for (size_t i = 0; i < c->taps; i++)
            held[i] = taps[i * stride];
        return true;
    }
    double *padded = memory_doubles(2 * stride_of(c));
    const bool made = padded != NULL;
    const double factor = 1.0 / (double)c->block;
    for (size_t s = 0; made && s < c->segments && !call_cancelled(); s++) {
        for (size_t i = 0, tap = s * c->block; i < 2 * c->block; i++, tap++)
            padded[i] = i < c->block && tap < c->taps ? factor * taps[tap * stride] : 0.0;
        real_fft_forward(&c->fft, padded, held + s * stride_of(c), padded + stride_of(c));
    }
    memory_free(padded);
    return made;
}

correlator correlator_view(const correlator *c, size_t which)
{
    correlator one = *c;
    one.filters = 1;
    one.held = filter_of(c, which);
    return one;
}

void correlator_destroy(correlator *c)
{
    real_fft_destroy(&c->fft);
    memory_free(c->held);
}

typedef struct {
    const correlator *c;
    const double *g;
    size_t blocks;
    double *spectra; /* as scratch_spectra lists them */
    double *out;
} job;

/* The first filter's results take the place of g's blocks. */
static double *spectrum_of(const job *w, size_t which, size_t block)
{
    return w->spectra + (which * (w->blocks + w->c->segments) + block) * stride_of(w->c);
}

static double *scratch_for(const job *w, size_t thread)
{
    return w->spectra + scratch_spectra(w->c, w->blocks, (int)thread) * stride_of(w->c);
}

static void transform_block(const void *context, size_t block, size_t thread)
{
    const job *w = context;
    real_fft_forward(&w->c->fft, w->g + block * w->c->block, spectrum_of(w, 0, block),
                     scratch_for(w, thread));
}

/* Block b's result is the sum over s of block b + s times segment s. */
static void multiply_band(const void *context, size_t band, size_t thread)
{
    (void)thread;
    const job *w = context;
    const correlator *c = w->c;
    const size_t at = band * BAND_DOUBLES, rest = stride_of(c) - at;
    const size_t doubles = rest < 2 * BAND_DOUBLES ? rest : BAND_DOUBLES;
    for (size_t block = 0; block < w->blocks; block++) {
        for (size_t which = c->filters; which-- > 0;)
            c->simd->correlate(spectrum_of(w, 0, block) + at, filter_of(c, which) + at,
                               stride_of(c), c->segments, doubles,
                               spectrum_of(w, which, block) + at);
    }
}

static void finish_block(const void *context, size_t index, size_t thread)
{
    const job *w = context;
    const correlator *c = w->c;
    double *sums = spectrum_of(w, index / w->blocks, index % w->blocks);
    real_fft_backward(&c->fft, sums, sums, scratch_for(w, thread));
    memcpy(w->out + index * c->block, sums, c->block * sizeof *sums);
}

bool correlator_run(const correlator *c, const double *g, size_t blocks, int threads, double *out)
{
    const size_t count = blocks * c->block;
    if (c->is_direct) {
        memset(out, 0, c->filters * count * sizeof *out);
        for (size_t which = 0; which < c->filters; which++)
            c->simd->convolve(filter_of(c, which), c->taps, g, count, out + which * count);
        return true;
    }
    threads = parallel_worth(threads, correlator_nanoseconds(c, blocks));
    job w = {c, g, blocks, memory_doubles(scratch_spectra(c, blocks, threads) * stride_of(c)),
             NULL};
    w.out = out;
    if (!w.spectra)
        return false;
    parallel_for_metered(blocks + c->segments - 1, threads, transform_block, &w, 1.0 / 3.0);
    parallel_for_metered(size_blocks(2 * c->block, BAND_DOUBLES), threads, multiply_band, &w,
                         1.0 / 3.0);
    parallel_for_metered(c->filters * blocks, threads, finish_block, &w, 1.0 / 3.0);
    memory_free(w.spectra);
    return true;
}
