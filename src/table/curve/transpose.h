/* The transpose of the spline's fit. */
#ifndef HANKEL_TABLE_CURVE_TRANSPOSE_H
#define HANKEL_TABLE_CURVE_TRANSPOSE_H

#include "table/curve/table.h"

/* A linear function of a spline has these weights on its leads and trails (fit.h). This adds what
 * they come to on each knot's value. It uses `leads` and `trails` up, and `scratch`, which is as
 * long. */
void spline_transpose(const spline_table *table, double *leads, double *trails, double *scratch,
                      double *weights);

#endif
