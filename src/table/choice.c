/* The tails come first, since the rule depends on them. */
#include "table/choice.h"

#include "table/rule/log/filter.h"
#include "table/rule/log/lattice.h"

/* Between neighbouring intervals of a regular table, in log r. Beyond it the log rule would smear
 * what close rows show, such as a jump. */
#define MOST_REGULAR_RATIO 4.0

/* The log rule, if it is asked for, takes tails up to this much steeper than it would be chosen
 * for. It then still gives four or five digits, and soon after none. */
#define MOST_STEEPNESS 1.5

static bool is_regular(const spline_table *table)
{
    const double *x = table->knots.values;
    for (size_t i = 2 + (x[0] == 0.0); i < table->knots.count; i++) {
        const double below = (x[i - 1] - x[i - 2]) / (x[i - 1] + x[i - 2]);
        const double above = (x[i] - x[i - 1]) / (x[i] + x[i - 1]);
        if (above > MOST_REGULAR_RATIO * below || below > MOST_REGULAR_RATIO * above)
            return false;
    }
    return true;
}

const rule_kind *choice_rule(hankel_rule name)
{
    static const rule_kind *const RULES[] = {&rule_spline, &rule_linear, &rule_trapezoid, &rule_log,
                                             &rule_spline};
    return (size_t)name < sizeof RULES / sizeof RULES[0] ? RULES[name] : NULL;
}

spacing spacing_of(const integral *whole)
{
    const bool logarithmic = lattice_suits(&whole->table);
    return (spacing){logarithmic, logarithmic && is_regular(&whole->table),
                     ringing_is_possible(&whole->table, whole->kernel.power)};
}

static hankel_rule usual_rule(const integral *whole, const spacing *rows)
{
    const hankel_problem *problem = &whole->problem;
    if (problem->rule != HANKEL_RULE_AUTO)
        return problem->rule;
    const bool has_tails = problem->low_tail.kind != HANKEL_TAIL_UNSTATED ||
                           problem->high_tail.kind != HANKEL_TAIL_UNSTATED;
    return has_tails && rows->logarithmic ? HANKEL_LOG : HANKEL_SPLINE;
}

static bool has_decayed(const integral *whole, const double *values, size_t knot, double share)
{
    const double *x = whole->table.knots.values;
    const power_law law = power_law_of(dd_sum(whole->kernel.power, 1.0));
    const scaled enough =
        scaled_mul(scaled_of(fabs(values[knot]) / share), power_law_at(&law, dd_of(x[knot])));
    for (size_t i = x[0] == 0.0; i < whole->table.rows; i++) {
        const scaled g = scaled_mul(scaled_of(fabs(values[i])), power_law_at(&law, dd_of(x[i])));
        if (scaled_value(g, -enough.exponent) >= enough.mantissa)
            return true;
    }
    return false;
}

/* How fast a tail's f r^(P+1) grows away from the table, over what the log rule's filter follows.
 */
static double steepness(const integral *whole, const tail *t, table_end end)
{
    const spline_table *table = &whole->table;
    const size_t first = trend_end_knot(table, LOW_END);
    const double step = log(table->knots.values[table->rows - 1] / table->knots.values[first]) /
                        (double)(table->rows - 1 - first);
    const double slope = t->exponent[0] + whole->kernel.power + 1.0;
    return (end == LOW_END ? -slope : slope) / filter_steepest(step);
}

bool choice_end_suits_log(const integral *whole, const double *values, const tail *t, table_end end,
                          double share)
{
    const spline_table *table = &whole->table;
    if (t->terms == 0 || values[t->knot[0]] == 0.0)
        return has_decayed(whole, values, trend_end_knot(table, end), share);
    return steepness(whole, t, end) <= 1.0;
}

static bool ends_suit_log(const integral *whole, const double *values, const tail tails[BOTH_ENDS],
                          double share)
{
    return choice_end_suits_log(whole, values, &tails[LOW_END], LOW_END, share) &&
           choice_end_suits_log(whole, values, &tails[HIGH_END], HIGH_END, share);
}

hankel_rule choice_sound_rule(const integral *whole, const spacing *rows, const double *values,
                              const tail tails[BOTH_ENDS])
{
    return rows->regular && ends_suit_log(whole, values, tails, CHOICE_ROUGH_SHARE) ? HANKEL_LOG
                                                                                    : HANKEL_LINEAR;
}

static bool choose_rule(const integral *whole, const spacing *rows, const double *values,
                        choice *chosen)
{
    chosen->rule = choice_rule(usual_rule(whole, rows));
    if (whole->problem.rule != HANKEL_RULE_AUTO)
        return true;
    if (chosen->rule->id == HANKEL_LOG &&
        ends_diverges(whole, &chosen->tails[LOW_END], whole->problem.low_tail, LOW_END))
        chosen->rule = choice_rule(HANKEL_SPLINE);
    if (!rows->may_ring || (chosen->rule->id == HANKEL_LOG && rows->regular))
        return true;
    if (!ringing_of(&whole->table, values, whole->kernel.power, &chosen->spline))
        return false;
    if (chosen->spline.rings)
        chosen->rule = choice_rule(choice_sound_rule(whole, rows, values, chosen->tails));
    return true;
}

/* Drops the tails that add nothing, and sets the status. Without `values`, no end is zero. */
static void vet_tails(const integral *whole, const double *values, choice *chosen)
{
    if (chosen->rule->id != HANKEL_LOG && whole->table.knots.values[0] == 0.0)
        chosen->tails[LOW_END] = (tail){0}; /* the table itself reaches 0 */
    for (table_end end = BOTH_ENDS; end-- > LOW_END;) {
        tail *t = &chosen->tails[end];
        if (end == LOW_END ? whole->range.from > 0.0 : whole->range.to < INFINITY)
            continue; /* a limit cuts it short */
        const bool is_too_steep = chosen->rule->id == HANKEL_LOG && !chosen->has_hard_edges &&
                                  t->terms > 0 && steepness(whole, t, end) > MOST_STEEPNESS;
        if (!ends_diverges(whole, t, *stated_tail(&whole->problem, end), end) && !is_too_steep)
            continue;
        if (values && t->terms == 1 && values[t->knot[0]] == 0.0)
            *t = (tail){0};
        else if (!ends_diverges(whole, t, *stated_tail(&whole->problem, end), end))
            chosen->status = HANKEL_TAIL_TOO_STEEP;
        else
            chosen->status = end == LOW_END ? HANKEL_LOW_TAIL_DIVERGES : HANKEL_HIGH_TAIL_DIVERGES;
    }
}

hankel_status choice_make(const integral *whole, const spacing *rows, const double *values,
                          choice *chosen)
{
    *chosen = (choice){.tails = {ends_tail(whole, values, whole->problem.low_tail, LOW_END),
                                 ends_tail(whole, values, whole->problem.high_tail, HIGH_END)},
                       .has_hard_edges = whole->problem.rule == HANKEL_RULE_AUTO};
    if (!choose_rule(whole, rows, values, chosen))
        return HANKEL_NO_MEMORY;
    vet_tails(whole, values, chosen);
    return HANKEL_OK;
}

static bool is_fitted(const hankel_tail *stated)
{
    return stated->kind == HANKEL_TAIL_POWER || stated->kind == HANKEL_TAIL_AUTO;
}

bool choice_fits_a_tail(const hankel_problem *problem)
{
    return is_fitted(&problem->low_tail) || is_fitted(&problem->high_tail);
}

bool choice_is_fixed(const hankel_problem *problem)
{
    return problem->rule != HANKEL_RULE_AUTO && !choice_fits_a_tail(problem);
}

bool choice_may_take(const integral *whole, const spacing *rows, hankel_rule rule)
{
    if (rule == usual_rule(whole, rows))
        return true;
    if (whole->problem.rule != HANKEL_RULE_AUTO)
        return false;
    return rule == HANKEL_SPLINE ||
           (rows->may_ring && (rule == HANKEL_LINEAR || (rule == HANKEL_LOG && rows->regular)));
}

choice choice_usual(const integral *whole, const spacing *rows)
{
    choice usual = {.rule = choice_rule(usual_rule(whole, rows)),
                    .has_hard_edges = whole->problem.rule == HANKEL_RULE_AUTO};
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        /* Such a tail is the same for any values, so the knots stand in for them. */
        if (!is_fitted(stated_tail(&whole->problem, end)))
            usual.tails[end] = ends_tail(whole, whole->table.knots.values,
                                         *stated_tail(&whole->problem, end), end);
    }
    if (choice_ends_at_zero(&whole->problem))
        usual.tails[HIGH_END] = (tail){0};
    vet_tails(whole, NULL, &usual);
    return usual;
}
