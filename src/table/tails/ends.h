/* The tail that one end of a vector gets, from what the caller stated of it. */
#ifndef HANKEL_TABLE_TAILS_ENDS_H
#define HANKEL_TABLE_TAILS_ENDS_H

#include "table/integral.h"
#include "table/tails/trend.h"

/* NULL, or why that cannot be stated of that end. */
const char *ends_stated_fault(hankel_tail stated, table_end end);

/* The tail of any kind, from the values at the knots. */
tail ends_tail(const integral *whole, const double *values, hankel_tail stated, table_end end);

/* The same for `power` or `auto`, from the end's trend. */
tail ends_fitted(const integral *whole, const trend *t, hankel_tail stated);

/* HANKEL_OK, or why that tail cannot be integrated: at r = 0, at a k = 0 that is asked for, or
 * against a kernel that keeps its sign. */
hankel_status ends_fault(const integral *whole, const tail *t, hankel_tail stated, table_end end);

static inline bool ends_diverges(const integral *whole, const tail *t, hankel_tail stated,
                                 table_end end)
{
    return ends_fault(whole, t, stated, end) != HANKEL_OK;
}

/* A tail in the terms of hankel.h: zero, origin, or its leading exponent. */
hankel_tail ends_describe(const tail *t);

#endif
