/* What turns Q of involution.h into its inverse. Q^2 - I has a low numerical rank, so
 *
 *     Q^-1 x = J w + left (right w),   with w = V x,
 *
 * where `left` has a few columns and `right` as many rows. */
#ifndef HANKEL_TASK_CORRECTION_H
#define HANKEL_TASK_CORRECTION_H

#include "method/engine.h"

typedef struct {
    bool is_found;
    size_t rank;
    matrix *left, *right; /* NULL if their product has gone into the engine's own matrix */
} correction;

/* The rank that is enough, where |Q^2 - I| is at most `defect`. Finding the correction takes two
 * sums for each unit of rank. */
size_t correction_most_rank(size_t size, double defect, double tolerance);

/* The bytes that a correction stores. Finding it takes as much again, for a while. */
double correction_bytes(size_t size, size_t rank);

/* `sum` is J, and `weights` are V. If `most_rank` proves too small, the status is HANKEL_OK and
 * `is_found` is false. Destroy it after a failure too. */
hankel_status correction_create(correction *c, engine *sum, const double *weights, size_t most_rank,
                                double tolerance);
void correction_destroy(correction *c);

/* Adds left (right v.in) to v.out. False when out of memory. */
bool correction_add(const correction *c, vector_set v, int threads);

#endif
