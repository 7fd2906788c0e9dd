/* Choosing the tails and the rule of each vector, as far as the caller leaves them open. */
#ifndef HANKEL_TABLE_CHOICE_H
#define HANKEL_TABLE_CHOICE_H

#include "table/error/probes.h"
#include "table/rule/plans.h"

/* What the caller stated, what the points alone say, and the rules' plans. */
typedef struct {
    const integral *whole;
    hankel_rule rule;
    bool keeps_rule; /* HANKEL_RULE_AUTO goes by the points and the stated tails alone */
    hankel_tail tails[BOTH_ENDS];
    bool assumes_tails;
    double at_unit;    /* in which notes give a point */
    double rtol, atol; /* both HANKEL_DEFAULT, or neither */

    bool is_long, is_logarithmic;
    bool is_uneven;  /* in r, so that a spline may swing between the rows */
    bool is_regular; /* in log r, so that the log rule has little to interpolate */
    once_slot *bins;

    /* The rule that most vectors will get, with those tails that do not depend on the values. */
    choice usual;
    rule_plans plans;
} chooser;

/* One vector at the knots. */
typedef struct {
    const double *values; /* tapered */
    const double *plain;  /* the same without the taper; it may be `values` */
    choice chosen;
} table_vector;

/* The rule of that name, and for HANKEL_RULE_AUTO the one that takes any table; NULL if there is
 * none. */
const rule_kind *choice_rule(hankel_rule name);

/* It plans no rule yet. The integral must outlive it. False when out of memory; destroy it even
 * then. */
bool chooser_create(chooser *c, const integral *whole, const hankel_problem *problem);
void chooser_destroy(chooser *c);

/* Makes a copy of a chooser serve another order. The copy then owns only its `plans`. */
bool chooser_borrow(chooser *c, const integral *whole);

/* An upper estimate of the bytes of every rule that some vector may get, in a call or as
 * a rule_cost's `held_bytes`; negative if memory is short. */
double chooser_memory(const chooser *c, bool between_calls);

/* Whether the values decide nothing, so that `usual` serves every vector. */
bool chooser_is_linear(const chooser *c);

/* It fails only for want of memory: a divergent tail is in chosen->status. */
hankel_status choice_make(const chooser *c, const double *values, choice *chosen);

/* Sets *better to the rule that, asked for by name, has a clearly smaller error between the rows
 * than the chosen one, or to NULL if there is none. */
hankel_status choice_better_rule(const chooser *c, const double *values, const choice *chosen,
                                 const rule_kind **better);

/* An empty residual. Its `bins` are NULL when out of memory. */
residual chooser_residual(const chooser *c);

/* Adds to such a residual what the chosen rule may have wrong between the rows. */
hankel_status choice_residual(const chooser *c, const double *values, const choice *chosen,
                              residual *r);

#endif
