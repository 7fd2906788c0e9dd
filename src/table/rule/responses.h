/* Sums of powers of r that are transformed exactly, and added to a rule's results: tails, and the
 * log rule's edges. A term's *response* is its transform for an amplitude of 1. */
#ifndef HANKEL_TABLE_RULE_RESPONSES_H
#define HANKEL_TABLE_RULE_RESPONSES_H

#include "numeric/once.h"
#include "table/rule/rule.h"

typedef struct {
    const integral *whole;
    r_range over[BOTH_ENDS]; /* where each end's terms are integrated; backwards to subtract them */
    tail usual[BOTH_ENDS];   /* the terms whose responses are kept, from their first use on */
    once_slot kept[BOTH_ENDS][TAIL_MOST_TERMS];
    once_slot tables; /* of the moments */
} responses;

/* The bytes of the usual tails' responses if they are worth keeping and fit the limit, or else 0.
 */
double responses_bytes(const rule_job *job);

/* For tails, as far as they lie within the integral's range. It keeps what responses_bytes counts.
 */
void responses_init(responses *all, const rule_job *job);
void responses_destroy(responses *all);

/* Add the tails' parts of a rule's `apply`, `transpose` and `audit`'s errors. */
hankel_status responses_add(const responses *all, const double *values, const choice *choices,
                            size_t vectors, double *out);
hankel_status responses_transpose(const responses *all, const scaled *rows, const choice *chosen,
                                  size_t vectors, double *out);
void responses_allow(const responses *all, const rule_audit *audit);

#endif
