/* The tail that one end of a vector gets, from what the caller stated of it. */
#ifndef HANKEL_TABLE_TAILS_ENDS_H
#define HANKEL_TABLE_TAILS_ENDS_H

#include "table/integral.h"
#include "table/tails/trend.h"

/* The tail of any kind, from the values at the knots. */
tail ends_tail(const integral *whole, const double *values, hankel_tail stated, table_end end);

/* The same for `power` or `auto`, from the end's trend. */
tail ends_fitted(const integral *whole, const trend *t, hankel_tail stated);

/* Whether that tail cannot be integrated at r = 0, or at a k = 0 that is asked for. */
bool ends_diverges(const integral *whole, const tail *t, hankel_tail stated, table_end end);

/* A tail in the terms of hankel.h: zero, origin, or its leading exponent. */
hankel_tail ends_describe(const tail *t);

#endif
