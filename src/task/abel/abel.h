/* The tasks `abel` and `iabel`. Each is the integral of S(r) / sqrt(r^2 - y^2) from y up, where the
 * source S is 2 r f for `abel`, and -P' / pi for `iabel`. docs/internals/abel.md has the method.
 * All lengths are in the table's units. */
#ifndef HANKEL_TASK_ABEL_ABEL_H
#define HANKEL_TASK_ABEL_ABEL_H

#include "method/stored/matrix.h"
#include "table/tails/trend.h"
#include "task/abel/panels.h"
#include "task/task.h"

/* How the rows become a function. */
typedef struct {
    bool is_even;   /* the rows are mirrored in r = 0, and there is no low tail */
    bool is_coarse; /* the polynomials go through fewer rows, for the estimate */
    tail tails[BOTH_ENDS];
} abel_model;

typedef struct {
    task_state common;
    bool is_inverse, subtracts_last;
    spline_table table;
    hankel_tail stated[BOTH_ENDS];
    double resolution;
    scaled unit; /* of a result: the table's unit of length, and the scale */
    int threads;
    panel_rule rule;

    double *given_at, *at; /* the output points, in the caller's units and in the table's */
    double least_at, least_positive_at, most_at;

    bool is_linear;   /* no tail is fitted, so that all vectors have */
    abel_model usual; /* this model, */
    matrix *stored;   /* and this matrix unless it is NULL */
} abel_state;

static inline bool abel_is_fitted(hankel_tail stated)
{
    return stated.kind == HANKEL_TAIL_POWER || stated.kind == HANKEL_TAIL_AUTO;
}

/* ---- source.c */

/* A vector's values are those at the knots, and then the amplitudes of each tail's terms. */
static inline size_t abel_amplitudes(const abel_state *s, table_end end)
{
    return s->table.knots.count + (size_t)end * TAIL_MOST_TERMS;
}

static inline size_t abel_length(const abel_state *s)
{
    return abel_amplitudes(s, BOTH_ENDS);
}

/* No model has more panels, nor has its blur. */
size_t abel_most_panels(const abel_state *s);

/* The edges of a model's panels, and returns the number of panels. */
size_t abel_place_panels(const abel_state *s, const abel_model *model, double *edges);

/* Links the values to the source on those panels. */
void abel_link_source(const abel_state *s, const abel_model *model, const panel_tree *tree,
                      double *values);

/* Whether a result depends on f below the first row. */
bool abel_reaches_gap(const abel_state *s);

/* Whether that tail makes a result infinite. Its exponents must clear the limit by `margin`. */
bool abel_diverges(const abel_state *s, const tail *t, table_end end, double margin);

/* ---- blur.c */

/* The Gaussian is below 3e-18 of its peak from so many standard deviations on. */
#define BLUR_REACH 9.0

/* The panels that the blur adds at each jump, end and origin, at most. */
enum { BLUR_PANELS_A_JUMP = 16 };

/* The edges of the blurred source's panels, and returns the number of panels. */
size_t blur_place_panels(const panel_tree *sharp, double deviation, bool has_high_tail,
                         double *edges);

/* Links the source to its blur. The source is a slope if `is_inverse`. */
void blur_link(const panel_tree *sharp, const panel_tree *blurred, double deviation,
               bool is_inverse, bool has_high_tail);

/* ---- vectors.c */

/* How many vectors go through the panels together, and the bytes that they then take. */
size_t abel_group(const abel_state *s);
double abel_group_bytes(const abel_state *s);

/* Sets the values at the knots to the samples over a power of two, and returns its exponent. */
int abel_take(const abel_state *s, const double *in, double *values);

/* Fits the laws to one end of those values. */
void abel_trend(const abel_state *s, const double *values, table_end end, trend *t);

/* The model for some samples, and whether a tail diverges. A linear plan does not read them. */
hankel_status abel_choose(const abel_state *s, const double *in, abel_model *model);

/* The task's `apply`, with one model for all vectors. Its offsets are in abel_take's unit. */
hankel_status abel_apply_with(const abel_state *s, const abel_model *model, const double *in,
                              double *out, size_t vectors);

/* Members of the task */
hankel_status abel_apply(const task_state *state, const double *in, double *out, size_t vectors);
hankel_status abel_transpose(const task_state *state, const double *in, double *out,
                             size_t vectors);
hankel_status abel_audit(const task_state *state, task_audit *audit);

/* ---- errors.c: more members */

hankel_status abel_estimate(const task_state *state, const double *in, double *out);
hankel_status abel_judge(const task_state *state, const note_case *seen, note_list *notes);
hankel_status abel_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked);

#endif
