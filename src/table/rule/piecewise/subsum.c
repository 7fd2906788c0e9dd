/* Describes, plans and runs one of a transform's Bessel sums. */
#include "table/rule/piecewise/subsum.h"

#include "numeric/call.h"
#include "table/radial.h"

subsum subsum_of(const division *d, size_t sources, double farthest, size_t first, size_t end)
{
    sum_spec spec = d->work;
    spec.sources = sources;
    spec.targets = end - first;
    spec.most_argument = farthest * d->k.values[end - 1];
    spec.order = d->kernel.bessel_order;
    spec.epsilon = radial_sum_epsilon(d->kernel.excess, d->sum_epsilon, spec.most_argument);
    spec.vector_count = 1;
    return (subsum){spec, d->whole->method, .targets = integral_frequencies(d->whole, first, end)};
}

hankel_status subsum_keep(subsum *s)
{
    return engine_create(&s->kept, &s->spec, s->wanted, &s->sources, &s->targets);
}

hankel_status subsum_run(const subsum *s, bool transposes, const double *in, double *out,
                         size_t vectors, double share)
{
    subsum planned = *s;
    if (transposes &&
        !s->kept) { /* planning the transpose itself spares engine_transpose's second plan */
        planned = (subsum){s->spec, s->wanted, s->targets, s->sources, 0.0, NULL};
        transposes = false;
    }
    hankel_status status = s->kept ? HANKEL_OK : subsum_keep(&planned);
    if (status == HANKEL_OK) {
        stage sum;
        stage_open(&sum, share);
        status = (transposes ? engine_transpose : engine_apply)(planned.kept, in, out, vectors);
        stage_close(&sum);
    }
    if (!s->kept) {
        engine_destroy(planned.kept);
    }
    return status;
}
