/* What hankel.h says about a table beside its transform: the choices made, the error bars, and the
 * notes. Each goes through the real vectors one by one. */
#include "api/plan.h"
#include "numeric/memory.h"
#include "simd/scan.h"

#include <math.h>
#include <string.h>

/* Of one vector at many orders, the notes leave out an order that is within this ratio of one that
 * was judged, if its peak is at least this share of that one's. What is in doubt changes little
 * between the two, and the margin of NOTE_SHARE covers the rest. */
#define NEARBY_ORDER_RATIO 1.1
#define NEARBY_PEAK_SHARE 0.7

/* The judgement cannot tell noise from coarse rows. It bounds the effect of noise by an envelope,
 * which comes to 2 to 12 standard deviations. */
#define JUDGED_NOISE 12.0

/* Vectors are screened so many at a time. */
enum { SCREENED_VECTORS = 1024 };

typedef struct visit visit;

/* Deals with real result number `index`, whose input is at v->in_parts + part * inputs. */
typedef hankel_status visitor(visit *v, size_t index, size_t part);

struct visit {
    const hankel_plan *plan; /* the caller's, and then the member in hand */
    const double *in;
    size_t vectors, parts;
    visitor *step;

    const double *sigma, *result; /* what the caller gave beside the input, or NULL */
    double *out;
    hankel_choice *choices;
    note_list *notes;
    bool has_company;

    /* The vector in hand, as real vectors; `other` is its sigma, or its result. Each is in its
     * copy, or in the caller's array where that is NULL. */
    const double *in_parts, *other;
    double *in_copy, *other_copy, *out_part;
    double peak;
};

static bool is_finite(const hankel_plan *plan, const double *values, size_t count)
{
    return isfinite(scan_largest(plan->simd, values, count, plan->problem.threads));
}

static hankel_status take_sigma(visit *v, size_t vector)
{
    const size_t count = v->parts * v->plan->state->inputs;
    if (!is_finite(v->plan, v->sigma + vector * count, count))
        return HANKEL_NOT_FINITE;
    v->other = v->other_copy ? v->other_copy : v->sigma + vector * count;
    if (v->other_copy)
        plan_separate(v->sigma + vector * count, v->plan->state->inputs, v->parts, 0,
                      v->other_copy);
    for (size_t i = 0; i < count; i++) {
        if (v->sigma[vector * count + i] < 0.0)
            return HANKEL_INVALID;
    }
    return HANKEL_OK;
}

static hankel_status take_result(visit *v, size_t vector)
{
    const size_t outputs = v->plan->state->outputs;
    const double *result = v->result + vector * v->parts * outputs;
    if (!is_finite(v->plan, result, v->parts * outputs))
        return HANKEL_NOT_FINITE;
    v->other = v->other_copy ? v->other_copy : result;
    if (v->other_copy)
        plan_take_result(v->plan, result, v->parts, 0, v->other_copy);
    v->peak = scan_largest(v->plan->simd, v->other, outputs, v->plan->problem.threads);
    for (size_t i = 0; v->parts > 1 && i < outputs; i++) {
        const double size = hypot(v->other[i], v->other[outputs + i]);
        v->peak = size > v->peak ? size : v->peak;
    }
    return HANKEL_OK;
}

/* `wanted` is NULL, or tells which parts are. */
static hankel_status visit_vector(visit *v, size_t block, size_t column, const bool *wanted)
{
    const size_t inputs = v->plan->state->inputs;
    const double *in = v->in + block * v->parts * inputs;
    if (!is_finite(v->plan, in, v->parts * inputs))
        return HANKEL_NOT_FINITE;
    v->in_parts = v->in_copy ? v->in_copy : in;
    hankel_status status =
        v->in_copy ? plan_take_input(v->plan, in, v->plan->state->inputs, v->parts, 0, v->in_copy)
                   : HANKEL_OK;
    if (status == HANKEL_OK && v->sigma)
        status = take_sigma(v, block);
    if (status == HANKEL_OK && v->result)
        status = take_result(v, column);
    for (size_t part = 0; status == HANKEL_OK && part < v->parts; part++) {
        stage one;
        stage_open(&one, 1.0 / (double)(v->vectors * v->parts));
        if (!wanted || wanted[part])
            status =
                call_cancelled() ? HANKEL_CANCELLED : v->step(v, column * v->parts + part, part);
        stage_close(&one);
    }
    return status;
}

/* The largest part, real or imaginary, of a column of the result before the constant was added. */
static double rough_peak(const visit *v, size_t column)
{
    const size_t count = v->parts * v->plan->state->outputs;
    const double *result = v->result + column * count;
    const double added = v->plan->state->added;
    double peak = added == 0.0 ? v->plan->simd->largest(result, count) : 0.0;
    for (size_t i = 0; added != 0.0 && i < count; i++)
        peak = fmax(peak, fabs(result[i] - (i % v->parts ? 0.0 : added)));
    return peak;
}

/* Marks the real vectors that are worth judging, of `count` vectors from `first` on, at one order.
 */
static hankel_status screen_group(const visit *v, const hankel_plan *whole, size_t index,
                                  size_t first, size_t count, bool *picked)
{
    const size_t length = v->parts * v->plan->state->inputs;
    const bool copies = v->in_copy || plan_input_blocks(whole) > 1;
    double *peaks = memory_doubles(count * (v->parts + (copies ? length : 0)));
    double *in = peaks + count * v->parts;
    hankel_status status = peaks ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        const double *own = v->in + plan_input_block(whole, first + i, index) * length;
        const double peak = rough_peak(v, (first + i) * plan_orders(whole) + index);
        peaks[i * v->parts] = peaks[(i + 1) * v->parts - 1] = peak;
        if (!isfinite(peak) || !is_finite(v->plan, own, length))
            status = HANKEL_NOT_FINITE;
        else if (copies)
            status =
                plan_take_input(v->plan, own, v->plan->state->inputs, v->parts, 0, in + i * length);
    }
    memset(picked, 0, count * v->parts * sizeof *picked);
    if (status == HANKEL_OK)
        status = v->plan->kind->screen(v->plan->state, copies ? in : v->in + first * length, peaks,
                                       count * v->parts, picked);
    memory_free(peaks);
    return status;
}

static hankel_status visit_order(const void *context, const hankel_plan *member, size_t index)
{
    const hankel_plan *whole = ((const visit *)context)->plan;
    visit in_hand = *(const visit *)context;
    visit *v = &in_hand;
    v->plan = member;
    const size_t inputs = v->plan->state->inputs;
    const size_t outputs = v->plan->state->outputs;
    const bool copies_in = v->parts > 1 || v->plan->state->subtracted != 0.0;
    const bool copies_other = v->parts > 1 || v->plan->state->added != 0.0;
    const size_t own = copies_in ? v->parts * inputs : 0;
    const size_t other = copies_other ? v->parts * (v->sigma    ? inputs
                                                    : v->result ? outputs
                                                                : 0)
                                      : 0;
    double *copies = memory_doubles(own + other + (v->out ? outputs : 0));
    hankel_status status = HANKEL_NO_MEMORY;
    if (copies) {
        v->in_copy = copies_in ? copies : NULL;
        v->other_copy = copies_other ? copies + own : NULL;
        v->out_part = copies + own + other;
        status = HANKEL_OK;
    }
    const bool screens = v->notes && v->plan->kind->screen && v->vectors > 1;
    const size_t group = size_min(SCREENED_VECTORS, memory_group(v->vectors, v->parts * inputs));
    bool picked[TASK_MOST_PARTS * SCREENED_VECTORS];
    for (size_t vector = 0; status == HANKEL_OK && vector < v->vectors; vector++) {
        const bool *wanted = screens ? picked + vector % group * v->parts : NULL;
        if (screens && vector % group == 0)
            status =
                screen_group(v, whole, index, vector, size_min(group, v->vectors - vector), picked);
        if (status == HANKEL_OK && (!wanted || wanted[0] || wanted[v->parts - 1]))
            status = visit_vector(v, plan_input_block(whole, vector, index),
                                  vector * plan_orders(whole) + index, wanted);
    }
    memory_free(copies);
    return status;
}

static bool needs_no_judging(const void *context, size_t index, size_t judged)
{
    const visit *v = context;
    const double order = order_list_at(v->plan, index);
    const double other = order_list_at(v->plan, judged);
    bool is_near = order >= other && order <= NEARBY_ORDER_RATIO * other;
    for (size_t vector = 0; is_near && vector < v->vectors; vector++) {
        const size_t first = vector * plan_orders(v->plan);
        is_near = rough_peak(v, first + index) >= NEARBY_PEAK_SHARE * rough_peak(v, first + judged);
    }
    return is_near;
}

static hankel_status visit_all(visit *v)
{
    if (v->plan->is_complex && v->parts == 1 && !v->choices)
        return HANKEL_NOT_REAL;
    const bool samples =
        v->notes && !v->plan->problem.paired && problem_points_b(&v->plan->problem) == 1;
    const order_job job = {visit_order, samples ? needs_no_judging : NULL, v,
                           .computes = !v->choices, .in_turn = v->notes != NULL};
    v->has_company = v->vectors * v->parts * plan_orders(v->plan) > 1;
    call c;
    call_begin(&c, &v->plan->callbacks);
    return plan_end_call(&c, order_list_run(v->plan, &job));
}

static const double *input_of(const visit *v, size_t part)
{
    return v->in_parts + part * v->plan->state->inputs;
}

static hankel_status choose_one(visit *v, size_t index, size_t part)
{
    return v->plan->kind->choose(v->plan->state, input_of(v, part), &v->choices[index]);
}

static hankel_status bars_of_one(visit *v, size_t index, size_t part)
{
    const task_state *state = v->plan->state;
    const hankel_status status =
        v->sigma ? v->plan->kind->deviation(state, input_of(v, part),
                                            v->other + part * state->inputs, v->out_part)
                 : v->plan->kind->estimate(state, input_of(v, part), v->out_part);
    double *out = v->out + (index - part) * state->outputs +
                  (plan_turns(&v->plan->problem) ? 1 - part : part);
    for (size_t i = 0; status == HANKEL_OK && i < state->outputs; i++)
        out[i * v->parts] = v->out_part[i];
    if (status == HANKEL_OK && !is_finite(v->plan, v->out_part, state->outputs))
        return HANKEL_OVERFLOW;
    return status;
}

static hankel_status judge_one(visit *v, size_t index, size_t part)
{
    const note_case seen = {
        .in = input_of(v, part),
        .out = v->other + part * v->plan->state->outputs,
        .other_part = v->parts > 1 ? v->other + (1 - part) * v->plan->state->outputs : NULL,
        .other_in = v->parts > 1 ? input_of(v, 1 - part) : NULL,
        .peak = v->peak,
        .sign = plan_factor(v->plan),
        .column = index / v->parts,
        .is_imaginary = part == 1,
        .has_company = v->has_company};
    return v->plan->kind->judge(v->plan->state, &seen, v->notes);
}

static hankel_status choose(const hankel_plan *plan, const double *in, size_t vectors, size_t parts,
                            hankel_choice *choices)
{
    if (!plan || !in || !choices || !plan->kind->choose)
        return HANKEL_INVALID;
    visit v = {plan, in, vectors, parts, choose_one, .choices = choices};
    return visit_all(&v);
}

/* Deviations if there is a sigma, and else estimates. */
static hankel_status find_bars(const hankel_plan *plan, const double *in, const double *sigma,
                               double *out, size_t vectors, size_t parts)
{
    if (!plan || !in || !out || !plan->kind->estimate)
        return HANKEL_INVALID;
    visit v = {plan, in, vectors, parts, bars_of_one, .sigma = sigma};
    v.out = out;
    return visit_all(&v);
}

/* The largest deviation over the largest result, in the column where that is least. */
static double least_noise(const visit *v, const double *deviation)
{
    const size_t count = v->parts * v->plan->state->outputs;
    double least = INFINITY;
    for (size_t column = 0; column < v->vectors * plan_orders(v->plan); column++) {
        const double noise = scan_largest(v->plan->simd, deviation + column * count, count, 1);
        least = fmin(least, noise / rough_peak(v, column));
    }
    return least;
}

/* A note that has no cure is no news if the error bars already show as much. */
static void keep_news(const visit *v, const double *deviation, note_list *notes)
{
    call c;
    call_begin(&c, NULL);
    const double noise = least_noise(v, deviation);
    size_t kept = 0;
    for (size_t i = 0; i < notes->count; i++) {
        const hankel_advice note = notes->items[i];
        const double margin = note.cause == HANKEL_NOTE_COARSE ? JUDGED_NOISE : 1.0;
        if (note.cure_count > 0 || !(note.share > 0.0 && note.share <= margin * noise))
            notes->items[kept++] = note;
    }
    notes->count = kept;
    call_end(&c, true);
}

static hankel_status advise(const hankel_plan *plan, const double *in, const double *out,
                            const double *deviation, size_t vectors, size_t parts,
                            hankel_advice *notes, size_t *count)
{
    if (!plan || !in || !out || !notes || !count)
        return HANKEL_INVALID;
    note_list found = {.items = notes};
    visit v = {plan, in, vectors, parts, judge_one, .result = out, .notes = &found};
    const hankel_status status = plan->kind->judge ? visit_all(&v) : HANKEL_OK;
    if (status == HANKEL_OK && deviation)
        keep_news(&v, deviation, &found);
    *count = status == HANKEL_OK ? found.count : 0;
    return status;
}

hankel_status hankel_choose(const hankel_plan *plan, const double *in, size_t columns,
                            hankel_choice *choices)
{
    return choose(plan, in, columns, 1, choices);
}

hankel_status hankel_choose_complex(const hankel_plan *plan, const double *in, size_t columns,
                                    hankel_choice *choices)
{
    return choose(plan, in, columns, 2, choices);
}

hankel_status hankel_deviation(const hankel_plan *plan, const double *in, const double *sigma,
                               double *deviation, size_t columns)
{
    return sigma ? find_bars(plan, in, sigma, deviation, columns, 1) : HANKEL_INVALID;
}

hankel_status hankel_deviation_complex(const hankel_plan *plan, const double *in,
                                       const double *sigma, double *deviation, size_t columns)
{
    return sigma ? find_bars(plan, in, sigma, deviation, columns, 2) : HANKEL_INVALID;
}

hankel_status hankel_estimate(const hankel_plan *plan, const double *in, double *estimate,
                              size_t columns)
{
    return find_bars(plan, in, NULL, estimate, columns, 1);
}

hankel_status hankel_estimate_complex(const hankel_plan *plan, const double *in, double *estimate,
                                      size_t columns)
{
    return find_bars(plan, in, NULL, estimate, columns, 2);
}

hankel_status hankel_advise(const hankel_plan *plan, const double *in, const double *out,
                            const double *deviation, size_t columns, hankel_advice *notes,
                            size_t *count)
{
    return advise(plan, in, out, deviation, columns, 1, notes, count);
}

hankel_status hankel_advise_complex(const hankel_plan *plan, const double *in, const double *out,
                                    const double *deviation, size_t columns, hankel_advice *notes,
                                    size_t *count)
{
    return advise(plan, in, out, deviation, columns, 2, notes, count);
}
