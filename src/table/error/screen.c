/* The signs are how far each tail misses a row near its end, and the values' roughness. */
#include "table/error/screen.h"

#include "numeric/memory.h"
#include "table/error/estimate.h"

#include <string.h>

/* For each sign, one vector is judged, and one more among so many. That keeps the judgement within
 * about the time of the transform. A plan for one call has taken longer to make than
 * ROUNDS_ONCE of each take. */
enum { STORED_VECTORS_A_ROUND = 256, VECTORS_A_ROUND = 8, ROUNDS_ONCE = 16 };

/* The row that a tail is to predict lies this share of the table inwards. */
enum { INWARD_SHARE = 16 };

/* Sets how much an error in each bin can move a result, over the most for any bin. */
static bool weigh_bins(const residual *r, double *reach)
{
    probe_list probes;
    const bool made = probes_create(&probes, r->whole);
    double top = -INFINITY;
    for (size_t b = 0; made && b < r->count; b++) {
        reach[b] = -INFINITY;
        for (const probe *at = probes.items; at < probes.items + probes.count; at++)
            reach[b] = fmax(
                reach[b],
                probe_weigh(at, residual_log_term(&r->terms[b], &r->whole->kernel, at->log_k)));
        top = fmax(top, reach[b]);
    }
    for (size_t b = 0; made && b < r->count; b++)
        reach[b] = exp(reach[b] - top);
    probes_destroy(&probes);
    return made;
}

/* A fitted tail counts as none. */
static double end_sign(const chooser *c, const double *values, table_end end)
{
    const spline_table *table = &c->whole->table;
    const double *x = table->knots.values;
    const tail *t = &c->usual.tails[end];
    const size_t inward = size_min(table->rows / INWARD_SHARE + 1, table->rows - 1);
    const size_t outer = end == LOW_END ? x[0] == 0.0 : table->rows - 1;
    const size_t inner =
        end == LOW_END ? size_min(outer + inward, table->rows - 1) : outer - inward;
    if (c->tails[end].kind == HANKEL_TAIL_ZERO)
        return 0.0;
    if (t->terms == 0)
        return fabs(values[outer]) + 0.1 * fabs(values[inner]);
    double miss = values[inner];
    for (size_t term = 0; term < t->terms; term++)
        miss -= tail_amplitude(t, values, term) * pow(x[inner] / x[outer], t->exponent[term]);
    return fabs(miss);
}

static void find_signs(const chooser *c, const table_bins *bins, const double *reach,
                       const double *values, double *signs)
{
    signs[LOW_END] = end_sign(c, values, LOW_END);
    signs[HIGH_END] = end_sign(c, values, HIGH_END);
    signs[PART_ROWS] = 0.0;
    for (size_t b = 0; b < bins->count; b++)
        signs[PART_ROWS] += reach[b] * bins_roughness(bins, &bins->items[b], values);
}

/* Picks the vector with the greatest sign over its peak, and strikes that sign out. */
static void pick_worst(double *signs, const double *peaks, size_t vectors, bool *picked)
{
    size_t worst = vectors;
    double most = 0.0;
    for (size_t v = 0; v < vectors; v++) {
        const double share = signs[v * PART_COUNT] / peaks[v];
        if (share > most || isnan(signs[v * PART_COUNT])) {
            most = share;
            worst = v;
        }
    }
    if (worst < vectors) {
        picked[worst] = true;
        signs[worst * PART_COUNT] = 0.0;
    }
}

hankel_status screen_vectors(const chooser *c, const spline_table *table, bool subtracts_last,
                             const double *in, const double *peaks, size_t vectors, bool *picked)
{
    const size_t knots = table->knots.count;
    residual r = chooser_residual(c);
    double *values = r.bins ? memory_doubles(knots + r.bins->count + PART_COUNT * vectors) : NULL;
    if (!values)
        return HANKEL_NO_MEMORY;
    double *reach = values + knots, *signs = reach + r.bins->count;
    for (size_t b = 0; b < r.bins->count; b++)
        residual_add_bin(&r, (residual_term){TERM_STEADY, M_LN2, .decline = 2.0, TERM_SHEER},
                         &r.bins->items[b], 1.0);
    const bool made = !r.is_short && weigh_bins(&r, reach);
    const bool copies = subtracts_last || table->knots.origin || knots != table->rows;
    for (size_t v = 0; made && v < vectors; v++, in += table->rows) {
        const double last = subtracts_last ? in[spline_row(table, knots - 1)] : 0.0;
        for (size_t i = 0; copies && i < knots; i++)
            values[i] = in[spline_row(table, i)] - last;
        find_signs(c, r.bins, reach, copies ? values : in, signs + v * PART_COUNT);
    }
    const rule_plan *plan = c->plans.made[c->usual.rule->id];
    const size_t rounds =
        (c->whole->work.executions > 1 ? 1U : ROUNDS_ONCE) +
        vectors / (plan && plan->core != plan ? STORED_VECTORS_A_ROUND : VECTORS_A_ROUND);
    for (size_t i = 0; made && i < PART_COUNT * size_min(rounds, vectors); i++)
        pick_worst(signs + i % PART_COUNT, peaks, vectors, picked);
    picked[0] |= !memchr(picked, true, vectors); /* the note on what `auto` took needs one */
    residual_destroy(&r);
    memory_free(values);
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}
