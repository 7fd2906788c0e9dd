/* The orders and the points that any task may have. */
#ifndef HANKEL_BESSEL_RANGE_H
#define HANKEL_BESSEL_RANGE_H

#include "hankel.h"

#include <stdbool.h>

/* NULL if there are 1 .. HANKEL_MAX_SIZE points, all finite and not negative; else the fault. */
const char *range_points_fault(const double *values, size_t count);

/* HANKEL_MAX_ORDER, for messages. That is a double, whose own text would end in ".0". */
#define RANGE_MAX_ORDER "10000"
_Static_assert((int)HANKEL_MAX_ORDER == 10000, "the messages must name the limit");

/* NULL if the order is from 0 to HANKEL_MAX_ORDER or, where allowed, minus a whole such number. */
const char *range_order_fault(double order, bool negative_integers);

#endif
