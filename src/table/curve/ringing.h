/* Whether a spline swings between the rows in a way that the rows give no reason for: at a jump
 * between close rows, in noise at uneven rows, or far out on a coarse logarithmic table, where a
 * power of r magnifies what is left of its swings. */
#ifndef HANKEL_TABLE_CURVE_RINGING_H
#define HANKEL_TABLE_CURVE_RINGING_H

#include "table/curve/table.h"

typedef struct {
    bool rings;
    double where; /* the r, in the table's units, at which it does most harm */
} ringing;

/* False if the rows are so even that no values make the spline ring, in an integral with r^power.
 */
bool ringing_is_possible(const spline_table *table, double power);

/* From finite values at the knots. False when out of memory. */
bool ringing_of(const spline_table *table, const double *values, double power, ringing *result);

#endif
