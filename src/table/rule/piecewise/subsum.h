/* One of the Bessel sums of a transform. A table that spans many decades has dozens, so they need
 * not all hold a plan: one without makes its own for each call. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_SUBSUM_H
#define HANKEL_TABLE_RULE_PIECEWISE_SUBSUM_H

#include "method/engine.h"
#include "table/rule/piecewise/division.h"

typedef struct {
    sum_spec spec; /* with no targets, there is no sum */
    hankel_method wanted;
    points sources, targets;
    double nanoseconds; /* roughly, for each vector of the transform, on one thread */
    engine *kept;       /* or NULL */
} subsum;

/* What a sum takes on one thread, and without keeps_values. Shares of the memory limit go by this,
 * since they decide its method, and no result may depend on those two. */
static inline double subsum_standard_bytes(sum_spec spec, hankel_method wanted)
{
    spec.threads = 1;
    spec.keeps_values = false;
    return engine_memory(&spec, wanted);
}

/* Plans the sum for good. Its owner destroys `kept`. */
hankel_status subsum_keep(subsum *s);

/* The sum of order mu from `sources` points, which are at most `farthest` and are yet to be set, to
 * the frequencies first .. end - 1. It is for one vector. */
subsum subsum_of(const division *d, size_t sources, double farthest, size_t first, size_t end);

/* As engine_apply or engine_transpose, but it fills only `share` of the open stage of progress. */
hankel_status subsum_run(const subsum *s, bool transposes, const double *in, double *out,
                         size_t vectors, double share);

#endif
