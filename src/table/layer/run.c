/* A vector's way through a layout, in both directions. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/layer/layout.h"

#include <string.h>

/* The power of 1 / c with which a stage's function grows towards 0, because of a high tail. */
static double steepness_of(const layout *l, size_t index, const choice *chosen)
{
    const integral *whole = l->whole;
    if (whole->range.to < INFINITY)
        return -INFINITY;
    const bool is_of_bins = index == 0 && whole->edges;
    return tail_slowest(&chosen->tails[HIGH_END], HIGH_END) + whole->kernel.power + 1.0 +
           (is_of_bins ? 0.0 : l->sum.extra);
}

static void add_part(const layout *l, size_t part, const double *own, size_t vectors, double *sums,
                     double *moduli)
{
    const sorted_list *k = layout_frequencies(l);
    for (size_t v = 0, at = 0; v < vectors; v++) {
        for (size_t i = 0; i < k->count; i++, at++) {
            const double term = own[at] * layout_factor(l, part, k->values[i]);
            sums[at] = part > 0 ? sums[at] + term : term;
            if (moduli)
                moduli[at] = (part > 0 ? moduli[at] : 0.0) + fabs(term);
        }
    }
}

hankel_status layout_sum(const layout *l, const double *values, const choice *choices,
                         size_t vectors, double *sums, double *moduli)
{
    const size_t nodes = layout_frequencies(l)->count;
    if (l->sum.count == 1 && !moduli)
        return rule_plans_apply(&l->parts[0].plans, values, choices, vectors, sums);
    double *own = memory_doubles(vectors * nodes);
    hankel_status status = own ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t part = 0; status == HANKEL_OK && part < l->sum.count; part++) {
        stage one;
        stage_open(&one, 1.0 / (double)l->sum.count);
        status = rule_plans_apply(&l->parts[part].plans, values, choices, vectors, own);
        stage_close(&one);
        if (status == HANKEL_OK)
            add_part(l, part, own, vectors, sums, moduli);
    }
    memory_free(own);
    return status;
}

/* Where each stage's space starts, in one array. The entry after the last stage's is the total. */
static void find_spaces(const layout *l, size_t starts[LAYOUT_MOST_STAGES + 1])
{
    starts[0] = 0;
    for (size_t i = 0; i < l->stage_count; i++)
        starts[i + 1] = starts[i] + means_space(&l->stages[i]);
}

hankel_status layout_average(const layout *l, const choice *chosen, const double *sums,
                             const double *errors, double *out, double *out_errors)
{
    size_t starts[LAYOUT_MOST_STAGES + 1];
    find_spaces(l, starts);
    const size_t stages = l->stage_count, bytes = layout_frequencies(l)->count * sizeof *sums;
    double *space = memory_doubles((errors ? 2 : 1) * starts[stages] + 1);
    if (!space)
        return HANKEL_NO_MEMORY;
    double *doubts = space + starts[stages];
    memcpy(stages ? space + starts[stages - 1] : out, sums, bytes);
    if (errors)
        memcpy(stages ? doubts + starts[stages - 1] : out_errors, errors, bytes);
    for (size_t i = stages; i-- > 0;) {
        const double steepness = steepness_of(l, i, chosen);
        means_apply(&l->stages[i], steepness, space + starts[i],
                    i > 0 ? space + starts[i - 1] : out);
        if (errors)
            means_errors(&l->stages[i], steepness, space + starts[i], doubts + starts[i],
                         i > 0 ? doubts + starts[i - 1] : out_errors);
    }
    memory_free(space);
    return HANKEL_OK;
}

/* From weights on the results to weights on the sums at the nodes, which may be far out of range.
 */
static hankel_status spread(const layout *l, const choice *chosen, const scaled *rows,
                            scaled *at_nodes)
{
    const size_t nodes = layout_frequencies(l)->count, outputs = l->whole->k.count;
    if (l->stage_count == 0) {
        memcpy(at_nodes, rows, nodes * sizeof *rows);
        return HANKEL_OK;
    }
    size_t starts[LAYOUT_MOST_STAGES + 1];
    find_spaces(l, starts);
    double *space = memory_doubles(starts[l->stage_count] + outputs);
    if (!space)
        return HANKEL_NO_MEMORY;
    double *weights = space + starts[l->stage_count];
    const int exponent = scaled_align(rows, outputs, weights);
    for (size_t i = 0; i < l->stage_count; i++) {
        means_transpose(&l->stages[i], steepness_of(l, i, chosen), weights, space + starts[i]);
        weights = space + starts[i];
    }
    for (size_t i = 0; i < nodes; i++)
        at_nodes[i] =
            exponent == 0 ? scaled_of(weights[i]) : scaled_normalize(weights[i], exponent);
    memory_free(space);
    return HANKEL_OK;
}

hankel_status layout_transpose(const layout *l, const scaled *rows, const choice *chosen,
                               size_t vectors, double *out)
{
    const sorted_list *k = layout_frequencies(l);
    const size_t count = vectors * k->count, knots = vectors * l->whole->table.rows;
    const bool is_sum = l->sum.count > 1;
    scaled *at_nodes = memory_array((is_sum ? 2 : 1) * count, sizeof *at_nodes);
    double *own = is_sum ? memory_doubles(knots) : out;
    hankel_status status = at_nodes && own ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++)
        status = spread(l, chosen, rows + v * l->whole->k.count, at_nodes + v * k->count);
    for (size_t part = 0; status == HANKEL_OK && part < l->sum.count; part++) {
        scaled *weights = is_sum ? at_nodes + count : at_nodes;
        for (size_t i = 0; is_sum && i < count; i++)
            weights[i] =
                scaled_mul(at_nodes[i], scaled_of(layout_factor(l, part, k->values[i % k->count])));
        stage one;
        stage_open(&one, 1.0 / (double)l->sum.count);
        status = rule_plans_transpose(&l->parts[part].plans, weights, chosen, vectors,
                                      part > 0 ? own : out);
        stage_close(&one);
        for (size_t i = 0; status == HANKEL_OK && part > 0 && i < knots; i++)
            out[i] += own[i];
    }
    memory_free(at_nodes);
    if (is_sum)
        memory_free(own);
    return status;
}
