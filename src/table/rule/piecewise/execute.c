/* Adds up the patches and end-point series of a quadrature, or their transposes. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/quadrature.h"

/* Roughly, to fit one row of one vector. */
#define ROW_NANOSECONDS 15.0

/* For each vector. The steps beside the fit are numbered: first the patches, then the series. */
static double step_nanoseconds(const quadrature *q, size_t step)
{
    if (step < q->patch_count) {
        return q->patches[step].nanoseconds + q->patches[step].sum.nanoseconds;
    }
    const ends *e = &q->series[step - q->patch_count];
    return e->nanoseconds + ENDS_PARTS * e->parts[0].sum.nanoseconds;
}

/* From `f` to `totals`; or, without `f`, from `rows` to `w`. */
static hankel_status run_steps(const quadrature *q, const splines *f, scaled *totals,
                               const scaled *rows, const spline_weights *w)
{
    const division *d = &q->division;
    const size_t steps = q->patch_count + q->series_count;
    const double fit = ROW_NANOSECONDS * (double)d->table.rows;
    double whole = fit;
    for (size_t i = 0; i < steps; i++) {
        whole += step_nanoseconds(q, i);
    }
    stage_advance(f ? fit / whole : 0.0);
    hankel_status status = HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && i < steps; i++) {
        stage part;
        stage_open(&part, step_nanoseconds(q, i) / whole);
        status = i >= q->patch_count
                     ? ends_run(&q->series[i - q->patch_count], d, f, totals, rows, w)
                 : f ? patch_add(&q->patches[i], d, &q->near, f, totals)
                     : patch_transpose(&q->patches[i], d, &q->near, rows, w);
        stage_close(&part);
    }
    return status;
}

static hankel_status apply_group(const quadrature *q, const double *in, double *out, size_t vectors)
{
    const division *d = &q->division;
    splines f;
    if (!splines_create(&f, &d->table, q->fit, in, vectors)) {
        return HANKEL_NO_MEMORY;
    }
    scaled *totals = memory_zeroed(vectors * d->k.count, sizeof *totals);
    const hankel_status status = totals ? run_steps(q, &f, totals, NULL, NULL) : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        for (size_t i = 0; i < d->k.count; i++) {
            out[v * d->k.count + sorted_origin(&d->k, i)] =
                scaled_value(totals[v * d->k.count + i], f.exponents[v]) + 0.0; /* no -0 */
        }
    }
    memory_free(totals);
    splines_destroy(&f);
    return status;
}

static hankel_status transpose_group(const quadrature *q, const scaled *rows, double *out,
                                     size_t vectors)
{
    const division *d = &q->division;
    spline_weights w;
    hankel_status status = spline_weights_create(&w, &d->table, vectors)
                               ? run_steps(q, NULL, NULL, rows, &w)
                               : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && !q->fit && i < vectors * w.stride; i++) {
        out[i] = scaled_value(w.values[i], 0);
    }
    for (size_t v = 0; status == HANKEL_OK && q->fit && v < vectors; v++) {
        if (!spline_weights_finish(&w, v, scaled_of(1.0), out + v * d->table.rows)) {
            status = HANKEL_NO_MEMORY;
        }
    }
    spline_weights_destroy(&w);
    return status;
}

/* Takes as many vectors at a time as the scratch allows: forwards if there are `values`, and else
 * backwards from `rows`. */
static hankel_status run_groups(const quadrature *q, const double *values, const scaled *rows,
                                size_t vectors, double *out)
{
    const size_t group = memory_group(vectors, q->scratch);
    const size_t inputs = q->division.table.rows * (q->fit ? 1 : SPLINE_ARRAYS);
    const size_t outputs = q->division.k.count;
    hankel_status status = HANKEL_OK;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = values ? apply_group(q, values + first * inputs, out + first * outputs, count)
                        : transpose_group(q, rows + first * outputs, out + first * inputs, count);
        stage_close(&part);
    }
    return status;
}

hankel_status quadrature_apply(const rule_plan *plan, const double *values, const choice *choices,
                               size_t vectors, double *out)
{
    const quadrature *q = (const quadrature *)plan;
    const hankel_status status = run_groups(q, values, NULL, vectors, out);
    return status == HANKEL_OK ? responses_add(&q->tails, values, choices, vectors, out) : status;
}

hankel_status quadrature_transpose(const rule_plan *plan, const scaled *rows, const choice *chosen,
                                   size_t vectors, double *out)
{
    const quadrature *q = (const quadrature *)plan;
    const hankel_status status = run_groups(q, NULL, rows, vectors, out);
    return status == HANKEL_OK ? responses_transpose(&q->tails, rows, chosen, vectors, out)
                               : status;
}
