/* Plans the patches and end-point series of a division, and adds them up. */
#include "task/integral/quadrature/quadrature.h"

#include "task/integral/quadrature/ends.h"
#include "task/integral/quadrature/patch.h"
#include "task/radial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* If the Bessel sums may take more bytes than this together, only the largest keeps its plan. */
#define KEPT_BYTES 64e6

struct quadrature {
    division division;
    near_kernel near;
    patch *patches;
    size_t patch_count;
    ends *series;
    size_t series_count;
    size_t scratch;        /* doubles for each column */
    const engine *largest; /* of the Bessel sums; NULL if there is none */
};

/* What a division will need. */
typedef struct {
    size_t patches;
    size_t scratch;     /* doubles for each column */
    double point_bytes; /* of nodes and end points */
    double sum_bytes;   /* of all the Bessel sums, */
    double most[2];     /* and of the two that take most */
} survey;

static void survey_sum(survey *s, const division *l, sum_spec spec)
{
    const double bytes = engine_memory(&spec, l->problem.method);
    s->sum_bytes += bytes;
    s->most[1] = fmax(s->most[1], fmin(s->most[0], bytes));
    s->most[0] = fmax(s->most[0], bytes);
}

static survey survey_group(const division *l, size_t columns)
{
    survey s = {0};
    for (zone r = {0}; division_next_zone(l, &r);) {
        const size_t count = nodes_count(l, &r);
        if (count == 0) {
            continue;
        }
        s.patches++;
        s.scratch = size_max(s.scratch, patch_scratch(&r, count));
        s.point_bytes += sizeof(patch) + NODE_BYTES * (double)count;
        if (r.near < r.count) {
            survey_sum(&s, l, division_spec(l, count, r.to, r.near, r.count, columns));
        }
    }
    for (size_t level = 1; level < l->levels; level++) {
        const ends_shape shape = ends_measure(l, level);
        s.scratch = size_max(s.scratch, ends_scratch(l, &shape));
        s.point_bytes += (double)(sizeof(ends) + shape.count * sizeof(double));
        for (size_t part = 0; shape.count > 0 && part < ENDS_PARTS; part++) {
            survey_sum(&s, l, ends_spec(l, &shape, columns, part));
        }
    }
    s.scratch += 2 * l->table->knots.count + l->k.count; /* the splines and the totals */
    return s;
}

/* For the `group` of columns that will be taken at a time. */
static survey survey_division(const division *l, size_t *group)
{
    const survey single = survey_group(l, 1);
    *group = radial_group(l->problem.columns, single.scratch);
    return *group > 1 ? survey_group(l, *group) : single;
}

double quadrature_memory(const spline_table *table, const hankel_problem *problem)
{
    division l;
    double bytes = -1.0;
    if (division_create(&l, table, problem)) {
        size_t group = 1;
        const survey s = survey_division(&l, &group);
        bytes = (s.sum_bytes > KEPT_BYTES ? s.most[0] + s.most[1] : s.sum_bytes) + s.point_bytes +
                (double)(group * s.scratch) * sizeof(double) +
                splines_memory(table->knots.count, 0) + SORT_BYTES * (double)l.k.count +
                (double)(sizeof(quadrature) + (GAUSS_MOST_NODES + 1) * sizeof(gauss_rule));
    }
    division_destroy(&l);
    return bytes;
}

static bool create_parts(quadrature *q, size_t patch_count, size_t group)
{
    const division *l = &q->division;
    q->patches = calloc(patch_count + 1, sizeof *q->patches); /* one more, to try empty zones */
    q->series = calloc(l->levels, sizeof *q->series);
    bool allocated = q->patches && q->series;
    for (zone r = {0}; allocated && division_next_zone(l, &r);) {
        patch *p = &q->patches[q->patch_count];
        allocated = patch_create(p, l, &r, group);
        q->patch_count += !allocated || p->nodes.count > 0;
    }
    for (size_t level = 1; allocated && level < l->levels; level++) {
        const ends_shape shape = ends_measure(l, level);
        if (shape.count > 0) {
            allocated = ends_create(&q->series[q->series_count++], l, &shape, group);
        }
    }
    return allocated;
}

/* Those of the patches, then those of the series. */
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
            status = subsum_keep(sum);
        }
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
    q->scratch = s.scratch;
    near_kernel_init(&q->near, q->division.bessel_order, q->division.near_reach);
    return create_parts(q, s.patches, group) ? plan_sums(q, s.sum_bytes <= KEPT_BYTES)
                                             : HANKEL_NO_MEMORY;
}

hankel_status quadrature_create(quadrature **result, const spline_table *table,
                                const hankel_problem *problem)
{
    *result = NULL;
    quadrature *q = calloc(1, sizeof *q);
    if (!q) {
        return HANKEL_NO_MEMORY;
    }
    const hankel_status status =
        division_create(&q->division, table, problem) ? build(q) : HANKEL_NO_MEMORY;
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
    free(q->patches);
    free(q->series);
    division_destroy(&q->division);
    free(q);
}

static hankel_status apply_group(const quadrature *q, const double *in, double *out, size_t columns)
{
    const division *l = &q->division;
    splines f;
    if (!splines_create(&f, l->table, in, columns)) {
        return HANKEL_NO_MEMORY;
    }
    double *totals = calloc(columns * l->k.count, sizeof *totals);
    hankel_status status = totals ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < q->patch_count; i++) {
        status = patch_add(&q->patches[i], l, &q->near, &f, totals);
    }
    for (size_t i = 0; status == HANKEL_OK && i < q->series_count; i++) {
        status = ends_add(&q->series[i], l, &f, totals);
    }
    for (size_t c = 0; status == HANKEL_OK && c < columns; c++) {
        for (size_t i = 0; i < l->k.count; i++) {
            out[c * l->k.count + sorted_origin(&l->k, i)] = totals[c * l->k.count + i];
        }
    }
    free(totals);
    splines_destroy(&f);
    return status;
}

hankel_status quadrature_apply(const quadrature *q, const double *in, double *out, size_t columns)
{
    const division *l = &q->division;
    const size_t group = radial_group(columns, q->scratch);
    hankel_status status = HANKEL_OK;
    for (size_t first = 0; status == HANKEL_OK && first < columns; first += group) {
        status = apply_group(q, in + first * l->table->knots.count, out + first * l->k.count,
                             size_min(group, columns - first));
    }
    return status;
}

/* The integral of |f| r^P turn^-alpha. Below r = turn / k the kernel's z^nu offsets a negative
 * power, as far as it can. Logarithms keep high powers in range. */
static double integrate_modulus(const division *l, const nodes *n, const double *values,
                                size_t parts)
{
    const double power = l->problem.power;
    const double offset = fmin(l->problem.order, fmax(0.0, -power));
    const double knee = fmin(DBL_MAX, l->turn / l->k.values[l->k.count - 1]);
    const double log_constant = (double)logl(division_convention_factor(l)) -
                                l->excess * log(l->turn) +
                                (power + 1.0) * l->table->exponent * M_LN2;
    double sum = 0.0;
    for (size_t i = 0; i < n->count; i++) {
        const double r = fmax(DBL_MIN, n->hi[i]);
        const double modulus =
            parts == 2 ? hypot(values[i], values[n->count + i]) : fabs(values[i]);
        sum += exp(log_constant + log(modulus * n->weights[i]) + (power + offset) * log(r) -
                   offset * log(fmax(r, knee)));
    }
    return sum;
}

hankel_status quadrature_norm(const quadrature *q, const double *in, size_t parts, double *norm)
{
    division plain = q->division; /* all pieces, with the nodes that k = 0 needs */
    plain.levels = 1;
    const zone whole = {.to = 1.0};
    nodes n;
    splines f = {0};
    double *values = nodes_create(&n, &plain, &whole) ? memory_doubles(parts * n.count) : NULL;
    const bool allocated = values && splines_create(&f, plain.table, in, parts);
    if (allocated) {
        splines_evaluate(&f, n.hi, n.lo, n.count, values, n.count);
        *norm = integrate_modulus(&plain, &n, values, parts);
    }
    free(values);
    splines_destroy(&f);
    nodes_destroy(&n);
    return allocated ? HANKEL_OK : HANKEL_NO_MEMORY;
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
    size_t end_count = 0;
    for (size_t i = 0; i < q->patch_count; i++) {
        node_count += q->patches[i].nodes.count;
    }
    for (size_t i = 0; i < q->series_count; i++) {
        end_count += q->series[i].shape.count;
    }
    if (q->largest) {
        engine_explain(q->largest, text);
    }
    explain_count(text, "quadrature_nodes", node_count);
    explain_count(text, "quadrature_regions", q->patch_count);
    explain_count(text, "series_end_points", end_count);
}
