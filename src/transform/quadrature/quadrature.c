/* Plans the patches and end-point series of a layout, and adds them up. */
#include "transform/quadrature/quadrature.h"

#include "transform/quadrature/ends.h"
#include "transform/quadrature/patch.h"
#include "transform/radial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

struct quadrature {
    layout layout;
    near_kernel near;
    patch *patches;
    size_t patch_count;
    ends *series;
    size_t series_count;
    size_t scratch; /* doubles for each column */
};

/* What a layout will need. */
typedef struct {
    size_t patches;
    size_t scratch; /* doubles for each column */
    double bytes;   /* of nodes and engines */
} survey;

static survey survey_layout(const layout *l, size_t columns)
{
    survey s = {0};
    for (region r = {0}; layout_next_region(l, &r);) {
        const size_t count = nodes_count(l, &r);
        if (count == 0) {
            continue;
        }
        s.patches++;
        s.scratch = size_max(s.scratch, patch_scratch(&r, count));
        s.bytes += sizeof(patch) + NODE_BYTES * (double)count;
        if (r.near < r.count) {
            const sum_spec spec = layout_spec(l, count, r.count - r.near, columns);
            s.bytes += engine_memory(&spec, l->problem.method);
        }
    }
    for (size_t level = 1; level < l->levels; level++) {
        const ends_shape shape = ends_measure(l, level);
        if (shape.count > 0) {
            s.scratch = size_max(s.scratch, ends_scratch(l, &shape));
            s.bytes += ends_memory(l, &shape, columns);
        }
    }
    s.scratch += 2 * l->table->knots.count + l->k.count; /* the splines and the totals */
    return s;
}

double quadrature_memory(const spline_table *table, const hankel_problem *problem)
{
    layout l;
    double bytes = -1.0;
    if (layout_create(&l, table, problem)) {
        survey s = survey_layout(&l, 1);
        const size_t group = radial_group(problem->columns, s.scratch);
        if (group > 1) {
            s = survey_layout(&l, group);
        }
        bytes = s.bytes + (double)(group * s.scratch) * sizeof(double) +
                splines_memory(table->knots.count, 0) + SORT_BYTES * (double)l.k.count +
                (double)(sizeof(quadrature) + l.levels * sizeof(ends) +
                         (GAUSS_MOST_NODES + 1) * sizeof(gauss_rule));
    }
    layout_destroy(&l);
    return bytes;
}

static hankel_status create_parts(quadrature *q)
{
    const layout *l = &q->layout;
    const survey s = survey_layout(l, 1);
    const size_t group = radial_group(l->problem.columns, s.scratch);
    q->scratch = s.scratch;
    q->patches = calloc(s.patches + 1, sizeof *q->patches);
    q->series = calloc(l->levels, sizeof *q->series);
    hankel_status status = q->patches && q->series ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (region r = {0}; status == HANKEL_OK && layout_next_region(l, &r);) {
        patch *p = &q->patches[q->patch_count];
        status = patch_create(p, l, &r, group);
        q->patch_count += status != HANKEL_OK || p->nodes.count > 0;
    }
    for (size_t level = 1; status == HANKEL_OK && level < l->levels; level++) {
        const ends_shape shape = ends_measure(l, level);
        if (shape.count > 0) {
            status = ends_create(&q->series[q->series_count++], l, &shape, group);
        }
    }
    return status;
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
        layout_create(&q->layout, table, problem) ? create_parts(q) : HANKEL_NO_MEMORY;
    if (status != HANKEL_OK) {
        quadrature_destroy(q);
        return status;
    }
    near_kernel_init(&q->near, q->layout.bessel_order, q->layout.near_reach);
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
    layout_destroy(&q->layout);
    free(q);
}

static hankel_status apply_group(const quadrature *q, const double *in, double *out, size_t columns)
{
    const layout *l = &q->layout;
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
    const layout *l = &q->layout;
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
static double integrate_modulus(const layout *l, const nodes *n, const double *values, size_t parts)
{
    const double power = l->problem.power;
    const double offset = fmin(l->problem.order, fmax(0.0, -power));
    const double knee = fmin(DBL_MAX, l->turn / l->k.values[l->k.count - 1]);
    const double log_constant = (double)logl(layout_convention_factor(l)) -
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
    layout plain = q->layout; /* all pieces, with the nodes that k = 0 needs */
    plain.levels = 1;
    const region whole = {.to = 1.0};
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

static const engine *larger_sum(const engine *a, const engine *b)
{
    if (!a || !b) {
        return a ? a : b;
    }
    const sum_spec *x = &engine_sum(a)->spec;
    const sum_spec *y = &engine_sum(b)->spec;
    return (double)x->sources * (double)x->targets >= (double)y->sources * (double)y->targets ? a
                                                                                              : b;
}

static const engine *largest_sum(const quadrature *q)
{
    const engine *largest = NULL;
    for (size_t i = 0; i < q->patch_count; i++) {
        largest = larger_sum(largest, q->patches[i].sum);
    }
    for (size_t i = 0; i < q->series_count; i++) {
        largest = larger_sum(largest, q->series[i].parts[0].sum);
    }
    return largest;
}

hankel_method quadrature_method(const quadrature *q)
{
    const engine *largest = largest_sum(q);
    if (largest) {
        return engine_method(largest)->id;
    }
    return q->layout.problem.method == HANKEL_AUTO ? HANKEL_DIRECT : q->layout.problem.method;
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
    const engine *largest = largest_sum(q);
    if (largest) {
        engine_explain(largest, text);
    }
    explain_count(text, "quadrature_nodes", node_count);
    explain_count(text, "quadrature_regions", q->patch_count);
    explain_count(text, "series_end_points", end_count);
}
