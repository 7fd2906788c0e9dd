/* One row of the matrix of the rules spline, linear and trapezoid: what each knot's value adds to
 * the result at one frequency. It takes time in proportion to the knots, at any frequency. */
#ifndef HANKEL_TABLE_ERROR_PIECEWISE_ROW_H
#define HANKEL_TABLE_ERROR_PIECEWISE_ROW_H

#include "table/integral.h"
#include "table/rule/piecewise/ends.h"

/* What all rows share. */
typedef struct {
    const integral *whole;
    hankel_rule rule;
    const moment_tables *tables;
    gauss_limits gauss;
    double zero_below; /* the z below which the kernel counts as zero */
    double least_z;    /* that the series at a piece's ends takes */
    ends_mixes first, second;
    double series[KERNEL_SERIES_TERMS];
    power_law of_r, rise, shrink; /* x^P, x^nu and x^-alpha */
} piecewise_rows;

hankel_status piecewise_rows_init(piecewise_rows *rows, const integral *whole, hankel_rule rule);

/* Sets the weights, to about eight digits, over *unit. `rules` and `scratch`, which has three
 * doubles for each knot, are this thread's own. */
void piecewise_row(const piecewise_rows *rows, dd k, gauss_rules *rules, double *scratch,
                   double *weights, scaled *unit);

#endif
