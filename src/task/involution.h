/* The matrix Q = J V, with J_kn = J_nu(j_k j_n / S) and V = diag(2 / (S J_{nu+1}(j_n)^2)), and its
 * true inverse. Q is nearly its own inverse, and nearly orthogonal in the norm sqrt(sum v_n x_n^2).
 * The tasks idht, qdht and iqdht are Q or its inverse between diagonal factors. */
#ifndef HANKEL_TASK_INVOLUTION_H
#define HANKEL_TASK_INVOLUTION_H

#include "method/engine.h"
#include "task/task.h"

#include <stdbool.h>

/* What turns Q into its inverse. Q^2 - I has a low numerical rank, so
 *
 *     Q^-1 x = J w + left (right w),   with w = V x,
 *
 * where `left` has a few columns and `right` as many rows. */
typedef struct {
    size_t rank;          /* 0 if there is none */
    matrix *left, *right; /* NULL if their product has gone into the engine's own matrix */
} correction;

/* The state of idht, and the start of the others'. */
typedef struct {
    task_state common;
    engine *sum; /* J */
    size_t size;
    double *weights; /* v_n */
    dd edge;         /* S */
    bool inverse;
    correction thin; /* an inverse uses this correction, or refinements, or Q alone */
    int refinements;
    points output_points; /* where the results lie: at the roots, unless the task moves them */
} involution;

/* A little above S, before any root is known. */
double involution_edge_above(size_t size, double order);

/* These take the size, the order and the settings from the problem. The order is -1/2, or not
 * negative. */
const char *involution_fault(const hankel_problem *problem, hankel_status *status);

/* An upper estimate of the bytes, with the scratch of one group of vectors. */
double involution_memory(const hankel_problem *problem, bool inverse);

/* For a zeroed `q`. */
hankel_status involution_create(involution *q, const hankel_problem *problem, bool inverse);

/* The points j_n times a factor. */
points involution_grid(const involution *q, dd factor);

/* Sets y to Q x, or to the inverse of Q times x, times a moderate factor. `x` may be `y`. It fills
 * the open stage of progress. */
hankel_status involution_apply(const involution *q, const double *x, double factor, double *y,
                               size_t vectors);

/* The same with the transposed matrix, and no factor. */
hankel_status involution_transpose(const involution *q, const double *x, double *y, size_t vectors);

/* Fills in the audit of y against x, which take the place of its `out` and `in`. For the inverse
 * the errors are those of Q y against x. */
hankel_status involution_audit(const involution *q, const double *x, const double *y,
                               task_audit *audit);

/* The members of a task that have these names. */
void involution_coordinates(const task_state *state, double *coordinates);
void involution_explain(const task_state *state, explanation *text);
void involution_destroy(task_state *state);

/* ---- correction.c */

/* The rank that is enough, where |Q^2 - I| is at most `defect`. Finding the correction takes two
 * sums for each unit of rank. */
size_t correction_most_rank(size_t size, double defect, double tolerance);

/* The bytes that a correction stores. Finding it takes as much again, for a while. */
double correction_bytes(size_t size, size_t rank);

/* Sets q->thin. If `most_rank` proves too small, the status is HANKEL_OK and there is none. */
hankel_status correction_find(involution *q, size_t most_rank);

/* Adds left (right v.in) to v.out. False when out of memory. */
bool correction_add(const correction *c, vector_set v, int threads);

#endif
