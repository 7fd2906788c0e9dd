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

/* The bytes of a correlator, and of one correlator_run for that many blocks of results. */
double correlator_memory(size_t block, size_t segments, size_t blocks, int threads);

/* For `count` taps. False when out of memory; destroy it even then. */
bool correlator_create(correlator *c, size_t count, size_t block, const kernels *simd);
void correlator_destroy(correlator *c);

/* Takes them, as (imaginary, real) pairs, in place of any before. False when out of memory. */
bool correlator_set(correlator *c, const double *taps, size_t count);

/* Sets `blocks` blocks of complex results, from blocks + c->segments blocks of g. The transpose
 * takes `blocks` blocks of complex u, and adds to g_n the real part of the sum over b of
 * conj(u_b) taps_(n-b). It fills the open stage of progress. False when out of memory. */
bool correlator_run(const correlator *c, bool transposes, const double *in, size_t blocks,
                    int threads, double *out);

#endif
