/* Sums out_b = sum over l of taps_l g_(b+l), for one filter or two. A short filter is summed as it
 * stands, and a long one by FFTs of short blocks.
 *
 * One long FFT would put the rounding of g's largest values into every result. Here each block of
 * taps meets only the two blocks of g that it lies on. So a result's error is relative to its own
 * terms, though g spans many decades, and no bias has to be chosen. */
#ifndef HANKEL_TABLE_RULE_LOG_CORRELATOR_H
#define HANKEL_TABLE_RULE_LOG_CORRELATOR_H

#include "table/rule/log/real_fft.h"

enum { MOST_FILTERS = 2 };

typedef struct {
    size_t filters, taps;
    size_t block;    /* a power of two, from RUN_STEP */
    size_t segments; /* blocks of taps */
    bool is_direct;
    const kernels *simd;
    /* correlator_create sets the rest. */
    real_fft fft; /* of two blocks */
    double *held; /* for each filter, its taps or its segments' spectra */
} correlator;

/* The shape for filters of so many taps, whose blocks may hold `most_block` points. */
correlator correlator_shape(size_t filters, size_t taps, double most_block, const kernels *simd);

/* From a shape: the bytes of a correlator and of one run for that many blocks of results, and
 * roughly the time of that run. */
double correlator_memory(const correlator *c, size_t blocks, int threads);
double correlator_nanoseconds(const correlator *c, size_t blocks);

/* Completes a shape. False when out of memory; destroy it even then. */
bool correlator_create(correlator *c);
void correlator_destroy(correlator *c);

/* Sets one filter's taps, which lie `stride` apart. False when out of memory. */
bool correlator_set(correlator *c, size_t which, const double *taps, size_t stride);

/* The same correlator with just one of its filters. It owns nothing. */
correlator correlator_view(const correlator *c, size_t which);

/* Sets `blocks` blocks of results for each filter in turn, from blocks + c->segments blocks of g.
 * Both arrays start on 64-byte boundaries. It fills the open stage of progress. False when out of
 * memory. */
bool correlator_run(const correlator *c, const double *g, size_t blocks, int threads, double *out);

#endif
