/* Choosing the rule and the tails of one vector, as far as the problem leaves them open. */
#ifndef HANKEL_TABLE_CHOICE_H
#define HANKEL_TABLE_CHOICE_H

#include "table/rule/rule.h"
#include "table/tails/ends.h"
#include "table/tails/trend.h"

/* What the points alone say. */
typedef struct {
    bool logarithmic;
    bool regular; /* neighbouring intervals have like lengths in log r */
    bool may_ring;
} spacing;

/* The rule of that name, and for HANKEL_RULE_AUTO the one that takes any table; NULL if there is
 * none. */
const rule_kind *choice_rule(hankel_rule name);

spacing spacing_of(const integral *whole);

bool choice_fits_a_tail(const hankel_problem *problem);

/* Whether the problem leaves nothing to the values, and so is linear in them. */
bool choice_is_fixed(const hankel_problem *problem);

/* Whether any values lead to that rule. */
bool choice_may_take(const integral *whole, const spacing *rows, hankel_rule rule);

/* Whether the last value is 0 for any samples, so that a high tail adds nothing. */
static inline bool choice_ends_at_zero(const hankel_problem *problem)
{
    return problem->subtract_last || problem->taper > 0.0 || problem->lorch;
}

/* The rule that most vectors will get, with those tails that do not depend on the values. If the
 * choice is fixed, this is it. */
choice choice_usual(const integral *whole, const spacing *rows);

/* From the values at the knots. It fails only for want of memory: a divergent tail is in
 * chosen->status. */
hankel_status choice_make(const integral *whole, const spacing *rows, const double *values,
                          choice *chosen);

/* The rule for a vector whose spline rings. */
hankel_rule choice_sound_rule(const integral *whole, const spacing *rows, const double *values,
                              const tail tails[BOTH_ENDS]);

/* Whether the log rule, whose edges are soft, can take that end: f goes on, and no more steeply
 * than the filter follows, or f r^(P+1) has fallen below `share` of its peak. */
bool choice_end_suits_log(const integral *whole, const double *values, const tail *t, table_end end,
                          double share);

/* Where the other rules are already a thousandth off, this much of a cut does not count. */
#define CHOICE_ROUGH_SHARE 1e-2

static inline const hankel_tail *stated_tail(const hankel_problem *problem, table_end end)
{
    return end == LOW_END ? &problem->low_tail : &problem->high_tail;
}

#endif
