/* Judges one vector of a table: its two ends, and its spacing. docs/tables.md has the causes. */
#include "numeric/memory.h"
#include "table/error/baseline.h"
#include "table/error/piecewise_doubt.h"
#include "task/transform/verdict.h"

/* A tail is advised if it leaves at most this share of the doubt. */
#define MOST_LEFT 0.5

/* A tail serves if it leaves this much of what would be worth a note. */
#define SERVING_SHARE (0.1 * NOTE_SHARE)

/* Takes in the doubt at a probe, and returns whether it is the worst so far. */
static bool add_probe(const verdict *v, size_t before, size_t probe, double log_doubt,
                      effect *total)
{
    const integral *whole = &v->s->whole;
    /* NaN, which counts for nothing, is no doubt of no result, or any doubt times 0. */
    const double share = exp(log_doubt + integral_log_weight(whole, probe) +
                             whole->kernel.log_unit - log(v->seen->peak));
    if (share > NOTE_SHARE) {
        if (total->end == 0)
            total->first = probe > 0 ? before + 1 : 0;
        total->end = size_min(doubt_next_probe(&whole->k, probe), whole->k.count);
    }
    if (!(share > total->share))
        return false;
    total->share = share;
    return true;
}

/* A taper smooths the cut for waves that turn often within it. Lorch's leaves a kink. */
static double log_smoothing(const hankel_problem *problem, double z)
{
    const double by_cosine =
        problem->taper > 0.0 ? 2.0 * log(2.0 * M_PI / (problem->taper * z)) : 0.0;
    return fmin(0.0, by_cosine) + (problem->lorch ? fmin(0.0, log(M_PI / z)) : 0.0);
}

/* Over the frequencies from `first` on. */
static effect end_effect(const verdict *v, const end_doubt *doubt, size_t first, bool is_tapered)
{
    const integral *whole = &v->s->whole;
    effect total = {0};
    for (size_t i = first, before = 0; i < whole->k.count;
         before = i, i = doubt_next_probe(&whole->k, i)) {
        const double k = whole->k.values[i];
        const double smoothing =
            is_tapered ? log_smoothing(&whole->problem,
                                       k * whole->table.knots.values[whole->table.rows - 1])
                       : 0.0;
        add_probe(v, before, i, end_doubt_log(doubt, &whole->kernel, log(k)) + smoothing, &total);
    }
    return total;
}

/* The share that the power law would leave. Where a high one diverges, k = 0 would have to go. */
static double share_with_power(const verdict *v, const trend *t, table_end end)
{
    const integral *whole = &v->s->whole;
    const bool converges = ends_converges(&whole->kernel, end, t->law.exponent);
    if (t->power.terms == 0 || (end == LOW_END && !converges))
        return INFINITY;
    const end_doubt doubt = end_doubt_from(t, &whole->kernel, &t->power, false);
    return end_effect(v, &doubt, converges ? 0 : whole->zeros, false).share;
}

static double share_with_origin(const verdict *v, const trend *t)
{
    const radial_kernel *kernel = &v->s->whole.kernel;
    if (!t->automatic.is_origin)
        return INFINITY;
    const tail origin = law_at_origin(&t->picks.rows, 0, kernel->order);
    const end_doubt doubt = end_doubt_from(t, kernel, &origin, false);
    return end_effect(v, &doubt, 0, false).share;
}

end_doubt end_doubt_of_choice(const integral *whole, const double *values, const choice *chosen,
                              table_end end)
{
    const bool reaches_zero =
        end == LOW_END && whole->table.knots.values[0] == 0.0 && chosen->rule->id != HANKEL_LOG;
    if (reaches_zero || stated_tail(&whole->problem, end)->kind == HANKEL_TAIL_ZERO)
        return end_doubt_none();
    return end_doubt_of(whole, values, &chosen->tails[end], end,
                        end == HIGH_END && whole->problem.subtract_last);
}

static end_verdict judge_end(const verdict *v, table_end end)
{
    const integral *whole = &v->s->whole;
    const bool is_tapered = end == HIGH_END && v->s->taper;
    choice chosen = v->vector->chosen;
    if (is_tapered)
        chosen.tails[end] = (tail){0};
    const end_doubt doubt = end_doubt_of_choice(whole, v->vector->plain, &chosen, end);
    trend t;
    trend_find(&t, &whole->table, &whole->kernel, v->vector->plain, end);
    end_verdict found = {.doubt = end_effect(v, &doubt, 0, is_tapered),
                         .law = {t.picks.rows.knot, t.power.terms > 0, t.law.exponent},
                         .best = HANKEL_TAIL_ZERO};
    const double with_power = share_with_power(v, &t, end);
    const double with_origin = end == LOW_END ? share_with_origin(v, &t) : INFINITY;
    const double left = fmin(with_power, with_origin);
    if (left < INFINITY)
        found.best = with_origin < with_power ? HANKEL_TAIL_ORIGIN : HANKEL_TAIL_POWER;
    found.power_serves = with_power <= SERVING_SHARE || t.picks.f[0] == 0.0;
    found.is_curable =
        found.doubt.share > NOTE_SHARE && left < INFINITY && left <= MOST_LEFT * found.doubt.share;
    return found;
}

/* What has been taken from this vector so far. */
static double subtracted(const verdict *v)
{
    const transform_state *s = v->s;
    const double last = v->seen->in[spline_row(&s->table, s->table.knots.count - 1)];
    return (v->seen->is_imaginary ? 0.0 : s->whole.problem.subtract) +
           (s->whole.problem.subtract_last ? last : 0.0);
}

static hankel_status judge_rows(verdict *v)
{
    const integral *whole = &v->s->whole;
    row_doubt doubt = {0};
    const hankel_status status =
        v->vector->chosen.rule->id == HANKEL_LOG
            ? row_doubt_add_log_rule(&doubt, &v->s->plans, v->vector->values, &v->vector->chosen)
            : piecewise_doubt_add(&doubt, whole, &v->s->rows, v->vector->values,
                                  v->vector->chosen.rule->id);
    for (size_t i = 0, before = 0; status == HANKEL_OK && i < whole->k.count;
         before = i, i = doubt_next_probe(&whole->k, i)) {
        double log_place = 0.0;
        const double log_doubt =
            row_doubt_log(&doubt, &whole->kernel, log(whole->k.values[i]), &log_place);
        if (add_probe(v, before, i, log_doubt, &v->row_doubt))
            v->row_place = exp(log_place);
    }
    memory_free(doubt.bins);
    return status;
}

/* With the tails that the other notes advise. */
static bool log_rule_would_do(const verdict *v)
{
    bool would = v->s->rows.regular;
    for (table_end end = LOW_END; would && end < BOTH_ENDS; end++)
        would = v->ends[end].is_curable ||
                choice_end_suits_log(&v->s->whole, v->vector->values, &v->vector->chosen.tails[end],
                                     end, CHOICE_ROUGH_SHARE);
    return would;
}

static hankel_status find_better_rule(verdict *v)
{
    const integral *whole = &v->s->whole;
    v->spline = v->vector->chosen.spline;
    v->better_rule = v->vector->chosen.rule->id;
    if (v->row_doubt.share <= NOTE_SHARE || v->better_rule == HANKEL_LOG)
        return HANKEL_OK;
    if (whole->problem.rule != HANKEL_RULE_AUTO && v->s->rows.may_ring &&
        !ringing_of(&whole->table, v->vector->values, whole->kernel.power, &v->spline))
        return HANKEL_NO_MEMORY;
    if (log_rule_would_do(v))
        v->better_rule = HANKEL_LOG;
    else
        v->better_rule = v->spline.rings ? HANKEL_LINEAR : HANKEL_SPLINE;
    return HANKEL_OK;
}

hankel_status transform_judge(const task_state *state, const task_case *seen, note_list *notes)
{
    prepared vector;
    verdict v = {.s = (const transform_state *)state, .seen = seen, .vector = &vector};
    hankel_status status = transform_prepare(v.s, seen->in, &vector);
    if (status == HANKEL_OK)
        status = vector.chosen.status;
    if (status == HANKEL_OK) {
        for (table_end end = LOW_END; end < BOTH_ENDS; end++)
            v.ends[end] = judge_end(&v, end);
        v.has_baseline = v.ends[HIGH_END].doubt.share > NOTE_SHARE &&
                         baseline_of(&v.s->whole, vector.plain, subtracted(&v), &v.baseline);
        status = judge_rows(&v);
    }
    if (status == HANKEL_OK)
        status = find_better_rule(&v);
    if (status == HANKEL_OK)
        verdict_tell(&v, notes);
    memory_free(vector.copy);
    return status;
}
