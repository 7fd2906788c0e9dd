/* What the rules spline, linear and trapezoid may have wrong between the rows. */
#ifndef HANKEL_TABLE_ERROR_PIECEWISE_DOUBT_H
#define HANKEL_TABLE_ERROR_PIECEWISE_DOUBT_H

#include "table/error/row_doubt.h"

/* From the values at the knots. */
hankel_status piecewise_doubt_add(row_doubt *doubt, const integral *whole, const spacing *rows,
                                  const double *values, hankel_rule rule);

#endif
