/* The rules' plans for one integral. Each is made when a vector first asks for it, since the values
 * may decide the rule. Only the usual rule stores anything, so no result depends on what ran
 * before.
 */
#ifndef HANKEL_TABLE_RULE_PLANS_H
#define HANKEL_TABLE_RULE_PLANS_H

#include "numeric/once.h"
#include "table/rule/rule.h"

typedef struct {
    rule_job usual;
    once_slot *made; /* for each rule's id */
} rule_plans;

/* `usual` and `has_all_tails` are as in rule_job. It plans nothing yet. False when out of memory;
 * destroy it even then. */
bool rule_plans_create(rule_plans *plans, const integral *whole, const choice *usual,
                       bool has_all_tails);
void rule_plans_destroy(rule_plans *plans);

rule_cost rule_plans_cost(const rule_plans *plans, const rule_kind *rule);

/* Plans the rule, unless that is done; planning fills `share` of the open stage of progress. */
hankel_status rule_plans_find(const rule_plans *plans, const rule_kind *rule, double share,
                              const rule_plan **plan);

/* For the next order of a list. If the usual rule can follow its plan in `before`, which may be
 * NULL, this takes that plan over. */
hankel_status rule_plans_follow(rule_plans *plans, rule_plans *before);

/* As a rule's `apply` and `transpose`, with each vector going to the rule that was chosen. */
hankel_status rule_plans_apply(const rule_plans *plans, const double *values, const choice *choices,
                               size_t vectors, double *out);
hankel_status rule_plans_transpose(const rule_plans *plans, const scaled *rows,
                                   const choice *chosen, size_t vectors, double *out);

#endif
