/* The crossing Q from one Bessel grid to the other, or the true inverse of the crossing P that
 * leads back. Q is nearly that inverse, and nearly orthogonal in the norms sqrt(sum v_n x_n^2).
 * Unless the wall is insulated the two grids are one, and P is Q. The tasks idht, qdht and iqdht
 * are these maps between diagonal factors. */
#ifndef HANKEL_TASK_INVOLUTION_H
#define HANKEL_TASK_INVOLUTION_H

#include "numeric/once.h"
#include "task/crossing.h"
#include "task/task.h"

#include <stdbool.h>

typedef struct {
    grid_spec grid;
    bool from_k;
    bool solves;             /* the map is P^-1, and not Q */
    bool gives_coefficients; /* it stops at the c for which J c is its result */
} involution_kind;

/* What turns Q into P^-1. P Q - I has a low numerical rank, so
 *
 *     P^-1 x = J w + left (right w),   with w = V x,
 *
 * where `left` has a few columns and `right` as many rows. For coefficients, w takes the place of
 * J w. */
typedef struct {
    size_t rank;          /* 0 if there is none */
    matrix *left, *right; /* NULL if their product has gone into the engine's own matrix */
} correction;

/* The state of idht, and the start of the others'. */
typedef struct {
    task_state common;
    involution_kind kind;
    hankel_problem problem; /* without its arrays */
    size_t size;
    crossing there;       /* Q */
    crossing own_back;    /* P, if that is needed and is not Q */
    const crossing *back; /* P, in a map that solves */
    correction thin;      /* such a map uses this correction, or refinements, or Q alone */
    int refinements;
    double defect;        /* a bound on |P Q - I| */
    points output_points; /* where the results lie: at the roots, unless the task moves them */
    once_slot mirror;     /* the like map from the other grid, once a transpose has needed it */
} involution;

/* These take only their settings from the problem. */
const char *involution_fault(const hankel_problem *problem, const involution_kind *kind,
                             hankel_status *status);

/* An upper estimate of the bytes, with the scratch of one group of vectors. */
double involution_memory(const hankel_problem *problem, const involution_kind *kind);

/* For a zeroed `q`. */
hankel_status involution_create(involution *q, const hankel_problem *problem,
                                const involution_kind *kind);

static inline const kernels *involution_kernels(const involution *q)
{
    return engine_sum(q->there.sum)->simd;
}

/* The bytes that it stores within the memory limit, without those of its mirror. */
double involution_stored(const involution *q);

/* Adds to --explain how the inverse is solved: its refinements and its correction. */
void involution_explain_solving(const involution *q, explanation *text);

/* The members of a task that have these names. */
void involution_coordinates(const task_state *state, double *coordinates);
void involution_destroy(task_state *state);

/* ---- involution_apply.c */

/* Refinement needs three copies of the vectors: the input, the step and the weighted vector. A
 * plain product needs only the last. */
enum { REFINING_COPIES = 3 };

/* Sets y to the map of x, times a moderate factor. `x` may be `y`. It fills
 * the open stage of progress. */
hankel_status involution_apply(const involution *q, const double *x, double factor, double *y,
                               size_t vectors);

/* The same with the transposed matrix, and no factor. */
hankel_status involution_transpose(const involution *q, const double *x, double *y, size_t vectors);

/* Fills in the audit of y against x, which take the place of its `out` and `in`. If the map solves,
 * the errors are those of P y against x. */
hankel_status involution_audit(const involution *q, const double *x, const double *y,
                               task_audit *audit);

/* ---- correction.c */

/* The rank that is enough, where |P Q - I| is at most `defect`. Finding the correction takes two
 * sums for each unit of rank. */
size_t correction_most_rank(size_t size, double defect, double tolerance);

/* The bytes that a correction stores. Finding it takes as much again, for a while. */
double correction_bytes(size_t size, size_t rank);

/* Sets q->thin. If `most_rank` proves too small, the status is HANKEL_OK and there is none. */
hankel_status correction_find(involution *q, size_t most_rank);

/* Adds left (right v.in) to v.out. False when out of memory. */
bool correction_add(const correction *c, vector_set v, int threads);

#endif
