/* How far the result may move because f is not known beyond one end of the table. That is the
 * measured error of the best guess at the tail, plus the distance from it of the tail that is
 * taken.
 *
 * Doubts are logarithms, in the units of the kernel's integral: the powers of r and k in them may
 * leave a double's range. -infinity is no doubt at all. */
#ifndef HANKEL_TABLE_ERROR_END_DOUBT_H
#define HANKEL_TABLE_ERROR_END_DOUBT_H

#include "table/integral.h"
#include "table/tails/envelope.h"
#include "table/tails/trend.h"

typedef struct {
    power_term tail;       /* covers the tails, */
    double shares[SHARES]; /* of which this much may be wrong */
    power_term lawless;    /* covers what no law has predicted */
} end_doubt;

static inline end_doubt end_doubt_none(void)
{
    return (end_doubt){.tail.log_size = -INFINITY, .lawless.log_size = -INFINITY};
}

/* What is in doubt at that end if `taken`, which may be no tail, is taken there. An end row that is
 * 0 says that f stops, unless a subtraction made it so. */
end_doubt end_doubt_of(const integral *whole, const double *values, const tail *taken,
                       table_end end, bool is_made_zero);

/* The same from the end's trend, which serves any number of tails, and holds the fitted ones. */
end_doubt end_doubt_from(const trend *t, const radial_kernel *kernel, const tail *taken,
                         bool is_made_zero);

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k);

#endif
