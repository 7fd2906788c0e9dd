/* The plan of the task `transform`, and the parts of that task which have files of their own. */
#ifndef HANKEL_TASK_TRANSFORM_TRANSFORM_H
#define HANKEL_TASK_TRANSFORM_TRANSFORM_H

#include "table/storage.h"
#include "task/task.h"

typedef struct {
    task_state common;
    double *at;
    spline_table table;
    integral whole;
    spacing rows;
    choice usual; /* what most vectors will get: see choice_usual */
    storage stored;
    double *taper; /* its factor at each knot; NULL if there is none */
} transform_state;

/* Plans the usual rule, and fills the storage as it is allotted. It fills the open stage of
 * progress. */
hankel_status transform_plan(transform_state *s);

/* One vector, ready for the integral. */
typedef struct {
    const double *values; /* at the knots, and tapered */
    const double *plain;  /* the same without the taper; it may be `values` */
    double *copy;         /* which holds them, unless the samples themselves do */
    choice chosen;
} prepared;

/* Release p->copy with memory_free() whatever the status. A divergent tail is in
 * p->chosen.status. */
hankel_status transform_prepare(const transform_state *s, const double *in, prepared *p);

/* limits.c, transpose.c, audit.c, deviation/deviation.c, judge/estimate.c and judge/judgement.c */
const char *transform_fault(const hankel_problem *problem, hankel_status *status);
hankel_status transform_transpose(const task_state *state, const double *in, double *out,
                                  size_t vectors);
hankel_status transform_audit(const task_state *state, task_audit *audit);
hankel_status transform_deviation(const task_state *state, const double *in, const double *sigma,
                                  double *out);
hankel_status transform_estimate(const task_state *state, const double *in, double *out);
hankel_status transform_judge(const task_state *state, const task_case *seen, note_list *notes);

/* limits.c and derive.c */
const char *transform_order_fault(const hankel_problem *problem, hankel_status *status);
hankel_status transform_derive(const task_state *base, const hankel_problem *problem, bool computes,
                               task_state **state);
void transform_forget(task_state *state);

#endif
