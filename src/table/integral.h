/* The integral of one table at one list of frequencies, by any rule and with any tails. What a rule
 * needs is planned when a vector first asks for it, since the values may decide the rule. */
#ifndef HANKEL_TABLE_INTEGRAL_H
#define HANKEL_TABLE_INTEGRAL_H

#include "table/curve/ringing.h"
#include "table/rule/log/log_rule.h"
#include "table/rule/piecewise/quadrature.h"
#include "table/tails/moments.h"

#include <stdatomic.h>

/* One for each rule but HANKEL_RULE_AUTO, in their order, and one for the tails. */
enum { PART_TAILS = HANKEL_LOG + 1, PART_COUNT };

/* The transform of one term of a tail, for an amplitude of 1. Starts as all zeros. */
typedef struct {
    scaled *values; /* at the sorted frequencies */
    table_end end;
    double exponent;
} response;

/* What a rule is planned for. */
typedef struct {
    size_t executions, columns;
    double memory_limit;
} workload;

typedef struct {
    hankel_problem problem;        /* without its `points`; its order is not negative */
    spline_table curved, straight; /* views of the table, for splines and for broken lines */
    radial_kernel kernel;
    power_law output_law;
    sorted_list k; /* as frequencies.h has them */
    double *k_lo;
    size_t zeros; /* how many of them are 0 */
    _Atomic(void *) *parts;
    bool meters_planning; /* making a part fills the open stage of progress */

    /* At first no rule stores anything, and these arrays are NULL. storage.h changes that. */
    workload workloads[PART_TAILS];
    response responses[BOTH_ENDS][TAIL_MOST_TERMS]; /* of the tails that are given */
    scaled *output_factors;                         /* k^output_power, in the caller's order */
} integral;

/* What is done with one vector. */
typedef struct {
    hankel_rule rule; /* never HANKEL_RULE_AUTO */
    tail tails[BOTH_ENDS];
    ringing spline;       /* if the rule was left open: whether the spline would ring */
    hankel_status status; /* HANKEL_OK, or what is wrong with a tail */
} choice;

/* The table's knots and problem->at must outlive it, and it must not be moved. False when out of
 * memory; destroy it even then. */
bool integral_create(integral *whole, const spline_table *table, const hankel_problem *problem);
void integral_destroy(integral *whole);

/* The same pair for the order, executions and memory_limit of `problem`. All else is borrowed from
 * `base`, which must outlive it. */
bool integral_borrow(integral *whole, const integral *base, const hankel_problem *problem);
void integral_forget(integral *whole);

/* An upper estimate of the bytes of one rule's plan and of applying it, without the table and the
 * frequencies; negative if memory is short. */
double integral_memory(const integral *whole, hankel_rule rule);

/* Roughly how long that rule takes for each vector, on one thread. */
double integral_nanoseconds(const integral *whole, hankel_rule rule);

/* Each plans that part if it is not there yet. Several threads may ask at once. */
hankel_status integral_quadrature(const integral *whole, hankel_rule rule,
                                  const quadrature **result);
hankel_status integral_log_rule(const integral *whole, const log_rule **result);
hankel_status integral_moments(const integral *whole, const moment_tables **result);

/* From the values at the knots to the results in the caller's order and units, but for the power of
 * k. The choices must have no divergent tail. It fills the open stage of progress. */
hankel_status integral_apply(const integral *whole, spline_fitter *fit, const double *values,
                             const choice *choices, size_t vectors, double *out);

/* Its transpose, for one choice: from a weight for each of the sorted frequencies to one for each
 * knot. */
hankel_status integral_transpose(const integral *whole, const scaled *rows, const choice *chosen,
                                 size_t vectors, double *out);

/* k^output_power, at a point of problem.at. */
scaled integral_output_factor(const integral *whole, size_t index);

/* Multiplies one vector of results by that factor. */
void integral_weigh(const integral *whole, double *out);

/* Sets such weights from one vector in the caller's order, times that factor. */
void integral_weigh_rows(const integral *whole, const double *in, scaled *rows);

/* The logarithm of that factor at one of the sorted frequencies. */
double integral_log_weight(const integral *whole, size_t index);

#endif
