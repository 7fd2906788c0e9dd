/* The terms weight r^q f(r) of a short run of nodes. Over a whole table they may span thousands of
 * decades, so each chunk of each vector gets a power of two of its own. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_CHUNK_H
#define HANKEL_TABLE_RULE_PIECEWISE_CHUNK_H

#include "numeric/scaled.h"
#include "table/rule/piecewise/nodes.h"

/* weight r^q at each node, which all vectors share. */
typedef struct {
    size_t count;
    bool is_plain; /* all are doubles within 2^-270 .. 2^200, and `exponents` is not set */
    double mantissas[CHUNK_NODES];
    int exponents[CHUNK_NODES];
} chunk_factors;

void chunk_factors_init(chunk_factors *factors, const node_chunk *chunk, const power_law *law);

/* Sets `terms` to the factors times `values`, which may be the same array, over a power of two, and
 * returns its exponent. The largest term is then within 2^-470 .. 2^400; if all are zero, the
 * exponent is SCALED_ALL_ZERO. */
int chunk_terms(const chunk_factors *factors, const kernels *simd, const double *values,
                double *terms);

#endif
