/* One of the Bessel sums of a transform. A table that spans many decades has dozens, so they need
 * not all hold a plan: one without makes its own for each call. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_SUBSUM_H
#define HANKEL_TABLE_RULE_PIECEWISE_SUBSUM_H

#include "method/engine.h"

typedef struct {
    sum_spec spec; /* with no targets, there is no sum */
    hankel_method wanted;
    points sources, targets;
    engine *kept; /* or NULL */
} subsum;

static inline double subsum_entries(const subsum *s)
{
    return (double)s->spec.sources * (double)s->spec.targets;
}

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

/* Roughly how long a sum takes on one thread, if its kernel turns by so many radians. */
double subsum_price(const sum_spec *spec, hankel_method wanted, double radians, size_t vectors);

/* Roughly how long subsum_apply takes on one thread. */
double subsum_nanoseconds(const subsum *s, size_t vectors);

/* As engine_apply, but it fills only `share` of the open stage of progress. */
hankel_status subsum_apply(const subsum *s, const double *in, double *out, size_t vectors,
                           double share);

/* The same for engine_transpose. */
hankel_status subsum_transpose(const subsum *s, const double *in, double *out, size_t vectors,
                               double share);

#endif
