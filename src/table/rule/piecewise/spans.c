/* Integrates a spline's four polynomials against the kernel, over each span of a batch. The power
 * of r is split into its value at the span's start, which may need an exponent of its own, and its
 * growth within the span, which never does. */
#include "table/rule/piecewise/spans.h"

#include "numeric/memory.h"
#include "table/rule/piecewise/nodes.h"

#include <string.h>

enum { RUN_NODES = RUN_LENGTH / RUN_STEP };

bool span_kernel_create(span_kernel *g, const division *d, const near_kernel *near)
{
    *g = (span_kernel){d, near->terms + near->terms % 2, .series.terms = ENDS_MOST_TERMS};
    dd at_one[NEAR_MOST_TERMS]; /* the moments of a lone node at x = 1 */
    for (size_t j = 0; j < near->terms; j++)
        at_one[j] = dd_of(1.0);
    near_series(near, at_one, g->near);
    ends_set_mixes(&g->series, d);
    const double mu = d->kernel.bessel_order;
    const bool has_ends = !d->is_trapezoid && d->k.values[d->k.count - 1] >= d->ends_floor;
    g->j[0] = bessel_create(mu, d->table.simd);
    g->j[1] = has_ends ? bessel_create(mu + ends_order_step(d), d->table.simd) : NULL;
    return g->j[0] && (g->j[1] || !has_ends);
}

void span_kernel_destroy(span_kernel *g)
{
    for (size_t part = 0; part < ENDS_PARTS; part++)
        bessel_destroy(g->j[part]);
}

/* A batch at work. */
typedef struct {
    const span_kernel *g;
    const span_batch *batch;
    span_room *room;
    const span_rows *rows;
    size_t runs;
    /* In the t of the span's interval, which runs from 0 to 1: its start, and a unit of r. */
    double start[RUN_STEP], unit[RUN_STEP];
    /* Each weight, times the side's power of r at the start. */
    double mantissas[RUN_STEP];
    int exponents[RUN_STEP];
    bool is_plain; /* all those exponents are 0 */
} job;

/* The last span repeats to the batch's full size, since the kernels take them all. */
static void start_job(job *w, span_batch *b)
{
    const double *x = w->g->d->table.knots.values;
    for (size_t i = b->count; i < RUN_STEP; i++) {
        b->interval[i] = b->interval[i - 1];
        b->start[i] = b->start[i - 1];
        b->length[i] = b->length[i - 1];
    }
    for (size_t i = 0; i < RUN_STEP; i++) {
        const double *knot = x + b->interval[i];
        w->unit[i] = 1.0 / (knot[1] - knot[0]);
        w->start[i] = (b->start[i] - knot[0]) / (knot[1] - knot[0]); /* exactly 1 at the end */
    }
}

static void place_nodes(job *w, const gauss_rule *rule, size_t nodes)
{
    const span_batch *b = w->batch;
    w->runs = size_blocks(nodes, RUN_NODES);
    for (size_t j = 0; j < nodes; j++) {
        point_run *x = &w->room->runs[j / RUN_NODES].x;
        const size_t first = j % RUN_NODES * RUN_STEP;
        const double place = rule->nodes[j];
#pragma omp simd
        for (size_t i = 0; i < RUN_STEP; i++) {
            const dd r = dd_ordered_sum(b->start[i], b->length[i] * place);
            x->hi[first + i] = r.hi;
            x->lo[first + i] = r.lo;
        }
        x->count = first + RUN_STEP;
    }
}

static void set_factors(job *w, kernel_side side)
{
    const span_batch *b = w->batch;
    const power_law *law = &split_of(w->g->d, side)->of_r;
    w->is_plain = true;
    for (size_t i = 0; i < b->count; i++) {
        const scaled factor =
            scaled_mul(scaled_of(b->weight[i]), power_law_at(law, dd_of(b->start[i])));
        w->mantissas[i] = factor.mantissa;
        w->exponents[i] = factor.exponent;
        w->is_plain &= factor.exponent == 0 && isfinite(factor.mantissa);
    }
}

static void prepare_runs(const job *w)
{
    for (size_t run = 0; run < w->runs; run++)
        w->g->d->table.simd->prepare(&w->room->runs[run]);
}

static void find_bessel(const job *w, const bessel *j, size_t row, double *values)
{
    for (size_t run = 0; run < w->runs; run++)
        w->g->d->table.simd->bessel(bessel_data(j), w->rows->k[row], &w->room->runs[run],
                                    values + run * RUN_LENGTH);
}

static void set_row_factors(const job *w, scaled own, double *factors)
{
    if (w->is_plain && own.exponent == 0 && isfinite(own.mantissa)) {
        w->g->d->table.simd->scale(w->mantissas, NULL, own.mantissa, RUN_STEP, factors);
        return;
    }
    for (size_t i = 0; i < RUN_STEP; i++) {
        const scaled product = {w->mantissas[i] * own.mantissa, w->exponents[i]};
        const double factor = scaled_value(product, own.exponent);
        /* It overflows only where the span lies on the other side, and so adds nothing. */
        factors[i] = isfinite(factor) ? factor : 0.0;
    }
}

static void add_to_rows(const job *w, kernel_side side, span_weights *sums)
{
    const span_rows *rows = w->rows;
    for (size_t row = 0; row < rows->count; row++)
        set_row_factors(w, rows->factors[side][row], sums[row].factors);
    double *const out[SPAN_PARTS] = {rows->values, rows->values + rows->count, rows->leads,
                                     rows->trails};
    for (size_t part = 0; part < SPAN_PARTS && out[part]; part++)
        w->g->d->table.simd->add_spans(sums, rows->count, part, w->batch->interval, w->batch->count,
                                       out[part]);
}

/* ---- Gauss's rule */

/* Sets each node's weight in the rule, times the growth of the power from its span's start. */
static void weigh_nodes(const job *w, const gauss_rule *rule, const power_law *law)
{
    const span_batch *b = w->batch;
    double widths[RUN_STEP];
    for (size_t i = 0; i < RUN_STEP; i++)
        widths[i] = b->length[i] > 0.0 ? b->length[i] / b->start[i] : 0.0;
    for (size_t j = 0; j < b->nodes; j++) {
        double hi[RUN_STEP], lo[RUN_STEP], weights[RUN_STEP];
#pragma omp simd
        for (size_t i = 0; i < RUN_STEP; i++) {
            const dd growth = dd_ordered_sum(1.0, widths[i] * rule->nodes[j]);
            hi[i] = growth.hi;
            lo[i] = growth.lo;
            weights[i] = rule->weights[j];
        }
        nodes_weigh(hi, lo, weights, RUN_STEP, law, w->room->weights + j * RUN_STEP);
    }
}

static void find_near(const job *w, size_t row, double *values)
{
    const span_kernel *g = w->g;
    const double unit = w->rows->k[row].hi / g->d->near_reach;
    point_run squares;
    memset(squares.lo, 0, sizeof squares.lo);
    for (size_t run = 0; run < w->runs; run++, values += RUN_LENGTH) {
        const point_run *x = &w->room->runs[run].x;
        squares.count = x->count;
#pragma omp simd
        for (size_t i = 0; i < x->count; i++)
            squares.hi[i] = (x->hi[i] * unit) * (x->hi[i] * unit);
        memset(values, 0, x->count * sizeof *values);
        g->d->table.simd->add_series(&squares, g->near, (cell_map){0.5, {2.0, 0.0}}, g->near_terms,
                                     values);
    }
}

static void clear_other_side(const job *w, kernel_side side, size_t row, double *values)
{
    const double border = w->rows->border[row];
    for (size_t run = 0; run < w->runs; run++, values += RUN_LENGTH) {
        const point_run *x = &w->room->runs[run].x;
        for (size_t i = 0; i < x->count; i++)
            values[i] = (x->hi[i] <= border) == (side == NEAR_SIDE) ? values[i] : 0.0;
    }
}

static bool reaches(const job *w, kernel_side side, size_t row)
{
    const span_batch *b = w->batch;
    const double border = w->rows->border[row];
    return side == NEAR_SIDE ? b->start[0] <= border
                             : b->start[b->count - 1] + b->length[b->count - 1] > border;
}

static void add_side(job *w, const gauss_rule *rule, kernel_side side)
{
    const span_batch *b = w->batch;
    const division *d = w->g->d;
    set_factors(w, side);
    weigh_nodes(w, rule, &split_of(d, side)->of_r);
    if (side == FAR_SIDE)
        prepare_runs(w);
    double lengths[RUN_STEP];
    for (size_t i = 0; i < RUN_STEP; i++)
        lengths[i] = b->length[i] * w->unit[i];
    const span_nodes nodes = {b->nodes, rule->nodes, w->start, lengths, w->room->weights};
    double *values = w->room->values;
    span_weights *sums = w->room->sums;
    for (size_t row = 0; row < w->rows->count; row++) {
        if (!reaches(w, side, row) || w->rows->factors[side][row].mantissa == 0.0) {
            sums[row] = (span_weights){0};
            continue;
        }
        if (side == NEAR_SIDE)
            find_near(w, row, values);
        else
            find_bessel(w, w->g->j[0], row, values);
        if (reaches(w, side == NEAR_SIDE ? FAR_SIDE : NEAR_SIDE, row))
            clear_other_side(w, side, row, values);
        d->table.simd->weigh_spans(&nodes, values, &sums[row]);
    }
    add_to_rows(w, side, sums);
}

void spans_add(const span_kernel *g, span_batch *batch, span_room *room, const span_rows *rows)
{
    if (batch->count == 0)
        return;
    job w = {g, batch, room, .rows = rows};
    start_job(&w, batch);
    const gauss_rule *rule = gauss_rule_of(&room->rules, batch->nodes);
    place_nodes(&w, rule, batch->nodes);
    if (reaches(&w, NEAR_SIDE, 0) && !near_is_void(g->d->kernel.bessel_order))
        add_side(&w, rule, NEAR_SIDE);
    if (reaches(&w, FAR_SIDE, rows->count - 1))
        add_side(&w, rule, FAR_SIDE);
    batch->count = batch->nodes = 0;
}

/* ---- The end-point series, as ends.h states it */

/* Adds one part's weight on r^j f^(j), for each j, at each end. */
static void add_part(const job *w, size_t part, size_t terms, size_t row,
                     double on_derivatives[SPLINE_TERMS][RUN_STEP])
{
    double *values = w->room->values;
    find_bessel(w, w->g->j[part], row, values);
    const double *inverse_r = w->room->runs[0].inverse;
    const double inverse_k = 1.0 / w->rows->k[row].hi;
    const double(*mix)[SPLINE_TERMS] = w->g->series.parts[part].mix;
    double squares[RUN_STEP];
#pragma omp simd
    for (size_t i = 0; i < RUN_STEP; i++) {
        const double inverse_z = inverse_k * inverse_r[i];
        squares[i] = inverse_z * inverse_z;
        values[i] *= part == 0 ? squares[i] : inverse_z;
    }
    for (size_t m = 0; m < terms; m++) {
#pragma omp simd
        for (size_t i = 0; i < RUN_STEP; i++) {
            on_derivatives[0][i] += mix[m][0] * values[i];
            on_derivatives[1][i] += mix[m][1] * values[i];
            on_derivatives[2][i] += mix[m][2] * values[i];
            on_derivatives[3][i] += mix[m][3] * values[i];
            values[i] *= squares[i];
        }
    }
}

void spans_add_ends(const span_kernel *g, span_batch *batch, span_room *room, const span_rows *rows)
{
    if (batch->count == 0)
        return;
    job w = {g, batch, room, .rows = rows};
    start_job(&w, batch);
    place_nodes(&w, gauss_rule_of(&room->rules, 1), 1);
    prepare_runs(&w);
    set_factors(&w, FAR_SIDE);
    const size_t terms =
        size_min(ends_count_terms(g->d, rows->k[0].hi * batch->start[0]), ENDS_MOST_TERMS);
    span_weights *sums = room->sums;
    for (size_t row = 0; row < rows->count; row++) {
        double on[SPLINE_TERMS][RUN_STEP] = {{0.0}};
        for (size_t part = 0; part < ENDS_PARTS; part++)
            add_part(&w, part, terms, row, on);
        for (size_t i = 0; i < RUN_STEP; i++) {
            const double c[SPLINE_TERMS] = {on[0][i], on[1][i], 2.0 * on[2][i], 6.0 * on[3][i]};
            const hermite p = hermite_contract(c, w.start[i], batch->start[i] * w.unit[i]);
            sums[row].parts[0][i] = p.left;
            sums[row].parts[1][i] = p.right;
            sums[row].parts[2][i] = p.lead;
            sums[row].parts[3][i] = p.trail;
        }
    }
    add_to_rows(&w, FAR_SIDE, sums);
    batch->count = batch->nodes = 0;
}
