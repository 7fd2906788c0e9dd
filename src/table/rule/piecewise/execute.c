/* Adds up the patches and end-point series of a quadrature, or their transposes. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/quadrature.h"

/* Roughly, to fit one row of one vector. */
#define ROW_NANOSECONDS 15.0

/* The steps beside the fit are numbered: first the patches, then the series. */
static size_t count_steps(const quadrature *q)
{
    return q->patch_count + q->series_count;
}

static double step_nanoseconds(const quadrature *q, size_t step, size_t vectors)
{
    return step < q->patch_count ? patch_nanoseconds(&q->patches[step], vectors)
                                 : ends_nanoseconds(&q->series[step - q->patch_count], vectors);
}

static double fit_nanoseconds(const quadrature *q, size_t vectors)
{
    return ROW_NANOSECONDS * (double)(vectors * q->division.table->rows);
}

static double whole_nanoseconds(const quadrature *q, size_t vectors)
{
    double whole = fit_nanoseconds(q, vectors);
    for (size_t step = 0; step < count_steps(q); step++) {
        whole += step_nanoseconds(q, step, vectors);
    }
    return whole;
}

static hankel_status add_steps(const quadrature *q, const splines *f, scaled *totals)
{
    const division *d = &q->division;
    const double whole = whole_nanoseconds(q, f->vectors);
    stage_advance(fit_nanoseconds(q, f->vectors) / whole);
    hankel_status status = HANKEL_OK;
    for (size_t step = 0; status == HANKEL_OK && step < count_steps(q); step++) {
        stage part;
        stage_open(&part, step_nanoseconds(q, step, f->vectors) / whole);
        status = step < q->patch_count ? patch_add(&q->patches[step], d, &q->near, f, totals)
                                       : ends_add(&q->series[step - q->patch_count], d, f, totals);
        stage_close(&part);
    }
    return status;
}

static hankel_status apply_group(const quadrature *q, const double *in, double *out, size_t vectors)
{
    const division *d = &q->division;
    splines f;
    if (!(q->fit ? splines_create(&f, d->table, q->fit, in, vectors)
                 : splines_of_parts(&f, d->table, in, vectors))) {
        return HANKEL_NO_MEMORY;
    }
    scaled *totals = memory_zeroed(vectors * d->k.count, sizeof *totals);
    const hankel_status status = totals ? add_steps(q, &f, totals) : HANKEL_NO_MEMORY;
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
    const double whole = whole_nanoseconds(q, vectors);
    spline_weights w;
    hankel_status status =
        spline_weights_create(&w, d->table, vectors) ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t step = 0; status == HANKEL_OK && step < count_steps(q); step++) {
        stage part;
        stage_open(&part, step_nanoseconds(q, step, vectors) / whole);
        status = step < q->patch_count
                     ? patch_transpose(&q->patches[step], d, &q->near, rows, &w)
                     : ends_transpose(&q->series[step - q->patch_count], d, rows, &w);
        stage_close(&part);
    }
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (!q->fit) {
            spline_weights_parts(&w, v, out + v * SPLINE_ARRAYS * d->table->rows);
        } else if (!spline_weights_finish(&w, v, scaled_of(1.0), out + v * d->table->rows)) {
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
    const size_t inputs = q->table.rows * (q->fit ? 1 : SPLINE_ARRAYS);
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
