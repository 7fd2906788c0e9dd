/* What a resampled QDHT stands for: the integral of the function that the resampler reads. */
#ifndef HANKEL_TASK_QDHT_INTEGRAL_H
#define HANKEL_TASK_QDHT_INTEGRAL_H

#include "task/qdht/rounding.h"

/* That function, as an ascending table for the task `transform`. */
typedef struct {
    double *x, *f;
    size_t count;
    size_t added; /* the first rows, which lie below the caller's table */
} qdht_integral;

/* False when out of memory; destroy it even then. */
bool qdht_integral_create(qdht_integral *integral, const qdht_state *s, const double *in);
void qdht_integral_destroy(qdht_integral *integral);

/* The largest distance, beyond rounding, between the integral and a result of `s` in a few telling
 * rows. It is infinite if the integral is out of range. */
hankel_status qdht_integral_distance(const qdht_integral *integral, const qdht_state *s,
                                     const double *out, const qdht_rounding *rounding,
                                     double *distance);

/* The task `transform` that finds the same integral at these points, without its table. */
hankel_problem qdht_integral_problem(const qdht_state *s, const double *at, size_t count);

#endif
