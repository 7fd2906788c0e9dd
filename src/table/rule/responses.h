/* Tails as the rules that only add them have them. A term's *response* is its exact transform, for
 * an amplitude of 1. */
#ifndef HANKEL_TABLE_RULE_RESPONSES_H
#define HANKEL_TABLE_RULE_RESPONSES_H

#include "numeric/once.h"
#include "table/rule/rule.h"

typedef struct {
    scaled *values; /* at the sorted frequencies; NULL until they are found */
    table_end end;
    double exponent;
} response;

/* Starts as all zeros. */
typedef struct {
    once_slot tables;                          /* of the moments */
    response kept[BOTH_ENDS][TAIL_MOST_TERMS]; /* of the tails that every vector has */
} responses;

/* The bytes of the job's responses if they are worth keeping and fit its limit, or else 0. */
double responses_bytes(const rule_job *job);

/* Keeps them, if so. */
hankel_status responses_keep(responses *all, const rule_job *job);
void responses_destroy(responses *all);

/* Add the tails' parts of a rule's `apply`, `transpose` and `audit`'s errors. */
hankel_status responses_add(const responses *all, const integral *whole, const double *values,
                            const choice *choices, size_t vectors, double *out);
hankel_status responses_transpose(const responses *all, const integral *whole, const scaled *rows,
                                  const choice *chosen, size_t vectors, double *out);
void responses_allow(const rule_audit *audit);

#endif
