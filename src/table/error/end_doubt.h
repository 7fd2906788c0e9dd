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

/* What is in doubt at that end if `taken`, which may be no tail, is taken there. An end row that is
 * 0 says that f stops, unless a subtraction made it so. */
end_doubt end_doubt_from(const trend *t, const radial_kernel *kernel, const tail *taken,
                         bool is_made_zero);

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k);

#endif
