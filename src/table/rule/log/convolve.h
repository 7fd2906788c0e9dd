/* The transpose of correlator.h's sums, by the same blocks and spectra. */
#ifndef HANKEL_TABLE_RULE_LOG_CONVOLVE_H
#define HANKEL_TABLE_RULE_LOG_CONVOLVE_H

#include "table/rule/log/correlator.h"

/* Adds to blocks + c->segments blocks of g the real part of the sum over b of conj(u_b) taps_(n-b),
 * for `blocks` blocks of complex u. It fills the open stage of progress. False when out of memory.
 */
bool correlator_convolve(const correlator *c, const double *u, size_t blocks, int threads,
                         double *g);

#endif
