/* Whether a table ends at a constant that is better subtracted than transformed. */
#ifndef HANKEL_TABLE_ERROR_BASELINE_H
#define HANKEL_TABLE_ERROR_BASELINE_H

#include "table/tails/trend.h"

/* `taken` has been subtracted from the values already. If their high end's trend is still a
 * constant, sets *level to the plainest number that the last rows allow for the two together. */
bool baseline_of(const radial_kernel *kernel, const trend *t, double taken, double *level);

#endif
