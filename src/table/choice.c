/* The points and the stated tails give a usual rule. A vector gets another only if that one's
 * estimated error is clearly less. The tails come first, since the errors depend on them. */
#include "table/choice.h"

#include "numeric/memory.h"
#include "table/rule/log/filter.h"
#include "table/tails/ends.h"

/* Between neighbouring intervals of a regular table, in log r. */
#define MOST_REGULAR_RATIO 4.0

/* The log rule, if it is asked for, takes tails up to this much steeper than it would be advised
 * for. It then still gives four or five digits, and soon after none. */
#define MOST_STEEPNESS 1.5

/* On longer tables that are evenly or regularly spaced, a rule other than the usual one would take
 * many times the time and the memory. */
enum { MOST_COMPARED_ROWS = 4096 };

/* The usual rule stays if its estimate is below this share of the integral of |f| r^P. A caller who
 * states no tails, and so leaves the ends as they are, keeps it up to the second share. */
#define GOOD_ENOUGH 1e-6
#define GOOD_ENOUGH_UNSTATED 1e-4

/* On smoothly spaced rows, the values' roughness is about this many times that estimate, or more.
 */
#define ROUGHNESS_MARGIN 10.0

/* The rules' estimates err alike, so a rule whose score is less by this factor is clearly better.
 */
#define CLEAR_GAIN 1.7

/* Advice must do no harm, so it also asks this much of the largest error. */
#define ADVISED_GAIN 3.0

/* A rule's score is its largest error, but for this weight of its typical one, which speaks for the
 * points at which the result is small. */
#define TYPICAL_WEIGHT 0.4

/* Smaller errors, relative to f or to the largest error, decide nothing. */
#define LEAST_ERROR 1e-10

/* See dies_out. Towards a simple zero the ratio is 2. An edge whose rows are below the second share
 * of f's peak stays hard, as a stored matrix has it. */
#define DYING_RATIO 3.0
#define NEGLIGIBLE_EDGE 1e-24

static const rule_kind *const RULES[] = {&rule_spline, &rule_linear, &rule_trapezoid, &rule_log};
enum { RULE_COUNT = sizeof RULES / sizeof RULES[0] };

const rule_kind *choice_rule(hankel_rule name)
{
    for (size_t i = 0; i < RULE_COUNT; i++) {
        if (RULES[i]->id == name)
            return RULES[i];
    }
    return name == HANKEL_RULE_AUTO ? &rule_spline : NULL;
}

/* ---- What the points say */

/* Whether a table is spaced by ratio rather than by difference. Over a decade, a third of its rows
 * then lie below the geometric mean of its ends, where even rows put a quarter at most. Down to an
 * octave, half of them must. */
static bool is_logarithmic(const spline_table *table)
{
    const double *x = table->knots.values;
    const size_t first = x[0] == 0.0;
    const double last = x[table->rows - 1];
    if (rule_log.fault(table) || last < 2.0 * x[first])
        return false;
    const size_t below = spline_interval(table, sqrt(x[first]) * sqrt(last)) + 1 - first;
    return last >= 10.0 * x[first] ? 3 * below > table->rows : 2 * below + 1 >= table->rows;
}

static bool is_regular(const spline_table *table)
{
    const double *x = table->knots.values;
    for (size_t i = 2 + (x[0] == 0.0); i < table->rows; i++) {
        const double below = (x[i - 1] - x[i - 2]) / (x[i - 1] + x[i - 2]);
        const double above = (x[i] - x[i - 1]) / (x[i] + x[i - 1]);
        if (above > MOST_REGULAR_RATIO * below || below > MOST_REGULAR_RATIO * above)
            return false;
    }
    return true;
}

static bool is_fitted(hankel_tail stated)
{
    return stated.kind == HANKEL_TAIL_POWER || stated.kind == HANKEL_TAIL_AUTO;
}

/* Whether some values may be better served by that rule. */
static bool is_candidate(const chooser *c, const rule_kind *rule)
{
    const spline_table *table = &c->whole->table;
    if (rule == &rule_log)
        return c->is_logarithmic || (!c->is_long && !rule->fault(table));
    if (c->usual.rule == &rule_log && c->is_regular && c->is_long)
        return false;
    return rule == &rule_spline || (rule == &rule_linear && c->is_uneven && !c->is_regular);
}

/* ---- Tails */

/* How fast a tail's f r^(P+1) grows away from the table, over what the log rule's filter follows.
 */
static double steepness(const integral *whole, const tail *t, table_end end)
{
    const double *x = whole->table.knots.values;
    const size_t first = x[0] == 0.0, last = whole->table.rows - 1;
    const double step = log(x[last] / x[first]) / (double)(last - first);
    const double slope = t->exponent[0] + whole->kernel.power + 1.0;
    return t->terms == 0 ? 0.0 : (end == LOW_END ? -slope : slope) / filter_steepest(step);
}

/* Gives the choice that rule, drops the tails that add nothing, and sets the status. Without
 * `values`, no end is zero. */
static choice with_rule(const chooser *c, const double *values, choice chosen,
                        const rule_kind *rule, double most_steepness)
{
    chosen.rule = rule;
    if (!rule->skips_origin && c->whole->table.knots.values[0] == 0.0)
        chosen.tails[LOW_END] = (tail){0};
    for (table_end end = BOTH_ENDS; end-- > LOW_END;) {
        tail *t = &chosen.tails[end];
        const bool diverges = ends_diverges(c->whole, t, c->tails[end], end);
        const bool is_limited =
            end == LOW_END ? c->whole->range.from > 0.0 : c->whole->range.to < INFINITY;
        const bool is_soft = rule == &rule_log && !chosen.is_hard[end] && !is_limited;
        if (!diverges && !(is_soft && steepness(c->whole, t, end) > most_steepness))
            continue;
        if (values && t->terms == 1 && tail_amplitude(t, values, 0) == 0.0)
            *t = (tail){0};
        else if (!diverges)
            chosen.status = HANKEL_TAIL_TOO_STEEP;
        else
            chosen.status = ends_fault(c->whole, t, c->tails[end], end);
    }
    return chosen;
}

/* Whether f r^(P+1) falls by DYING_RATIO in each of the last two steps. The log rule's hard edge,
 * which takes the last four rows for a cubic, would then err by more than its soft one. */
static bool dies_out(const integral *whole, const double *values, table_end end)
{
    const double *x = whole->table.knots.values;
    const size_t last = whole->table.rows - 1;
    bool dies = last >= 3 && fabs(values[end == LOW_END ? 3 : last - 3]) >
                                 NEGLIGIBLE_EDGE * whole->table.simd->largest(values, last + 1);
    for (size_t i = 0; dies && i < 2; i++) {
        const size_t outer = end == LOW_END ? i : last - i,
                     inner = end == LOW_END ? i + 1 : last - i - 1;
        dies = x[outer] > 0.0 &&
               fabs(values[inner]) >= DYING_RATIO * fabs(values[outer]) *
                                          pow(x[outer] / x[inner], whole->kernel.power + 1.0);
    }
    return dies;
}

/* Without `values`, only the tails that are the same for any, for which the knots stand in. */
static choice find_tails(const chooser *c, const double *values)
{
    choice chosen = {0};
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        if ((values || !is_fitted(c->tails[end])) && !(end == HIGH_END && c->whole->ends_at_zero))
            chosen.tails[end] = ends_tail(c->whole, values ? values : c->whole->table.knots.values,
                                          c->tails[end], end);
        chosen.is_hard[end] = c->rule == HANKEL_RULE_AUTO &&
                              !(values && !chooser_is_linear(c) && chosen.tails[end].terms == 0 &&
                                dies_out(c->whole, values, end));
    }
    return chosen;
}

static bool has_tails(const chooser *c)
{
    return c->tails[LOW_END].kind != HANKEL_TAIL_UNSTATED ||
           c->tails[HIGH_END].kind != HANKEL_TAIL_UNSTATED;
}

/* The automatic rule is the log rule for a logarithmic table with tails, if it can take them. */
static choice with_usual_rule(const chooser *c, const double *values, const choice *tails)
{
    if (c->rule == HANKEL_RULE_AUTO && c->is_logarithmic && has_tails(c)) {
        const choice by_log = with_rule(c, values, *tails, &rule_log, 1.0);
        if (by_log.status == HANKEL_OK)
            return by_log;
    }
    const rule_kind *named = choice_rule(c->rule);
    return with_rule(c, values, *tails, named ? named : &rule_spline, MOST_STEEPNESS);
}

/* ---- The chooser */

bool chooser_borrow(chooser *c, const integral *whole)
{
    c->whole = whole;
    const choice tails = find_tails(c, NULL);
    c->usual = with_usual_rule(c, NULL, &tails);
    return rule_plans_create(&c->plans, whole, &c->usual,
                             !is_fitted(c->tails[LOW_END]) && !is_fitted(c->tails[HIGH_END]));
}

bool chooser_create(chooser *c, const integral *whole, const hankel_problem *problem)
{
    const bool has_tolerance = problem->rtol != HANKEL_DEFAULT || problem->atol != HANKEL_DEFAULT;
    *c = (chooser){.rule = problem->rule,
                   .keeps_rule = problem->keeps_rule,
                   .tails = {problem->low_tail, problem->high_tail},
                   .at_unit = problem->at_unit,
                   .assumes_tails = problem->assumes_tails,
                   .rtol = has_tolerance ? fmax(problem->rtol, 0.0) : HANKEL_DEFAULT,
                   .atol = has_tolerance ? fmax(problem->atol, 0.0) : HANKEL_DEFAULT,
                   .is_long = whole->table.rows > MOST_COMPARED_ROWS,
                   .is_logarithmic = is_logarithmic(&whole->table),
                   .is_uneven = spline_is_uneven(&whole->table, whole->kernel.power),
                   .bins = memory_zeroed(1, sizeof *c->bins)};
    c->is_regular = c->is_logarithmic && is_regular(&whole->table);
    return c->bins && chooser_borrow(c, whole);
}

void chooser_destroy(chooser *c)
{
    rule_plans_destroy(&c->plans);
    if (c->bins)
        bins_destroy(*c->bins);
    memory_free((void *)c->bins);
}

static bool compares_rules(const chooser *c)
{
    return c->rule == HANKEL_RULE_AUTO && !c->keeps_rule;
}

double chooser_memory(const chooser *c, bool between_calls)
{
    double bytes = 0.0;
    for (size_t i = 0; i < RULE_COUNT && bytes >= 0.0; i++) {
        if (RULES[i] == c->usual.rule || (compares_rules(c) && is_candidate(c, RULES[i]))) {
            const rule_cost own = rule_plans_cost(&c->plans, RULES[i]);
            bytes =
                own.bytes < 0.0 ? own.bytes : bytes + (between_calls ? own.held_bytes : own.bytes);
        }
    }
    return bytes;
}

bool chooser_is_linear(const chooser *c)
{
    return !compares_rules(c) && !is_fitted(c->tails[LOW_END]) && !is_fitted(c->tails[HIGH_END]);
}

/* ---- Comparing rules */

static hankel_status make_bins(const void *whole, void **bins)
{
    *bins = bins_create(whole);
    return *bins ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static void destroy_bins(void *bins)
{
    bins_destroy(bins);
}

residual chooser_residual(const chooser *c)
{
    (void)once_fill(c->bins, (once_recipe){make_bins, destroy_bins, c->whole, 0.0});
    return (residual){.whole = c->whole, .bins = *c->bins, .log_negligible = -INFINITY};
}

hankel_status choice_residual(const chooser *c, const double *values, const choice *chosen,
                              residual *r)
{
    if (r->bins) {
        const rule_plan *plan = c->plans.made[chosen->rule->id];
        plan = plan ? plan->core : NULL;
        chosen->rule->residual(plan && plan->kind == &rule_layer ? plan->inner : plan, values,
                               chosen, r);
    }
    return r->bins && !r->is_short ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* Logarithms of a rule's errors between the rows, over the probes. */
typedef struct {
    double most, score; /* in the caller's units */
    double bare;        /* the largest in the units of the kernel's integral */
} rating;

static hankel_status rate(const chooser *c, const probe_list *probes, const double *values,
                          const choice *chosen, rating *found)
{
    residual r = chooser_residual(c);
    r.least_error = LEAST_ERROR;
    const hankel_status status = choice_residual(c, values, chosen, &r);
    double *errors = probes->scratch;
    *found = (rating){-INFINITY, -INFINITY, -INFINITY};
    for (size_t p = 0; status == HANKEL_OK && p < probes->count; p++) {
        const double error = residual_log_at(&r, probes->items[p].log_k, 0.0, NULL);
        errors[p] = probe_weigh(&probes->items[p], error);
        found->bare = fmax(found->bare, error);
        found->score = found->most = fmax(found->most, errors[p]);
    }
    for (size_t p = 0; status == HANKEL_OK && p < probes->count; p++)
        found->score += TYPICAL_WEIGHT * fmax(errors[p] - found->most, log(LEAST_ERROR)) /
                        (double)probes->count;
    residual_destroy(&r);
    return status;
}

/* Number i of the rules, and after them the log rule with soft edges. Those serve better where
 * coarse rows are dying out. Its status is not HANKEL_OK if it is no rival to `first`. */
static choice rival(const chooser *c, const double *values, choice tails, const rule_kind *first,
                    size_t i)
{
    const rule_kind *rule = i < RULE_COUNT ? RULES[i] : &rule_log;
    bool differs = i < RULE_COUNT && rule != first;
    for (table_end end = LOW_END; i == RULE_COUNT && c->is_logarithmic && end < BOTH_ENDS; end++) {
        differs |= tails.is_hard[end] && tails.tails[end].terms == 0;
        tails.is_hard[end] &= tails.tails[end].terms > 0;
    }
    return differs && is_candidate(c, rule) ? with_rule(c, values, tails, rule, 1.0)
                                            : (choice){.status = HANKEL_UNSUPPORTED};
}

/* Improves on *best, for a vector with these tails, unless its error is below exp(log_enough). If
 * that is -infinity, it is for advice. */
static hankel_status compare_rules(const chooser *c, const double *values, const choice *tails,
                                   double log_enough, choice *best)
{
    const rule_kind *first = best->rule;
    probe_list probes;
    rating to_beat = {0}, own = {0};
    hankel_status status = probes_create(&probes, c->whole)
                               ? rate(c, &probes, values, best, &to_beat)
                               : HANKEL_NO_MEMORY;
    const bool is_enough = to_beat.bare < log_enough;
    for (size_t i = 0; status == HANKEL_OK && !is_enough && i <= RULE_COUNT; i++) {
        const choice other = rival(c, values, *tails, first, i);
        if (other.status != HANKEL_OK)
            continue;
        status = rate(c, &probes, values, &other, &own);
        if (status == HANKEL_OK && own.score < to_beat.score - log(CLEAR_GAIN) &&
            (log_enough > -INFINITY || own.most < to_beat.most - log(ADVISED_GAIN))) {
            *best = other;
            to_beat = own;
        }
    }
    probes_destroy(&probes);
    return status;
}

static bool has_candidates(const chooser *c, const rule_kind *beside)
{
    bool has = false;
    for (size_t i = 0; i < RULE_COUNT; i++)
        has |= RULES[i] != beside && is_candidate(c, RULES[i]);
    return has;
}

hankel_status choice_make(const chooser *c, const double *values, choice *chosen)
{
    const choice tails = find_tails(c, values);
    *chosen = with_usual_rule(c, values, &tails);
    if (!compares_rules(c) || chosen->status != HANKEL_OK || !has_candidates(c, chosen->rule))
        return HANKEL_OK;
    const table_bins *bins = chooser_residual(c).bins;
    if (!bins)
        return HANKEL_NO_MEMORY;
    const double log_enough =
        bins_log_total(bins, bins_sum, values) +
        log(has_tails(c) && !c->assumes_tails ? GOOD_ENOUGH : GOOD_ENOUGH_UNSTATED);
    const bool may_swing = chosen->rule->is_cubic && c->is_uneven;
    if (!may_swing &&
        bins_log_total(bins, bins_roughness, values) <= log_enough + log(ROUGHNESS_MARGIN))
        return HANKEL_OK;
    return compare_rules(c, values, &tails, log_enough, chosen);
}

hankel_status choice_better_rule(const chooser *c, const double *values, const choice *chosen,
                                 const rule_kind **better)
{
    choice tails = find_tails(c, values), best = *chosen;
    tails.is_hard[LOW_END] = tails.is_hard[HIGH_END] = false;
    chooser unlimited = *c; /* a rule that is named may take its time */
    unlimited.is_long = false;
    const hankel_status status = compare_rules(&unlimited, values, &tails, -INFINITY, &best);
    *better = best.rule == chosen->rule ? NULL : best.rule;
    return status;
}
