/* The state of the tasks qdht and iqdht, and what the files of this folder do with it. */
#ifndef HANKEL_TASK_QDHT_STATE_H
#define HANKEL_TASK_QDHT_STATE_H

#include "numeric/scaled.h"
#include "table/curve/resample.h"
#include "task/involution.h"

typedef struct qdht_series qdht_series;

typedef struct {
    involution q;
    /* p_n of the input's grid and of the result's. They are one array unless the wall is insulated,
     * and NULL if all are 1. */
    double *in_powers, *out_powers;
    double power_norm; /* the sum of v_n p_n over the input's grid, if there are powers */
    wide constant;     /* this task's constant factor */
    scaled factor;     /* that times the scale */
    bool resamples;
    resampler table;
    qdht_series *series; /* NULL if the results are the values on the grid */
} qdht_state;

static inline double qdht_power_at(const double *powers, size_t n)
{
    return powers ? powers[n] : 1.0;
}

/* The constant factor, for a vector from which that power of two was taken. */
static inline scaled qdht_factor_for(const qdht_state *s, int exponent)
{
    return exponent == 0 ? s->factor
                         : scaled_normalize(s->factor.mantissa, s->factor.exponent + exponent);
}

/* A result as it was before that factor. A factor of 0 leaves nothing to recover. */
static inline double qdht_without_factor(double result, scaled factor)
{
    const double divisor = factor.mantissa == 0.0 ? 1.0 : factor.mantissa;
    return scaled_value((scaled){result, 0}, -factor.exponent) / divisor;
}

/* ---- vectors.c */

/* The task's `apply` and `transpose`. */
hankel_status qdht_apply(const task_state *state, const double *in, double *out, size_t vectors);
hankel_status qdht_transpose(const task_state *state, const double *in, double *out,
                             size_t vectors);

/* The result on the grid for one vector, from a plan that has a series. */
hankel_status qdht_apply_on_grid(const qdht_state *s, const double *in, double *out);

/* Sets x 2^exponent to p f on the grid, for the parts of one vector, so that the largest x / p is
 * moderate. False when out of memory. */
bool qdht_prepare(const qdht_state *s, spline_fitter *fit, const double *input, size_t parts,
                  double *x, int *exponent);

/* Takes the `parts` of an input and of its result to the units of Q. The array has the input's
 * parts, and then the result's; *exponent is the power of two that was taken from the input. NULL
 * when out of memory or cancelled. */
double *qdht_in_units_of_q(const qdht_state *s, spline_fitter *fit, const double *in,
                           const double *out, size_t parts, int *exponent);

/* ---- audit.c: the task's `audit` */

hankel_status qdht_audit(const task_state *state, task_audit *audit);

/* ---- series.c
 *
 * The series through the results on the grid, or its derivative, at any points. */

/* Whether the problem asks for that. */
static inline bool qdht_wants_series(const hankel_problem *problem)
{
    return problem->uses_at || problem->derivative != 0;
}

/* These two are as a task's, for the series alone. */
const char *qdht_series_fault(const hankel_problem *problem, hankel_status *status);
double qdht_series_memory(const hankel_problem *problem);

/* Sets s->series, once the involution is made. It is to be destroyed even after a failure. */
hankel_status qdht_series_create(qdht_state *s, const hankel_problem *problem);
void qdht_series_destroy(qdht_series *series);

/* From the involution's coefficients to the results without their factor; and the transpose of
 * that. */
hankel_status qdht_series_sum(const qdht_state *s, const double *coefficients, double *out,
                              size_t vectors);
hankel_status qdht_series_transpose(const qdht_state *s, const double *in, double *coefficients,
                                    size_t vectors);

/* The constant factor of those results, for a vector from which that power of two was taken. */
scaled qdht_series_factor(const qdht_state *s, int exponent);

hankel_status qdht_series_audit(const qdht_state *s, task_audit *audit);
void qdht_series_coordinates(const qdht_state *s, double *coordinates);
void qdht_series_explain(const qdht_state *s, explanation *text);

/* ---- decay.c
 *
 * Whether f has decayed at the wall, and F at the last k. It reads a few rows of each. */

/* A real or complex vector on one of the grids. */
typedef struct {
    const double *real, *imaginary; /* the second may be NULL */
    size_t stride;                  /* 2 if the parts alternate, and else 1 */
} grid_values;

/* Whether either has not. Unless `notes` is NULL, it adds HANKEL_NOTE_TRUNCATED and
 * HANKEL_NOTE_ALIASED to them. */
bool qdht_judge_decay(const qdht_state *s, grid_values in, grid_values out, size_t column,
                      note_list *notes);

/* ---- rounding.c
 *
 * Which first rows of a result are lost. Row m is row m of Q over p_m, and in a high dimension p_1
 * is so small that it magnifies Q's rounding beyond the result. */

/* In the result's units. */
typedef struct {
    size_t lost;  /* rows, from the first */
    double peak;  /* of the result, without their noise */
    double bound; /* divided by p_m, this bounds the sum's error in row m */
} qdht_rounding;

/* A quick test that settles the usual case of an input on the grid, from the largest values of the
 * input and of the result. */
bool qdht_plainly_keeps_rows(const qdht_state *s, double largest, double peak);

/* Adds HANKEL_NOTE_ROWS_LOST if any rows are lost. */
hankel_status qdht_judge_rounding(const qdht_state *s, const note_case *seen, note_list *notes,
                                  qdht_rounding *found);

/* ---- sampling.c
 *
 * Whether the Bessel grid takes in what a resampled table shows, and if not, which grid does. */

/* A quick test that settles the usual case: the grid is as long and as fine as the table, and the
 * result has decayed. */
bool qdht_plainly_samples(const qdht_state *s, const note_case *seen);

/* Adds HANKEL_NOTE_STEPS_OVER if it does not. */
hankel_status qdht_judge_sampling(const qdht_state *s, const note_case *seen,
                                  const qdht_rounding *rounding, note_list *notes);

/* The task `transform` that finds the same integral at these points, without its table. */
hankel_problem qdht_integral_problem(const qdht_state *s, const double *at, size_t count);

/* ---- grid.c
 *
 * The QDHT's grid: r_n = j_n R / S and k_n = a_n / R, with the roots of task/crossing.h. */

grid_spec qdht_grid_spec(const hankel_problem *problem);

/* NULL, or why the problem has no such grid. */
const char *qdht_grid_fault(const hankel_problem *problem);

/* k_n / a_n in the problem's convention, or else r_n / j_n, given S. */
dd qdht_grid_step(const hankel_problem *problem, dd edge, bool in_k);

/* S times that: where the grid ends. */
dd qdht_grid_end(const hankel_problem *problem, dd edge, bool in_k);

/* ---- judge.c
 *
 * The notes on a result of qdht or iqdht. */

hankel_status qdht_judge(const task_state *state, const note_case *seen, note_list *notes);
bool qdht_is_plain(const task_state *state, const double *in, const double *out, size_t parts);
hankel_status qdht_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked);

#endif
