/* What the rules spline, linear and trapezoid may have wrong between the rows. */
#ifndef HANKEL_TASK_INTEGRAL_JUDGE_PIECEWISE_DOUBT_H
#define HANKEL_TASK_INTEGRAL_JUDGE_PIECEWISE_DOUBT_H

#include "task/integral/judge/row_doubt.h"

/* From the values at the knots. */
hankel_status piecewise_doubt_add(row_doubt *doubt, const integral *whole, const spacing *rows,
                                  const double *values, hankel_rule rule);

#endif
