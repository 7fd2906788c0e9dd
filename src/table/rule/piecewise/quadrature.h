/* The plan of the rules spline, linear and trapezoid: all the patches and end-point series of one
 * division, and the tails' responses. The functions are those rules' members (rule.h). */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H
#define HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H

#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/patch.h"
#include "table/rule/responses.h"

typedef struct quadrature {
    rule_plan common;
    spline_table table; /* to which the division points */
    spline_fitter *fit; /* NULL if the inputs are a spline's parts */
    division division;
    near_kernel near;
    patch *patches;
    size_t patch_count;
    ends *series;
    size_t series_count;
    size_t scratch;        /* doubles for each vector */
    const engine *largest; /* of the Bessel sums; NULL if there is none */
    responses tails;
} quadrature;

/* quadrature.c */
rule_cost quadrature_cost(const rule_job *job);
hankel_status quadrature_create(const rule_job *job, rule_plan **plan);
void quadrature_destroy(rule_plan *plan);
void quadrature_explain(const rule_plan *plan, explanation *text);

/* execute.c */
hankel_status quadrature_apply(const rule_plan *plan, const double *values, const choice *choices,
                               size_t vectors, double *out);
hankel_status quadrature_transpose(const rule_plan *plan, const scaled *rows, const choice *chosen,
                                   size_t vectors, double *out);

/* norm.c: the integral of |f| r^P turn^-alpha, in the result's units. Below r = turn / k, for the
 * largest k, the kernel's z^nu offsets a negative power as far as it can. */
hankel_status quadrature_norm(const rule_plan *plan, const double *values, size_t parts,
                              scaled *norm);

#endif
