/* Lists a quadrature's patches and series before their points exist, and adds up what they will
 * take. That is all there is to a rule's cost, and the first step of its plan. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/quadrature.h"

#include <stdlib.h>

/* The Bessel sums all keep their plans if they take at most this many bytes together. A plan that
 * runs often may spend its memory limit on more. */
#define KEPT_BYTES 64e6

/* Rough prices, in nanoseconds. They weigh the steps of a transform in its progress, and tell
 * whether its whole matrix pays. A direct sum pays for each Bessel value once and for each product;
 * a fast one pays, for each vector, for each point and for each radian of the kernel's phase. */
#define VALUE_NANOSECONDS 1.0
#define PRODUCT_NANOSECONDS 0.1
#define POINT_NANOSECONDS 30.0
#define RADIAN_NANOSECONDS 50.0

/* A sum that runs often stores, and gains about this factor on its price. */
#define STORING_GAIN 2.0

typedef struct {
    size_t scratch;        /* doubles for each vector: the most of any step, */
    size_t all_scratch;    /* and of all steps together */
    double point_bytes;    /* of nodes and end points */
    double sum_bytes;      /* of all the Bessel sums, if they store nothing, */
    double most[2];        /* and of the two that take most */
    double standard_bytes; /* as sum_bytes, by subsum_standard_bytes */
    double stored_bytes;   /* what they would store on top, each with the whole limit */
    double nanoseconds;
} tally;

static double price(const subsum *s)
{
    const double sources = (double)s->spec.sources, targets = (double)s->spec.targets;
    const double vectors = (double)s->spec.vector_count;
    const double direct = sources * targets * (VALUE_NANOSECONDS + PRODUCT_NANOSECONDS * vectors);
    const double fast = vectors * (POINT_NANOSECONDS * (sources + targets) +
                                   RADIAN_NANOSECONDS * s->spec.most_argument);
    const bool stores = s->spec.executions > 1 && s->spec.memory_limit > 0.0;
    return (s->wanted == HANKEL_DIRECT ? direct : fmin(direct, fast)) /
           (stores ? STORING_GAIN : 1.0);
}

/* Readies a sum for `group` of the transform's vectors at a time, and counts it. */
static void add_sum(tally *t, subsum *s, size_t group)
{
    s->spec.vector_count *= group;
    s->nanoseconds = price(s) / (double)group;
    sum_spec spec = s->spec;
    const double storing = engine_memory(&spec, s->wanted);
    spec.memory_limit = 0.0;
    double bytes = engine_memory(&spec, s->wanted);
    t->stored_bytes += fmax(0.0, storing - bytes);
    if (storing != bytes &&
        s->wanted == HANKEL_AUTO) { /* a share of the limit may tip its choice */
        bytes = fmax(bytes, engine_memory(&spec, HANKEL_MULTILEVEL));
    }
    t->sum_bytes += bytes;
    t->standard_bytes += subsum_standard_bytes(spec, s->wanted);
    t->most[1] = fmax(t->most[1], fmin(t->most[0], bytes));
    t->most[0] = fmax(t->most[0], bytes);
    t->nanoseconds += s->nanoseconds;
}

static void add_scratch(tally *t, size_t doubles)
{
    t->scratch = size_max(t->scratch, doubles);
    t->all_scratch += doubles;
}

/* False when out of memory. */
static bool list_steps(quadrature *q, tally *t)
{
    const division *d = &q->division;
    for (zone zn = {0}; !call_cancelled() && division_next_zone(d, &zn);) {
        const patch p = patch_draft(d, &zn);
        if (p.nodes.count == 0) {
            continue;
        }
        patch *longer = realloc(q->patches, (q->patch_count + 1) * sizeof p);
        if (!longer) {
            return false;
        }
        q->patches = longer;
        q->patches[q->patch_count++] = p;
        add_scratch(t, patch_scratch(&p));
        t->point_bytes += sizeof p + nodes_memory(d, &zn, p.nodes.count);
        t->nanoseconds += p.nanoseconds;
    }
    q->series = memory_array(d->tiers, sizeof *q->series);
    for (size_t tier = 1; q->series && tier < d->tiers && !call_cancelled(); tier++) {
        const ends e = q->series[q->series_count] = ends_draft(d, tier);
        q->series_count += e.count > 0;
        add_scratch(t, ends_scratch(&e));
        t->point_bytes += (double)(sizeof e + e.count * (sizeof *e.where + sizeof *e.powers));
    }
    return q->series != NULL;
}

rule_cost quadrature_draft(quadrature *q, const rule_job *job)
{
    division *d = &q->division;
    division_init(d, job);
    d->work.memory_limit -= responses_bytes(job); /* the sums get what the tails leave */
    tally t = {0};
    if (!list_steps(q, &t)) {
        return (rule_cost){.bytes = -1.0};
    }
    const size_t shared =
        SPLINE_ARRAYS * d->table.rows + d->k.count * sizeof(scaled) / sizeof(double);
    q->scratch = shared + t.scratch;
    const size_t group = memory_group(d->work.vector_count, q->scratch);
    for (size_t i = 0; i < quadrature_sums(q); i++) {
        if (quadrature_sum(q, i)->spec.targets > 0) {
            add_sum(&t, quadrature_sum(q, i), group);
        }
    }
    const bool runs_often = d->work.executions > 1;
    const double limit = d->work.memory_limit;
    const double excess = fmax(0.0, t.standard_bytes - KEPT_BYTES);
    q->keeps_all = excess <= (runs_often ? limit : 0.0);
    q->sums_limit = q->keeps_all ? limit - excess : limit;
    /* A pool may hold the scratch of all steps at once. */
    const bool has_pool = runs_often || d->work.keeps_values;
    const double sums = (q->keeps_all || has_pool ? t.sum_bytes : t.most[0] + t.most[1]) +
                        fmin(q->sums_limit, t.stored_bytes);
    const size_t scratch = group * (shared + (has_pool ? t.all_scratch : t.scratch));
    const double held = sizeof *q + t.point_bytes;
    const size_t passing = sizeof(gauss_rules) + scratch * sizeof(double);
    return (rule_cost){held + (double)passing + sums + responses_bytes(job), t.nanoseconds,
                       quadrature_row_nanoseconds(d), held + (job->is_spare ? 0.0 : t.sum_bytes)};
}
