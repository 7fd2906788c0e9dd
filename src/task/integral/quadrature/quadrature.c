/* Plans the patches and end-point series of a division. */
#include "task/integral/quadrature/quadrature.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "task/integral/quadrature/parts.h"
#include "task/task.h"

#include <math.h>

/* If the Bessel sums may take more bytes than this together, only the largest keeps its plan. */
#define KEPT_BYTES 64e6

/* Rough shares of the time of planning. The Bessel sums take the rest. */
#define SURVEY_SHARE 0.2
#define PATCHES_SHARE 0.4
#define SERIES_SHARE 0.2

/* What a division will need. In a cancelled call it may fall short. */
typedef struct {
    size_t patches;
    size_t scratch;     /* doubles for each vector */
    double point_bytes; /* of nodes and end points */
    double sum_bytes;   /* of all the Bessel sums, */
    double most[2];     /* and of the two that take most */
} survey;

static void survey_sum(survey *s, const division *d, sum_spec spec)
{
    const double bytes = engine_memory(&spec, d->problem.method);
    s->sum_bytes += bytes;
    s->most[1] = fmax(s->most[1], fmin(s->most[0], bytes));
    s->most[0] = fmax(s->most[0], bytes);
}

static survey survey_group(const division *d, size_t vectors)
{
    survey s = {0};
    for (zone zn = {0}; !call_cancelled() && division_next_zone(d, &zn);) {
        const size_t count = nodes_count(d, &zn);
        if (count == 0) {
            continue;
        }
        s.patches++;
        s.scratch = size_max(s.scratch, patch_scratch(&zn, count));
        s.point_bytes += sizeof(patch) + nodes_memory(d, &zn, count);
        if (zn.near < zn.count) {
            survey_sum(&s, d, division_zone_spec(d, &zn, count, vectors));
        }
    }
    for (size_t level = 1; level < d->levels && !call_cancelled(); level++) {
        const ends_shape shape = ends_measure(d, level);
        s.scratch = size_max(s.scratch, ends_scratch(d, &shape));
        s.point_bytes += (double)(sizeof(ends) + shape.count * END_BYTES);
        for (size_t part = 0; shape.count > 0 && part < ENDS_PARTS; part++) {
            survey_sum(&s, d, ends_spec(d, &shape, vectors, part));
        }
    }
    s.scratch +=
        SPLINE_ARRAYS * d->table->knots.count + d->k.count * sizeof(scaled) / sizeof(double);
    return s;
}

/* For the `group` of vectors that will be taken at a time. */
static survey survey_division(const division *d, size_t *group)
{
    const survey single = survey_group(d, 1);
    *group = task_group(d->problem.columns, single.scratch);
    return *group > 1 ? survey_group(d, *group) : single;
}

double quadrature_memory(const division *d)
{
    size_t group = 1;
    const survey s = survey_division(d, &group);
    return (s.sum_bytes > KEPT_BYTES ? s.most[0] + s.most[1] : s.sum_bytes) + s.point_bytes +
           (double)(group * s.scratch) * sizeof(double) + splines_memory(d->table->knots.count, 0) +
           SORT_BYTES * (double)d->k.count + (double)(sizeof(quadrature) + sizeof(gauss_rules));
}

static hankel_status create_patches(quadrature *q, size_t count, size_t group)
{
    const division *d = &q->division;
    q->patches = memory_zeroed(count + 1, sizeof *q->patches); /* one more, to try empty zones */
    gauss_rules *rules = memory_zeroed(1, sizeof *rules);
    hankel_status status = q->patches && rules ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (zone zn = {0}; status == HANKEL_OK && division_next_zone(d, &zn);) {
        patch *p = &q->patches[q->patch_count];
        status = patch_create(p, d, &zn, rules, group);
        q->patch_count += status != HANKEL_OK || p->nodes.count > 0;
        stage_advance(p->nodes.count > 0 ? PATCHES_SHARE / (double)count : 0.0);
    }
    memory_free(rules);
    return status;
}

static hankel_status create_series(quadrature *q, size_t group)
{
    const division *d = &q->division;
    q->series = memory_zeroed(d->levels, sizeof *q->series);
    bool allocated = q->series != NULL;
    for (size_t level = 1; allocated && level < d->levels; level++) {
        if (call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        const ends_shape shape = ends_measure(d, level);
        if (shape.count > 0) {
            allocated = ends_create(&q->series[q->series_count++], d, &shape, group);
        }
        stage_advance(SERIES_SHARE / (double)(d->levels - 1));
    }
    return allocated ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* The Bessel sums are numbered: first those of the patches, then those of the series. */
static subsum *sum_at(quadrature *q, size_t index)
{
    if (index < q->patch_count) {
        return &q->patches[index].sum;
    }
    index -= q->patch_count;
    return &q->series[index / ENDS_PARTS].parts[index % ENDS_PARTS].sum;
}

static hankel_status plan_sums(quadrature *q, bool keep_all)
{
    const size_t count = q->patch_count + ENDS_PARTS * q->series_count;
    size_t largest = 0;
    for (size_t i = 1; i < count; i++) {
        if (subsum_entries(sum_at(q, i)) > subsum_entries(sum_at(q, largest))) {
            largest = i;
        }
    }
    hankel_status status = HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        subsum *sum = sum_at(q, i);
        if (sum->spec.targets > 0 && (keep_all || i == largest)) {
            status = call_cancelled() ? HANKEL_CANCELLED : subsum_keep(sum);
        }
        stage_advance((1.0 - SURVEY_SHARE - PATCHES_SHARE - SERIES_SHARE) / (double)count);
        if (i == largest) {
            q->largest = sum->kept;
        }
    }
    return status;
}

static hankel_status build(quadrature *q)
{
    size_t group = 1;
    const survey s = survey_division(&q->division, &group);
    if (call_cancelled()) {
        return HANKEL_CANCELLED;
    }
    stage_advance(SURVEY_SHARE);
    q->scratch = s.scratch;
    near_kernel_init(&q->near, q->division.bessel_order, q->division.near_reach);
    hankel_status status = create_patches(q, s.patches, group);
    if (status == HANKEL_OK) {
        status = create_series(q, group);
    }
    return status == HANKEL_OK ? plan_sums(q, s.sum_bytes <= KEPT_BYTES) : status;
}

hankel_status quadrature_create(quadrature **result, const division *d)
{
    *result = NULL;
    quadrature *q = memory_zeroed(1, sizeof *q);
    if (!q) {
        return HANKEL_NO_MEMORY;
    }
    q->division = *d;
    const hankel_status status = build(q);
    if (status != HANKEL_OK) {
        quadrature_destroy(q);
        return status;
    }
    *result = q;
    return HANKEL_OK;
}

void quadrature_destroy(quadrature *q)
{
    if (!q) {
        return;
    }
    for (size_t i = 0; i < q->patch_count; i++) {
        patch_destroy(&q->patches[i]);
    }
    for (size_t i = 0; i < q->series_count; i++) {
        ends_destroy(&q->series[i]);
    }
    memory_free(q->patches);
    memory_free(q->series);
    memory_free(q);
}

hankel_method quadrature_method(const quadrature *q)
{
    if (q->largest) {
        return engine_method(q->largest)->id;
    }
    return q->division.problem.method == HANKEL_AUTO ? HANKEL_DIRECT : q->division.problem.method;
}

void quadrature_explain(const quadrature *q, explanation *text)
{
    size_t node_count = 0;
    size_t even_count = 0;
    size_t end_count = 0;
    for (size_t i = 0; i < q->patch_count; i++) {
        node_count += q->patches[i].nodes.count;
        even_count += q->patches[i].nodes.even ? q->patches[i].nodes.count : 0;
    }
    for (size_t i = 0; i < q->series_count; i++) {
        end_count += q->series[i].shape.count;
    }
    if (q->largest) {
        engine_explain(q->largest, text);
    }
    explain_count(text, "quadrature_nodes", node_count);
    explain_count(text, "even_nodes", even_count);
    explain_count(text, "quadrature_regions", q->patch_count);
    explain_count(text, "series_end_points", end_count);
}
