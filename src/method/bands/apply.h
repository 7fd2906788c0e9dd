/* An execution of log bands. */
#ifndef HANKEL_METHOD_BANDS_APPLY_H
#define HANKEL_METHOD_BANDS_APPLY_H

#include "method/bands/plan.h"

/* The method's `apply`, whose state is a bands_plan. */
hankel_status bands_apply(const void *state, vector_set v, int threads);

/* For each mode of that row of the FFTs, one over the transform of its band's window. */
void bands_factors(const bands_plan *plan, size_t row, double *factors);

#endif
