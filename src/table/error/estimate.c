/* Each end's error comes from how well its tail predicts the table's own rows (end_doubt.h), and
 * that between the rows from the rule's residual (rule/residual.h). */
#include "table/error/estimate.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/error/end_doubt.h"

#include <string.h>

/* The residual comes near the true error, from either side. */
#define SAFETY 2.0

/* The transform of the known errors has zeros where the true error need not, since it takes each
 * as even over its interval. This share of their envelope fills them. */
#define FILLING 0.03

/* Beside the least error that matters, a term of the residual is negligible at the first share. An
 * end is if its last rows hold less than the second, which leaves room for all that lies beyond
 * them. */
#define NEGLIGIBLE_TERM 1e-3
#define NEGLIGIBLE_END 1e-5

/* A term that would diverge, but is cut short by a limit, is covered by one that falls as r^-1
 * does. */
static void cut_short(power_term *term, const integral *whole)
{
    const double limit = term->end == LOW_END ? whole->range.from : whole->range.to;
    const double lack = 1.0 - trend_room(&whole->kernel, term->end, term->exponent);
    if (limit > 0.0 && limit < INFINITY && lack > 0.0 && term->log_size > -INFINITY) {
        term->log_size += lack * fabs(log(limit) - term->log_r);
        term->exponent += term->end == LOW_END ? lack : -lack;
    }
}

void estimate_end(const estimate *e, const tail *taken, table_end end, double *log_errors)
{
    const integral *whole = e->choices->whole;
    const bool is_made_zero =
        end == HIGH_END && whole->ends_at_zero && e->vector->plain == e->vector->values;
    end_doubt doubt = end_doubt_from(&e->trends[end], &whole->kernel, taken, is_made_zero);
    cut_short(&doubt.tail, whole);
    cut_short(&doubt.lawless, whole);
    for (const probe *at = e->probes.items; at < e->probes.items + e->probes.count; at++)
        *log_errors++ = probe_weigh(at, end_doubt_log(&doubt, &whole->kernel, at->log_k));
}

/* Nothing is in doubt at an end where f is said to stop, or that the integral does not pass. */
static bool is_stated(const estimate *e, table_end end)
{
    const integral *whole = e->choices->whole;
    const double *x = whole->table.knots.values;
    if (e->choices->tails[end].kind == HANKEL_TAIL_ZERO)
        return true;
    if (end == HIGH_END)
        return whole->range.to <= x[whole->table.rows - 1] * (1.0 + RANGE_ROUNDING);
    return whole->range.from >=
           x[x[0] == 0.0 && e->vector->chosen.rule->skips_origin] * (1.0 - RANGE_ROUNDING);
}

/* Whether the last two bins hold next to nothing, and any tail falls well. */
static bool has_decayed(const estimate *e, table_end end, double log_negligible)
{
    const table_bins *bins = e->rows.bins;
    const tail *t = &e->vector->chosen.tails[end];
    bool has = bins->count > 2;
    for (size_t term = 0; term < t->terms; term++)
        has &= trend_room(&e->choices->whole->kernel, end, t->exponent[term]) > 0.5;
    for (size_t i = 0; has && i < 2; i++) {
        const table_bin *bin = &bins->items[end == LOW_END ? i : bins->count - 1 - i];
        const double size =
            bins_sum(bins, bin, e->vector->plain) + fabs(e->vector->plain[bin->end]);
        has = log(size) + bin->log_weight < log_negligible;
    }
    return has;
}

/* Returns the largest. */
static double weigh_rows(estimate *e, double log_known)
{
    double most = -INFINITY;
    for (size_t p = 0; p < e->probes.count; p++) {
        const probe *at = &e->probes.items[p];
        e->log_errors[PART_ROWS][p] =
            probe_weigh(at, log(SAFETY) + residual_log_at(&e->rows, at->log_k, log_known, NULL));
        most = fmax(most, e->log_errors[PART_ROWS][p]);
    }
    return most;
}

/* Sets the rows' part from the values' differences, with or without the bins that hold noise.
 * Returns the largest. */
static double weigh_differences(estimate *e, bool with_noise)
{
    const table_bins *bins = e->rows.bins;
    /* M_LN2 makes noise count as twice its standard deviation. */
    const residual_term of_noise = {TERM_SCATTERED, M_LN2, .decline = 4.0, TERM_SHEER};
    e->rows.count = 0;
    for (const table_bin *bin = bins->items; bin < bins->items + bins->count; bin++) {
        const double noise = bins_noise(bins, bin, e->vector->values);
        if (noise == 0.0)
            residual_add_bin(&e->rows, (residual_term){.kind = TERM_STEADY}, bin,
                             bins_roughness(bins, bin, e->vector->values));
        else if (with_noise)
            residual_add_bin(&e->rows, of_noise, bin, noise);
    }
    return weigh_rows(e, 0.0);
}

/* On smoothly spaced rows, differences measure the noise and bound the rest of a spline's error.
 * They will do if that rest is below exp(log_least), or below the noise. */
static bool differences_will_do(estimate *e, double log_least)
{
    const chooser *c = e->choices;
    if (c->is_uneven || c->whole->table.jumps > 0 || !e->vector->chosen.rule->is_cubic ||
        log_least == -INFINITY)
        return false;
    const double rest = weigh_differences(e, false);
    if (rest < fmax(log_least, weigh_differences(e, true) - M_LN2) && !e->rows.is_short)
        return true;
    e->rows.count = 0;
    return false;
}

/* Where f steps over a jump just as it does from row to row, the two rows may lie a step apart, and
 * only print alike. The integral then lacks that step. */
static void add_false_jumps(estimate *e)
{
    const sorted_list *knots = &e->choices->whole->table.knots;
    const table_bins *bins = e->rows.bins;
    const double *f = e->vector->values;
    for (const table_bin *bin = bins->items; bin < bins->items + bins->count; bin++) {
        double lack = 0.0;
        for (size_t i = size_max(bin->first, 1); i < bin->end && i + 2 < knots->count; i++) {
            const double before = f[i] - f[i - 1], step = f[i + 1] - f[i],
                         after = f[i + 2] - f[i + 1];
            if (knots->values[i] == knots->values[i + 1] && step != 0.0 &&
                fabs(2.0 * step - before - after) < 0.5 * (fabs(before) + fabs(after)))
                lack += bins->weights[i > bin->first ? i - 1 : i + 1] * fabs(f[i]);
        }
        const size_t terms = e->rows.count;
        residual_add_bin(&e->rows, (residual_term){.kind = TERM_STEADY}, bin, lack);
        e->looks_rounded |= e->rows.count > terms;
    }
}

hankel_status estimate_create(estimate *e, const chooser *choices, const table_vector *vector,
                              double log_least)
{
    e->choices = choices;
    e->vector = vector;
    e->rows = chooser_residual(choices);
    if (!probes_create(&e->probes, choices->whole) || !e->rows.bins)
        return HANKEL_NO_MEMORY;
    const double log_least_mass =
        fmax(log_least - e->probes.most_log_weight, -INFINITY); /* not NaN */
    e->rows.log_negligible = log_least_mass + log(NEGLIGIBLE_TERM);
    for (size_t part = 0; part < PART_COUNT; part++)
        e->log_errors[part] = e->probes.scratch + part * e->probes.count;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t p = 0; p < e->probes.count; p++)
            e->log_errors[end][p] = -INFINITY;
        e->is_settled[end] =
            is_stated(e, end) || has_decayed(e, end, log_least_mass + log(NEGLIGIBLE_END));
        if (e->is_settled[end])
            continue;
        trend_find(&e->trends[end], &choices->whole->table, &choices->whole->kernel, vector->plain,
                   end);
        estimate_end(e, &vector->chosen.tails[end], end, e->log_errors[end]);
    }
    e->is_from_differences = differences_will_do(e, log_least);
    if (e->is_from_differences)
        return HANKEL_OK;
    /* An epsilon that the caller asked for is worth no note, unless there is a tolerance too. */
    if (log_least == -INFINITY)
        e->rows.least_error = fmax(choices->whole->work.epsilon, RULE_ERROR_FLOOR);
    const hankel_status status =
        choice_residual(choices, vector->values, &vector->chosen, &e->rows);
    if (status == HANKEL_OK && choices->whole->table.jumps > 0)
        add_false_jumps(e);
    if (status == HANKEL_OK)
        weigh_rows(e, 0.0);
    return status;
}

void estimate_destroy(estimate *e)
{
    probes_destroy(&e->probes);
    residual_destroy(&e->rows);
}

double estimate_log_total(const estimate *e, size_t at)
{
    return log_of_sum(log_of_sum(e->log_errors[LOW_END][at], e->log_errors[HIGH_END][at]),
                      e->log_errors[PART_ROWS][at]);
}

hankel_status estimate_transform(const estimate *e, const double *values, double *out)
{
    choice chosen = e->vector->chosen;
    chosen.tails[LOW_END] = chosen.tails[HIGH_END] = (tail){0};
    stage unmetered;
    stage_open(&unmetered, 0.0);
    const hankel_status status = rule_plans_apply(&e->choices->plans, values, &chosen, 1, out);
    stage_close(&unmetered);
    return status;
}

/* Sets the transform of the known errors, each spread over its interval's two knots. */
static hankel_status transform_known(const estimate *e, double *out)
{
    const integral *whole = e->choices->whole;
    const double *x = whole->table.knots.values;
    const size_t last = whole->table.rows - 1;
    double *known = e->rows.known;
    for (size_t i = last + 1; i-- > 0;) {
        const double below = i > 0 ? x[i] - x[i - 1] : 0.0;
        const double above = i < last ? x[i + 1] - x[i] : 0.0;
        known[i] = (below * known[i - (i > 0)] + above * known[i]) / (below + above);
    }
    const hankel_status status = estimate_transform(e, known, out);
    for (size_t i = 0; status == HANKEL_OK && i < whole->k.count; i++)
        out[i] = SAFETY * ldexp(fabs(out[i]), e->rows.exponent);
    integral_weigh(whole, out);
    return status;
}

/* Whether the known errors' signs could halve the estimate anywhere. If so, the rows' part is left
 * without them; *bound is what it was. */
static bool gains_by_signs(estimate *e, double *bound)
{
    const size_t bytes = e->probes.count * sizeof *bound;
    memcpy(bound, e->log_errors[PART_ROWS], bytes);
    weigh_rows(e, log(FILLING));
    for (size_t p = 0; p < e->probes.count; p++) {
        if (bound[p] > estimate_log_total(e, p) + M_LN2)
            return true;
    }
    memcpy(e->log_errors[PART_ROWS], bound, bytes);
    return false;
}

/* Between two probes an envelope's logarithm is taken as a line in k. The known errors' transform
 * is held to their envelope, since a rule may ring on them too; each probe's part for the rows then
 * takes in the largest since the probe before. */
hankel_status estimate_points(estimate *e, double *out)
{
    const sorted_list *k = &e->choices->whole->k;
    hankel_status status = HANKEL_OK;
    memory_zero(out, k->count, 1);
    double *bound = e->probes.scratch + PART_COUNT * e->probes.count;
    if (e->rows.known && gains_by_signs(e, bound))
        status = transform_known(e, out);
    double below = 0.0;
    for (size_t p = 0, i = 0; status == HANKEL_OK && p < e->probes.count; p++) {
        const probe *at = &e->probes.items[p];
        const double above = estimate_log_total(e, p);
        const double span = p > 0 ? k->values[at->index] - k->values[at[-1].index] : 0.0;
        const double slope = span > 0.0 && isfinite(above - below) ? (below - above) / span : 0.0;
        const double most = e->rows.known ? exp(fmax(bound[p], bound[p - (p > 0)])) : 0.0;
        double known = 0.0;
        for (; i <= at->index; i++) {
            double *own = &out[sorted_origin(k, i)];
            *own = fmin(*own, most);
            known = fmax(known, *own);
            *own += exp(above + slope * (k->values[at->index] - k->values[i]));
        }
        e->log_errors[PART_ROWS][p] = log_of_sum(e->log_errors[PART_ROWS][p], log(known));
        below = above;
    }
    return status;
}
