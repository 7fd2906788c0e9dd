/* A vector's way through the task, in both directions: its samples are put in the order of the
 * knots, lose their last value and are tapered, and then go to their rule. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/weights.h"
#include "task/transform/transform.h"

/* The factor at each knot. Past the range's end it rises again, so that the curve is smooth there.
 */
static double *create_taper(const integral *whole, const hankel_problem *problem)
{
    const sorted_list *knots = &whole->table.knots;
    const r_range range = integral_in_table(whole);
    const double last = range.to;
    const double width = problem->taper * (last - range.from);
    double *factors = memory_doubles(knots->count);
    for (size_t i = 0; factors && i < knots->count; i++) {
        const double r = knots->values[i];
        const double root = fabs(last - r) < width ? sin(M_PI_2 * (last - r) / width) : 1.0;
        factors[i] = problem->lorch && r > 0.0
                         ? root * root * sin(M_PI * fmin(r, last - r) / last) / (M_PI * r / last)
                         : root * root;
    }
    return factors;
}

/* Between rows the curve is the broken line for the rules of that order, and else the spline. */
static bool find_last(const integral *whole, const rule_kind *rule, last_value *last)
{
    const size_t count = whole->table.rows;
    const double r = integral_in_table(whole).to;
    *last = (last_value){count - 1, count, memory_doubles(count)};
    if (!last->weights)
        return false;
    last->weights[count - 1] = 1.0;
    if (r == whole->table.knots.values[count - 1])
        return true;
    const spline_table table =
        spline_table_view(&whole->table, rule->is_cubic || !rule->adds_tails);
    last->first = 0;
    return spline_weigh_points(&table, &r, &(double){-SPLINE_JUST_BELOW * r}, 1, &(double){1.0},
                               scaled_of(1.0), last->weights);
}

bool transform_plan_vectors(transform_state *s, const hankel_problem *problem)
{
    const bool has_taper = problem->taper > 0.0 || problem->lorch;
    s->taper = has_taper ? create_taper(&s->whole, problem) : NULL;
    return (s->taper || !has_taper) &&
           (!problem->subtract_last || find_last(&s->whole, choice_rule(problem->rule), &s->last));
}

/* From samples in the order of the rows to values at the knots. `plain` may be `values`. */
static hankel_status take_values(const transform_state *s, const double *in, double *plain,
                                 double *values)
{
    const size_t count = s->table.knots.count;
    double last = 0.0;
    for (size_t i = s->last.first; i < s->last.end; i++)
        last += s->last.weights[i] * in[spline_row(&s->table, i)];
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++)
        plain[i] = in[spline_row(&s->table, i)] - last;
    if (call_cancelled())
        return HANKEL_CANCELLED;
    if (last != 0.0 && !isfinite(s->table.simd->largest(plain, count)))
        return HANKEL_OVERFLOW;
    for (size_t i = 0; s->taper && i < count; i++)
        values[i] = plain[i] * s->taper[i];
    return HANKEL_OK;
}

/* Its transpose: from weights on the values at the knots to weights on the samples. */
static void give_samples(const transform_state *s, const double *weights, double *out)
{
    const size_t count = s->table.knots.count;
    if (s->table.rows > count) /* the outer row of a jump at an end has no knot */
        memory_zero(out, s->table.rows, 1);
    for (size_t i = 0; i < count; i++)
        out[spline_row(&s->table, i)] = s->taper ? weights[i] * s->taper[i] + 0.0 : weights[i];
    if (!s->last.weights)
        return;
    dd total = dd_of(0.0);
    for (size_t i = 0; i < count; i++)
        total = dd_add_double(total, out[spline_row(&s->table, i)]);
    for (size_t i = s->last.first; i < s->last.end; i++) {
        double *own = &out[spline_row(&s->table, i)];
        *own = dd_add_double(dd_mul_double(total, -s->last.weights[i]), *own).hi + 0.0;
    }
}

/* Whether the samples are the values at the knots as they stand. */
static bool needs_no_copy(const transform_state *s)
{
    return !s->table.knots.origin && s->table.knots.count == s->table.rows && !s->taper &&
           !s->last.weights;
}

hankel_status transform_prepare(const transform_state *s, const double *in, prepared *p)
{
    *p = (prepared){.values = in, .plain = in, .chosen = s->choices.usual};
    hankel_status status = HANKEL_OK;
    if (!needs_no_copy(s)) {
        const size_t count = s->table.knots.count;
        const size_t plain = s->taper ? count : 0;
        p->values = p->copy = memory_doubles(plain + count);
        if (!p->copy)
            return HANKEL_NO_MEMORY;
        p->plain = p->copy + plain;
        status = take_values(s, in, p->copy + plain, p->copy);
    }
    return status == HANKEL_OK ? choice_make(&s->choices, p->values, &p->chosen) : status;
}

/* `copies` is NULL if none are needed. */
static hankel_status apply_group(const transform_state *s, const choice *chosen, const double *in,
                                 double *copies, choice *choices, size_t vectors, double *out)
{
    const size_t count = s->table.knots.count;
    const double *values = copies ? copies : in;
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (copies)
            status =
                take_values(s, in + v * s->common.inputs, copies + v * count, copies + v * count);
        if (chosen)
            choices[v] = *chosen;
        else if (status == HANKEL_OK)
            status = choice_make(&s->choices, values + v * count, &choices[v]);
        if (status == HANKEL_OK)
            status = choices[v].status;
    }
    if (status == HANKEL_OK)
        status = rule_plans_apply(&s->choices.plans, values, choices, vectors, out);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++)
        integral_weigh(&s->whole, out + v * s->common.outputs);
    return status;
}

hankel_status transform_apply_with(const transform_state *s, const choice *chosen, const double *in,
                                   double *out, size_t vectors)
{
    const size_t group = memory_group(vectors, s->common.inputs);
    choice *choices = memory_array(group, sizeof *choices);
    double *copies = needs_no_copy(s) ? NULL : memory_doubles(group * s->table.knots.count);
    hankel_status status = choices && (copies || needs_no_copy(s)) ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = apply_group(s, chosen, in + first * s->common.inputs, copies, choices, count,
                             out + first * s->common.outputs);
        stage_close(&part);
    }
    memory_free(choices);
    memory_free(copies);
    return status;
}

hankel_status transform_transpose_with(const transform_state *s, const choice *chosen,
                                       const double *in, double *out, size_t vectors)
{
    const size_t knots = s->table.knots.count, outputs = s->common.outputs;
    const size_t group = memory_group(vectors, knots + 2 * outputs);
    scaled *rows = memory_array(group * outputs, sizeof *rows);
    double *weights = memory_doubles(group * knots);
    hankel_status status = rows && weights ? chosen->status : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < vectors; first += group) {
        const size_t count = size_min(group, vectors - first);
        for (size_t v = 0; v < count; v++)
            integral_weigh_rows(&s->whole, in + (first + v) * outputs, rows + v * outputs);
        stage part;
        stage_open(&part, (double)count / (double)vectors);
        status = rule_plans_transpose(&s->choices.plans, rows, chosen, count, weights);
        stage_close(&part);
        for (size_t v = 0; status == HANKEL_OK && v < count; v++)
            give_samples(s, weights + v * knots, out + (first + v) * s->common.inputs);
    }
    memory_free(rows);
    memory_free(weights);
    return status;
}

typedef struct {
    const transform_state *s;
    row_taker *take;
    const void *context;
} row_relay;

static hankel_status relay_row(const void *context, size_t point, double *row, double *spare)
{
    const row_relay *relay = context;
    const transform_state *s = relay->s;
    integral_weigh_row(&s->whole, point, row, s->table.knots.count);
    if (needs_no_copy(s))
        return relay->take(relay->context, point, row);
    give_samples(s, row, spare);
    return relay->take(relay->context, point, spare);
}

hankel_status transform_rows_with(const transform_state *s, const choice *chosen, double height,
                                  row_taker *take, const void *context)
{
    const rule_plan *plan = NULL;
    hankel_status status = chosen->status;
    if (status == HANKEL_OK)
        status = rule_plans_find(&s->choices.plans, chosen->rule, 0.0, &plan);
    const row_relay relay = {s, take, context};
    const rule_rows wanted = {chosen, height, .spare = needs_no_copy(s) ? 0 : s->common.inputs,
                              relay_row, &relay};
    return status == HANKEL_OK ? plan->core->kind->rows(plan->core, &wanted) : status;
}
