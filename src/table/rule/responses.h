/* The tails, as the rules spline, linear and trapezoid have them. */
#ifndef HANKEL_TABLE_RULE_RESPONSES_H
#define HANKEL_TABLE_RULE_RESPONSES_H

#include "table/integral.h"

/* Makes *r that term's. Release r->values whatever the status. */
hankel_status response_find(const integral *whole, const tail *t, table_end end, size_t term,
                            response *r);

/* Adds the tails' part of integral_apply. */
hankel_status responses_add(const integral *whole, const double *values, const choice *choices,
                            size_t vectors, double *out);

/* Adds their part of integral_transpose. */
hankel_status responses_transpose(const integral *whole, const scaled *rows, const choice *chosen,
                                  size_t vectors, double *out);

#endif
