/* Refuses orders and points that are out of range. */
#include "bessel/range.h"

#include <math.h>

const char *range_points_fault(const double *values, size_t count)
{
    if (!values || count < 1 || count > HANKEL_MAX_SIZE)
        return "there must be from 1 to 4000000000 points on each side";
    for (size_t i = 0; i < count; i++) {
        if (!(values[i] >= 0.0 && isfinite(values[i])))
            return "every point must be finite and not negative";
    }
    return NULL;
}

const char *range_order_fault(double order, bool negative_integers)
{
    if (order >= 0.0 && order <= HANKEL_MAX_ORDER)
        return NULL;
    if (!negative_integers)
        return "the order must be from 0 to " RANGE_MAX_ORDER;
    if (order < 0.0 && order >= -HANKEL_MAX_ORDER && order == floor(order))
        return NULL;
    return "the order must be from 0 to " RANGE_MAX_ORDER
           ", or a whole number down to -" RANGE_MAX_ORDER;
}
