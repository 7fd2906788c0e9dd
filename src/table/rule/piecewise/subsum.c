/* Plans, prices and runs one of a transform's Bessel sums. */
#include "table/rule/piecewise/subsum.h"

#include "numeric/call.h"

#include <math.h>

/* Rough prices, in nanoseconds. They weigh the steps of a transform in its progress, and tell
 * whether its whole matrix pays. A direct sum pays for each Bessel value once and for each product;
 * a fast one pays, for each vector, for each point and for each radian of the kernel's phase. */
#define VALUE_NANOSECONDS 1.0
#define PRODUCT_NANOSECONDS 0.1
#define POINT_NANOSECONDS 30.0
#define RADIAN_NANOSECONDS 50.0

hankel_status subsum_keep(subsum *s)
{
    return engine_create(&s->kept, &s->spec, s->wanted, &s->sources, &s->targets);
}

static double range_of(const points *p)
{
    return points_at(p, p->count - 1).hi - points_at(p, 0).hi;
}

double subsum_price(const sum_spec *spec, hankel_method wanted, double radians, size_t vectors)
{
    const double entries = (double)spec->sources * (double)spec->targets;
    const double direct = entries * (VALUE_NANOSECONDS + PRODUCT_NANOSECONDS * (double)vectors);
    const double fast =
        (double)vectors * (POINT_NANOSECONDS * (double)(spec->sources + spec->targets) +
                           RADIAN_NANOSECONDS * radians);
    return wanted == HANKEL_DIRECT ? direct : fmin(direct, fast);
}

double subsum_nanoseconds(const subsum *s, size_t vectors)
{
    if (s->spec.targets == 0) {
        return 0.0;
    }
    return subsum_price(&s->spec, s->wanted, range_of(&s->sources) * range_of(&s->targets),
                        vectors);
}

static hankel_status run(const subsum *s, bool transposes, const double *in, double *out,
                         size_t vectors, double share)
{
    subsum planned = *s;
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

hankel_status subsum_apply(const subsum *s, const double *in, double *out, size_t vectors,
                           double share)
{
    return run(s, false, in, out, vectors, share);
}

hankel_status subsum_transpose(const subsum *s, const double *in, double *out, size_t vectors,
                               double share)
{
    if (s->kept) {
        return run(s, true, in, out, vectors, share);
    }
    subsum mirror = {s->spec, s->wanted, s->targets, s->sources, NULL}; /* one plan, not two */
    mirror.spec.sources = s->spec.targets;
    mirror.spec.targets = s->spec.sources;
    return run(&mirror, false, in, out, vectors, share);
}
