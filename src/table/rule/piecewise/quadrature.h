/* The plan of the rules spline, linear and trapezoid: all the patches and end-point series of one
 * division, and the tails' responses. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H
#define HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H

#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/patch.h"
#include "table/rule/responses.h"

typedef struct quadrature {
    rule_plan common;
    spline_fitter *fit;
    division division;
    near_kernel near;
    patch *patches;
    size_t patch_count;
    ends *series;
    size_t series_count;
    size_t scratch;        /* doubles for each vector */
    bool keeps_all;        /* every Bessel sum keeps its plan, and not just the largest */
    double sums_limit;     /* the part of the memory limit that those sums share */
    const engine *largest; /* of the Bessel sums; NULL if there is none */
    responses tails;
} quadrature;

/* The Bessel sums are numbered: first those of the patches, then those of the series. A patch's may
 * have no targets. */
static inline size_t quadrature_sums(const quadrature *q)
{
    return q->patch_count + ENDS_PARTS * q->series_count;
}

static inline subsum *quadrature_sum(const quadrature *q, size_t index)
{
    if (index < q->patch_count) {
        return &q->patches[index].sum;
    }
    index -= q->patch_count;
    return &q->series[index / ENDS_PARTS].parts[index % ENDS_PARTS].sum;
}

/* draft.c: sets the division, `scratch`, `keeps_all` and `sums_limit` of a zeroed quadrature, and
 * drafts its patches and series. In a cancelled call they may fall short. */
rule_cost quadrature_draft(quadrature *q, const rule_job *job);

/* rows.c: the member `rows` of those rules (rule.h), and roughly what one row takes. */
hankel_status quadrature_rows(const rule_plan *plan, const rule_rows *wanted);
double quadrature_row_nanoseconds(const division *d);

/* audit.c: the members `audit` and `norm` of those rules (rule.h). */
hankel_status quadrature_audit(const rule_plan *plan, const rule_audit *audit);

/* The integral of |f| r^P turn^-alpha, in the result's units. Below r = turn / k, for the
 * largest k, the kernel's z^nu offsets a negative power as far as it can. */
hankel_status quadrature_norm(const rule_plan *plan, const double *values, size_t parts,
                              scaled *norm);

#endif
