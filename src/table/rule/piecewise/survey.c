/* Walks over the zones and levels of a division, and adds up their sizes. */
#include "table/rule/piecewise/survey.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/patch.h"

#include <math.h>

/* The Bessel sums all keep their plans if they take at most this many bytes together. A plan that
 * runs often may spend its memory limit on more. */
#define KEPT_BYTES 64e6

typedef struct {
    size_t patches;
    size_t scratch;        /* doubles for each vector: the most of any step, */
    size_t all_scratch;    /* and of all steps together */
    double point_bytes;    /* of nodes and end points */
    double sum_bytes;      /* of all the Bessel sums, if they store nothing, */
    double most[2];        /* and of the two that take most */
    double standard_bytes; /* as sum_bytes, by subsum_standard_bytes */
    double stored_bytes;   /* what they would store on top, each with the whole limit */
    double nanoseconds;
} tally;

static void add_sum(tally *t, const division *d, sum_spec spec)
{
    const hankel_method wanted = d->whole->method;
    const double storing = engine_memory(&spec, wanted);
    spec.memory_limit = 0.0;
    double bytes = engine_memory(&spec, wanted);
    t->stored_bytes += fmax(0.0, storing - bytes);
    if (storing != bytes && wanted == HANKEL_AUTO) { /* a share of the limit may tip its choice */
        bytes = fmax(bytes, engine_memory(&spec, HANKEL_MULTILEVEL));
    }
    t->sum_bytes += bytes;
    t->standard_bytes += subsum_standard_bytes(spec, wanted);
    t->most[1] = fmax(t->most[1], fmin(t->most[0], bytes));
    t->most[0] = fmax(t->most[0], bytes);
    t->nanoseconds += subsum_price(&spec, wanted, spec.most_argument, spec.vector_count);
}

static void add_scratch(tally *t, size_t doubles)
{
    t->scratch = size_max(t->scratch, doubles);
    t->all_scratch += doubles;
}

static tally tally_group(const division *d, size_t top_nodes, size_t vectors)
{
    tally t = {0};
    zone zn = {0};
    for (bool is_top = true; !call_cancelled() && division_next_zone(d, &zn); is_top = false) {
        const size_t count = is_top ? top_nodes : nodes_count(d, &zn);
        if (count == 0) {
            continue;
        }
        t.patches++;
        add_scratch(&t, patch_scratch(&zn, count));
        t.point_bytes += sizeof(patch) + nodes_memory(d, &zn, count);
        t.nanoseconds += patch_own_nanoseconds(&zn, count, vectors);
        if (zn.near < zn.count) {
            add_sum(&t, d, division_zone_spec(d, &zn, count, vectors));
        }
    }
    for (size_t level = 1; level < d->levels && !call_cancelled(); level++) {
        const ends_shape shape = ends_measure(d, level);
        add_scratch(&t, ends_scratch(d, &shape));
        t.point_bytes += (double)(sizeof(ends) + shape.count * END_BYTES);
        for (size_t part = 0; shape.count > 0 && part < ENDS_PARTS; part++) {
            add_sum(&t, d, ends_spec(d, &shape, vectors, part));
        }
    }
    const size_t shared =
        SPLINE_ARRAYS * d->table->knots.count + d->k.count * sizeof(scaled) / sizeof(double);
    t.scratch += shared;
    t.all_scratch += shared;
    return t;
}

survey survey_of(const division *d)
{
    zone top = {0};
    const size_t top_nodes = division_next_zone(d, &top) ? nodes_count(d, &top) : 0;
    tally t = tally_group(d, top_nodes, 1);
    const size_t group = memory_group(d->work.vector_count, t.scratch);
    if (group > 1) {
        t = tally_group(d, top_nodes, group);
    }
    const bool runs_often = d->work.executions > 1;
    const double limit = d->work.memory_limit;
    const double excess = fmax(0.0, t.standard_bytes - KEPT_BYTES);
    survey s = {.group = group,
                .scratch = t.scratch,
                .patches = t.patches,
                .top_nodes = top_nodes,
                .keeps_all = excess <= (runs_often ? limit : 0.0),
                .nanoseconds = t.nanoseconds / (double)group};
    s.sums_limit = s.keeps_all ? limit - excess : limit;
    /* A pool may hold the scratch of all steps at once. */
    const bool has_pool = runs_often || d->work.keeps_values;
    s.bytes = (s.keeps_all || has_pool ? t.sum_bytes : t.most[0] + t.most[1]) +
              fmin(s.sums_limit, t.stored_bytes) + t.point_bytes +
              (double)(group * (has_pool ? t.all_scratch : t.scratch)) * sizeof(double) +
              sizeof(gauss_rules);
    return s;
}
