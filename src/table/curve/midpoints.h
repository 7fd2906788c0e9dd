/* What the rows of a table say of f halfway between them, without the spline: a local polynomial of
 * as high a degree as converges, through the rows on whichever side is smoother. */
#ifndef HANKEL_TABLE_CURVE_MIDPOINTS_H
#define HANKEL_TABLE_CURVE_MIDPOINTS_H

#include "table/curve/spline.h"

/* One vector, interval by interval. All is times 2^-exponent, which brings the values near 1. */
typedef struct {
    int exponent;
    double *values; /* at the knots */
    double *rise;   /* of f above the chord; 0 where no polynomial converges */
    double *doubt;  /* how far f may be from that */
    double *spline; /* the spline's rise */
} midpoints;

/* The bytes that midpoints_create takes for each knot. */
#define MIDPOINT_BYTES (4 * sizeof(double))

/* From finite values at the knots. False when out of memory. */
bool midpoints_create(midpoints *m, const spline_table *table, const double *values);
void midpoints_destroy(midpoints *m);

#endif
