/* One of the Bessel sums of a transform. A table that spans many decades has dozens, so they need
 * not all hold a plan: one without makes its own for each call. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_SUBSUM_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_SUBSUM_H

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

static inline hankel_status subsum_keep(subsum *s)
{
    return engine_create(&s->kept, &s->spec, s->wanted, &s->sources, &s->targets);
}

/* As engine_apply */
static inline hankel_status subsum_apply(const subsum *s, const double *in, double *out,
                                         size_t columns)
{
    if (s->kept) {
        return engine_apply(s->kept, in, out, columns);
    }
    subsum passing = *s;
    hankel_status status = subsum_keep(&passing);
    if (status == HANKEL_OK) {
        status = engine_apply(passing.kept, in, out, columns);
    }
    engine_destroy(passing.kept);
    return status;
}

#endif
