/* A vector's way through the tasks, in both directions: from its samples to values at the knots,
 * through the panels, and back to the caller's units. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/tails/ends.h"
#include "task/abel/abel.h"

#include <float.h>
#include <string.h>

/* So many vectors share the work of finding the links' weights, which is about ten times their own.
 */
enum { MOST_VECTORS = 32 };

/* The doubles of one vector: its values, and two boxes for each panel of each tree. */
static size_t vector_doubles(const abel_state *s)
{
    const size_t trees = s->resolution > 0.0 ? 2 : 1;
    return abel_length(s) + trees * abel_most_panels(s) * 2 * ABEL_NODES;
}

size_t abel_group(const abel_state *s)
{
    return memory_group(MOST_VECTORS, vector_doubles(s) + s->common.outputs);
}

double abel_group_bytes(const abel_state *s)
{
    return sizeof(double) *
           ((double)abel_group(s) * (double)(vector_doubles(s) + s->common.outputs) +
            2.0 * (double)(abel_most_panels(s) + 1));
}

/* ---- Values and models */

int abel_take(const abel_state *s, const double *in, double *values)
{
    const size_t count = s->table.knots.count;
    for (size_t i = 0; i < count; i++)
        values[i] = in[spline_row(&s->table, i)];
    const int exponent =
        scaled_take_exponent(values, count, s->table.simd->largest(values, count), values);
    for (size_t i = 0; s->subtracts_last && i < count; i++)
        values[i] -= values[count - 1];
    return exponent;
}

/* What table/tails/ needs to know of one end: the power of r that weighs the rows there. At the low
 * end it is the mildest, a blur's, since abel_diverges tells what is refused. */
static integral weighing(const abel_state *s, table_end end)
{
    const double power = end == LOW_END ? (s->is_inverse ? 0.0 : 1.0) : s->is_inverse ? -2.0 : 0.0;
    return (integral){
        .table = s->table, .range = {0.0, INFINITY}, .kernel.power = power, .zeros = 1};
}

void abel_trend(const abel_state *s, const double *values, table_end end, trend *t)
{
    const integral whole = weighing(s, end);
    trend_find(t, &s->table, &whole.kernel, values, end);
    if (!t->automatic.is_origin)
        t->automatic = ends_fitted(&whole, t, (hankel_tail){HANKEL_TAIL_POWER, 0.0});
}

hankel_status abel_choose(const abel_state *s, const double *in, abel_model *model)
{
    *model = (abel_model){0};
    double *values = s->is_linear ? NULL : memory_doubles(s->table.knots.count);
    if (values)
        abel_take(s, in, values);
    else if (!s->is_linear)
        return HANKEL_NO_MEMORY;
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const hankel_tail stated = s->stated[end];
        const bool is_fitted = abel_is_fitted(stated);
        tail *own = &model->tails[end];
        if (is_fitted) {
            trend t;
            abel_trend(s, values, end, &t);
            *own = t.automatic;
        } else if (stated.kind == HANKEL_TAIL_EXPONENT) {
            *own = tail_power(trend_end_knot(&s->table, end), stated.exponent);
        }
        if (own->is_origin || stated.kind == HANKEL_TAIL_ORIGIN) {
            model->is_even = true;
            *own = (tail){0};
        }
        if (abel_diverges(s, own, end, is_fitted ? TREND_MARGIN : 0.0))
            status = end == LOW_END ? HANKEL_LOW_TAIL_DIVERGES : HANKEL_HIGH_TAIL_DIVERGES;
    }
    memory_free(values);
    return status;
}

/* ---- Through the panels */

/* Vectors that go through the panels together, to results at some points or back from them. */
typedef struct {
    const abel_model *model;
    const double *at;
    size_t count, vectors;
    bool transposes, is_direct;
    double *values, *results; /* those that are written start as zeros */
} passage;

static bool make_room(panel_tree *tree)
{
    tree->masses = memory_zeroed(2 * tree->panels * tree->vectors, sizeof *tree->masses);
    return tree->masses != NULL;
}

static hankel_status pass(const abel_state *s, const passage *p)
{
    const bool blurs = s->resolution > 0.0, has_high_tail = p->model->tails[HIGH_END].terms > 0;
    const size_t most_edges = abel_most_panels(s) + 1;
    double *edges = memory_doubles((blurs ? 2 : 1) * most_edges);
    if (!edges)
        return HANKEL_NO_MEMORY;
    panel_tree sharp = {&s->rule,     p->vectors, p->transposes,
                        p->is_direct, s->threads, abel_place_panels(s, p->model, edges),
                        edges,        NULL};
    panel_tree blurred = sharp;
    if (blurs) {
        blurred.edges += most_edges;
        blurred.panels = blur_place_panels(&sharp, s->resolution, has_high_tail, blurred.edges);
    }
    const bool has_room = make_room(&sharp) && (!blurs || make_room(&blurred));
    enum { SOURCE, SHARP_BOXES, BLUR, BLURRED_BOXES, INTEGRALS, STEPS };
    static const double SHARES[2][STEPS] = {{0.25, 0.2, 0.0, 0.0, 0.55},
                                            {0.05, 0.05, 0.8, 0.0, 0.1}};
    for (int i = 0; has_room && i < STEPS; i++) {
        const int step = p->transposes ? STEPS - 1 - i : i;
        stage one;
        stage_open(&one, SHARES[blurs][step]);
        if (step == SOURCE)
            abel_link_source(s, p->model, &sharp, p->values);
        else if (step == SHARP_BOXES)
            tree_link_boxes(&sharp);
        else if (step == BLUR && blurs)
            blur_link(&sharp, &blurred, s->resolution, s->is_inverse, has_high_tail);
        else if (step == BLURRED_BOXES && blurs)
            tree_link_boxes(&blurred);
        else if (step == INTEGRALS)
            tree_link_integrals(blurs ? &blurred : &sharp, p->at, p->count, p->results);
        stage_close(&one);
    }
    memory_free(edges);
    memory_free(sharp.masses);
    memory_free(blurred.masses);
    return has_room && !call_cancelled() ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static void find_amplitudes(const abel_state *s, const abel_model *model, double *values)
{
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t j = 0; j < model->tails[end].terms; j++)
            values[abel_amplitudes(s, end) + j] = tail_amplitude(&model->tails[end], values, j);
    }
}

/* The transpose of find_amplitudes and of abel_take. The tails are stated, and so have one term. */
static void give_samples(const abel_state *s, double *weights, double *out)
{
    const size_t count = s->table.knots.count;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        weights[s->usual.tails[end].knot[0]] += weights[abel_amplitudes(s, end)];
    if (s->subtracts_last)
        weights[count - 1] = -s->table.simd->total(weights, count - 1);
    memory_zero(out, s->common.inputs, 1);
    for (size_t i = 0; i < count; i++)
        out[spline_row(&s->table, i)] = weights[i];
}

static void restore_units(const abel_state *s, double *values, size_t count, int exponent)
{
    const scaled unit = scaled_normalize(s->unit.mantissa, s->unit.exponent + exponent);
    for (size_t i = 0; i < count; i++)
        values[i] = scaled_times(unit, values[i]) + 0.0; /* no -0 */
}

/* Either direction of a plan, in groups. Only a linear plan's usual model can be transposed. */
static hankel_status run(const abel_state *s, const abel_model *model, bool transposes,
                         const double *in, double *out, size_t vectors)
{
    const size_t group = size_min(abel_group(s), vectors), length = abel_length(s);
    const size_t rows = s->common.inputs, count = s->common.outputs;
    double *values = memory_doubles(group * (length + count)), *results = values + group * length;
    hankel_status status = values ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const passage p = {model,      s->at,
                           count,      size_min(group, vectors - first),
                           transposes, s->common.method == HANKEL_DIRECT,
                           values,     results};
        int exponents[MOST_VECTORS];
        memory_zero(values, group * (length + count), 1);
        for (size_t v = 0; v < p.vectors; v++) {
            const double *own = in + (first + v) * (transposes ? count : rows);
            exponents[v] =
                transposes ? scaled_take_exponent(own, count, s->table.simd->largest(own, count),
                                                  results + v * count)
                           : abel_take(s, own, values + v * length);
            if (!transposes)
                find_amplitudes(s, model, values + v * length);
        }
        stage part;
        stage_open(&part, (double)p.vectors / (double)vectors);
        status = pass(s, &p);
        stage_close(&part);
        for (size_t v = 0; status == HANKEL_OK && v < p.vectors; v++) {
            double *own = out + (first + v) * (transposes ? rows : count);
            if (transposes)
                give_samples(s, values + v * length, own);
            else
                memcpy(own, results + v * count, count * sizeof *own);
            restore_units(s, own, transposes ? rows : count, exponents[v]);
        }
    }
    memory_free(values);
    return status;
}

/* Whether the stored matrix can take these vectors as they stand. */
static bool are_moderate(const abel_state *s, const double *in, size_t vectors)
{
    bool all = true;
    for (size_t v = 0; all && v < vectors; v++) {
        const double largest = s->table.simd->largest(in + v * s->common.inputs, s->common.inputs);
        all = largest == 0.0 || scaled_is_moderate(largest);
    }
    return all;
}

hankel_status abel_apply_with(const abel_state *s, const abel_model *model, const double *in,
                              double *out, size_t vectors)
{
    if (model != &s->usual || !s->stored || !are_moderate(s, in, vectors))
        return run(s, model, false, in, out, vectors);
    memory_zero(out, vectors * s->common.outputs, 1);
    matrix_add(s->stored, (vector_set){in, s->common.inputs, out, s->common.outputs, vectors},
               s->threads);
    return HANKEL_OK;
}

hankel_status abel_apply(const task_state *state, const double *in, double *out, size_t vectors)
{
    const abel_state *s = (const abel_state *)state;
    if (s->is_linear)
        return abel_apply_with(s, &s->usual, in, out, vectors);
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        abel_model model;
        stage one;
        stage_open(&one, 1.0 / (double)vectors);
        status = abel_choose(s, in + v * state->inputs, &model);
        if (status == HANKEL_OK)
            status = run(s, &model, false, in + v * state->inputs, out + v * state->outputs, 1);
        stage_close(&one);
    }
    return status;
}

hankel_status abel_transpose(const task_state *state, const double *in, double *out, size_t vectors)
{
    const abel_state *s = (const abel_state *)state;
    return s->is_linear ? run(s, &s->usual, true, in, out, vectors) : HANKEL_NOT_LINEAR;
}

/* ---- The audit */

/* Sets some rows of the matrix, by the transpose and without boxes. */
static hankel_status find_rows(const abel_state *s, const abel_model *model, const size_t *outputs,
                               size_t count, double *rows)
{
    double at[MOST_VECTORS], units[MOST_VECTORS * MOST_VECTORS] = {0};
    for (size_t v = 0; v < count; v++) {
        at[v] = s->at[outputs[v]];
        units[v * count + v] = 1.0;
    }
    memory_zero(rows, count * abel_length(s), 1);
    return pass(s, &(passage){model, at, count, count, true, true, rows, units});
}

/* Sets one part's errors, over the unit times 2^exponent, and raises each weight to its row's sum
 * of |entries|. `values` has room for the part's, and then for a group of rows. */
static hankel_status audit_part(const abel_state *s, task_audit *audit, size_t part, int exponent,
                                double *values)
{
    const size_t length = abel_length(s), group = abel_group(s);
    const double *in = audit->in + part * s->common.inputs;
    abel_model model;
    hankel_status status = abel_choose(s, in, &model);
    const int own = abel_take(s, in, values);
    find_amplitudes(s, &model, values);
    for (size_t first = 0; status == HANKEL_OK && first < audit->count; first += group) {
        const size_t count = size_min(group, audit->count - first);
        double *row = values + length;
        stage some;
        stage_open(&some, (double)count / (double)(audit->count * audit->parts));
        status = find_rows(s, &model, audit->rows + first, count, row);
        stage_close(&some);
        for (size_t i = first; i < first + count; i++, row += length) {
            /* The slopes of a narrow table cancel in its entries, but not in their rounding. */
            const double least = s->is_inverse ? 1.0 / (1.0 + s->resolution) : 0.0;
            const double norm = fmax(task_l1_norm(row, length, 1), least);
            audit->weights[i] = part == 0 ? norm : fmax(audit->weights[i], norm);
            s->table.simd->scale(row, values, 1.0, length, row);
            const double result = audit->out[part * s->common.outputs + audit->rows[i]];
            const double direct = ldexp(s->table.simd->total(row, length), own - exponent);
            audit->errors[part * audit->count + i] =
                s->unit.mantissa == 0.0
                    ? 0.0
                    : direct - ldexp(result, -s->unit.exponent - exponent) / s->unit.mantissa;
        }
    }
    return status;
}

/* A row's bound is relative to the sum of its |entries| times the largest sample. */
hankel_status abel_audit(const task_state *state, task_audit *audit)
{
    const abel_state *s = (const abel_state *)state;
    int exponent;
    const double peak =
        frexp(s->table.simd->largest(audit->in, audit->parts * state->inputs), &exponent);
    double *values = memory_zeroed((1 + abel_group(s)) * abel_length(s), sizeof *values);
    hankel_status status = values ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t part = 0; status == HANKEL_OK && part < audit->parts; part++)
        status = audit_part(s, audit, part, exponent, values);
    memory_free(values);
    const double most = s->table.simd->largest(audit->weights, audit->count);
    for (size_t i = 0; i < audit->count; i++) /* a blur carries rounding to every row */
        audit->weights[i] = s->resolution > 0.0 || most == 0.0 ? 1.0 : audit->weights[i] / most;
    const scaled unit = scaled_normalize(fabs(s->unit.mantissa), s->unit.exponent + exponent);
    task_audit_restate(audit, unit, scaled_mul(unit, scaled_of(most * peak)), scaled_of(DBL_MIN));
    return status;
}
