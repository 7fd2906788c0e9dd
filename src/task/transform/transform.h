/* The plan of the task `transform`, and the parts of that task which have files of their own. */
#ifndef HANKEL_TASK_TRANSFORM_TRANSFORM_H
#define HANKEL_TASK_TRANSFORM_TRANSFORM_H

#include "table/choice.h"
#include "task/task.h"

/* The curve's value at the end of the range, as weights on the knots first .. end - 1. */
typedef struct {
    size_t first, end;
    double *weights; /* by knot */
} last_value;

typedef struct {
    task_state common;
    spline_table table;
    last_value last; /* all zeros unless it is subtracted */
    double *taper;   /* its factor at each knot; NULL if there is none */
    integral whole;
    chooser choices;
} transform_state;

/* ---- vectors.c */

/* One vector, ready for the integral. */
typedef struct {
    const double *values; /* at the knots, and tapered */
    const double *plain;  /* the same without the taper; it may be `values` */
    double *copy;         /* which holds them, unless the samples themselves do */
    choice chosen;
} prepared;

/* Sets s->last and s->taper, where the problem asks for them. False when out of memory. */
bool transform_plan_vectors(transform_state *s, const hankel_problem *problem);

/* Release p->copy with memory_free() whatever the status. A divergent tail is in
 * p->chosen.status. */
hankel_status transform_prepare(const transform_state *s, const double *in, prepared *p);

/* The task's `apply`, with one choice for all vectors; or NULL, to choose for each. */
hankel_status transform_apply_with(const transform_state *s, const choice *chosen, const double *in,
                                   double *out, size_t vectors);

/* Its `transpose` and `rows`, for that choice. The rows are times `height`, a power of two. */
hankel_status transform_transpose_with(const transform_state *s, const choice *chosen,
                                       const double *in, double *out, size_t vectors);
hankel_status transform_rows_with(const transform_state *s, const choice *chosen, double height,
                                  row_taker *take, const void *context);

/* ---- Members of the task, in limits.c, audit.c, deviation.c and errors.c */

const char *transform_fault(const hankel_problem *problem, hankel_status *status);
const char *transform_order_fault(const hankel_problem *problem, hankel_status *status);
hankel_status transform_audit(const task_state *state, task_audit *audit);
hankel_status transform_deviation(const task_state *state, const double *in, const double *sigma,
                                  double *out);
hankel_status transform_estimate(const task_state *state, const double *in, double *out);
hankel_status transform_judge(const task_state *state, const note_case *seen, note_list *notes);
hankel_status transform_screen(const task_state *state, const double *in, const double *peaks,
                               size_t vectors, bool *picked);

#endif
