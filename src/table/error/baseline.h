/* Whether a table ends at a constant that is better subtracted than transformed. */
#ifndef HANKEL_TABLE_ERROR_BASELINE_H
#define HANKEL_TABLE_ERROR_BASELINE_H

#include "table/integral.h"

/* `taken` has been subtracted from the values already. If they still end at a constant, sets *level
 * to the plainest number that the last rows allow for the two together. */
bool baseline_of(const integral *whole, const double *values, double taken, double *level);

#endif
