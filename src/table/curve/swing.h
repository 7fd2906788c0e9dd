/* A spline is the sum of its samples times the splines of the unit vectors. Those swing on beyond
 * their own rows, and where rows are uneven, or r^P is steep, they may be far larger than their
 * sum. A product with a matrix rounds relatively to them. */
#ifndef HANKEL_TABLE_CURVE_SWING_H
#define HANKEL_TABLE_CURVE_SWING_H

#include "table/curve/table.h"

/* For an integral with r^power over the intervals that reach between two limits. Sets each knot's
 * `share`, which is half of the integral of 1 over its two intervals, and its `swing`, which is
 * about what its unit vector's spline adds to that in modulus. For even rows the two are equal.
 * False when out of memory. */
bool spline_swings(const spline_table *table, double power, double from, double to, double *shares,
                   double *swings);

#endif
