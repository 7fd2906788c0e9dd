/* What the rows of a table say of f halfway between them, without a rule: a local polynomial of as
 * high a degree as converges, through the rows on whichever side is smoother. */
#ifndef HANKEL_TABLE_CURVE_MIDPOINTS_H
#define HANKEL_TABLE_CURVE_MIDPOINTS_H

#include "table/curve/table.h"

/* From moderate values at the knots, sets for each interval the rise of f above the chord, and how
 * far f may be from that. The rise is 0 where no polynomial converges. It stops short in a
 * cancelled call. */
void midpoints_find(const spline_table *table, const double *values, double *rises, double *doubts);

#endif
