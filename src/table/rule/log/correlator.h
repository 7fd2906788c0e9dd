/* Sums out_b = sum over l of taps_l g_(b+l), for complex taps and a real g, by FFTs of short
 * blocks.
 *
 * One long FFT would put the rounding of g's largest values into every result. Here each block of
 * taps meets only the two blocks of g that it lies on. So a result's error is relative to its own
 * terms, though g spans many decades, and no bias has to be chosen. */
#ifndef HANKEL_TABLE_RULE_LOG_CORRELATOR_H
#define HANKEL_TABLE_RULE_LOG_CORRELATOR_H

#include "numeric/fft.h"
#include "simd/kernels.h"

#include <stdbool.h>

typedef struct {
    size_t block;    /* a power of two, at least 2 */
    size_t segments; /* blocks of taps */
    fftw_plan fft;   /* of two blocks */
    double *spectra; /* of the segments */
    const kernels *simd;
} correlator;

/* Spectra are multiplied this many doubles at a time, so that those of all blocks stay in the
 * cache. A cache line between two spectra keeps them from competing for the same sets. */
enum { CORRELATOR_BAND_DOUBLES = 256, CORRELATOR_PADDING = 8 };

/* From one spectrum, of two blocks of complex numbers, to the next. */
static inline size_t correlator_spectrum_doubles(size_t block)
{
    return 4 * block + CORRELATOR_PADDING;
}

/* The bytes of a correlator, and of one correlator_apply for that many blocks of results. */
double correlator_memory(size_t block, size_t segments, size_t blocks, int threads);

/* For `count` taps. False when out of memory; destroy it even then. */
bool correlator_create(correlator *c, size_t count, size_t block, const kernels *simd);
void correlator_destroy(correlator *c);

/* Takes them, as (imaginary, real) pairs, in place of any before. False when out of memory. */
bool correlator_set(correlator *c, const double *taps, size_t count);

/* Sets `blocks` blocks of complex results, from blocks + c->segments blocks of g. It fills the open
 * stage of progress. False when out of memory. */
bool correlator_apply(const correlator *c, const double *g, size_t blocks, int threads,
                      double *out);

/* Its transpose, in convolve.c. Adds to those blocks of g the real part of the sum over b of
 * conj(u_b) taps_(n-b), for `blocks` blocks of complex u. */
bool correlator_convolve(const correlator *c, const double *u, size_t blocks, int threads,
                         double *g);

/* Roughly how long either takes on one thread. */
double correlator_nanoseconds(const correlator *c, size_t blocks);

#endif
