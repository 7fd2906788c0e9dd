/* The transpose of the spline's fit. */
#ifndef HANKEL_TASK_SPLINE_TRANSPOSE_H
#define HANKEL_TASK_SPLINE_TRANSPOSE_H

#include "task/spline/table.h"

/* A linear function of a spline has these weights on its leads and trails (fit.h). This adds what
 * they come to on each knot's value. It uses `leads` and `trails` up, and `scratch`, which is as
 * long. */
void spline_transpose(const spline_table *table, double *leads, double *trails, double *scratch,
                      double *weights);

#endif
