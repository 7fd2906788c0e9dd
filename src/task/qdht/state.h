/* The state of the tasks qdht and iqdht, and what the files of this folder do with it. */
#ifndef HANKEL_TASK_QDHT_STATE_H
#define HANKEL_TASK_QDHT_STATE_H

#include "numeric/scaled.h"
#include "table/curve/resample.h"
#include "task/involution.h"

typedef struct {
    involution q;
    hankel_problem problem; /* without its arrays */
    double *powers;         /* p_n; NULL in two dimensions, where all are 1 */
    double power_norm;      /* the sum of v_n p_n, if there are powers */
    wide forward;           /* the forward transform's constant factor */
    scaled factor;          /* this task's constant factor, times the scale */
    bool resamples;
    resampler table;
} qdht_state;

static inline double qdht_power_at(const qdht_state *s, size_t n)
{
    return s->powers ? s->powers[n] : 1.0;
}

/* The constant factor, for a vector from which that power of two was taken. */
static inline scaled qdht_factor_for(const qdht_state *s, int exponent)
{
    return exponent == 0 ? s->factor
                         : scaled_normalize(s->factor.mantissa, s->factor.exponent + exponent);
}

/* ---- qdht.c */

/* Takes the `parts` of an input and of its result to the units of Q. The array has the input's
 * parts, and then the result's; *exponent is the power of two that was taken from the input. NULL
 * when out of memory or cancelled. */
double *qdht_in_units_of_q(const qdht_state *s, spline_fitter *fit, const double *in,
                           const double *out, size_t parts, int *exponent);

/* ---- audit.c: the task's `audit` */

hankel_status qdht_audit(const task_state *state, task_audit *audit);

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

/* A quick test that settles the usual case of an input on the grid, above two dimensions. */
bool qdht_plainly_keeps_rows(const qdht_state *s, const note_case *seen);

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
 * The QDHT's grid: r_n = j_n R / S and k_n = j_n / R, where j_n are the roots of J_mu, with
 * mu = |nu| + D/2 - 1, and S = j_{N+1}. */

/* NULL, or why the problem has no such grid. */
const char *qdht_grid_fault(const hankel_problem *problem);

/* r_n / j_n, given S */
dd qdht_radius_step(const hankel_problem *problem, dd edge);

/* k_n / j_n, in the problem's convention */
dd qdht_frequency_step(const hankel_problem *problem);

/* ---- judge.c
 *
 * The notes on a result of qdht or iqdht. */

hankel_status qdht_judge(const task_state *state, const note_case *seen, note_list *notes);
hankel_status qdht_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked);

#endif
