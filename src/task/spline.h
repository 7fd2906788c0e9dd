/* Interpolants of a table: the not-a-knot cubic spline, or the broken line. GSL's cubic splines
 * have natural or periodic ends only, which cost two orders of accuracy there. */
#ifndef HANKEL_TASK_SPLINE_H
#define HANKEL_TASK_SPLINE_H

#include "numeric/sort.h"

#include <stdbool.h>
#include <stddef.h>

/* What all columns of a table share. */
typedef struct {
    sorted_list knots; /* the table's points times 2^-exponent: the last is in [1/2, 1) */
    int exponent;
    bool cubic;
    double taper; /* the last fraction of the range, over which the samples are taken to zero */
} spline_table;

/* NULL, or why these points cannot be a table's. */
const char *spline_table_fault(const double *where, size_t count);

/* False when out of memory. */
bool spline_table_create(spline_table *table, const double *where, size_t count, bool cubic,
                         double taper);
void spline_table_destroy(spline_table *table);

/* The interval that holds x; the first or the last if none does. */
size_t spline_interval(const spline_table *table, double x);

/* The interpolants of several columns. */
typedef struct {
    const spline_table *table;
    size_t columns;
    double *values, *slopes; /* at the knots, column after column; a broken line has no slopes */
} splines;

/* The bytes of a table and of `columns` interpolants. */
double splines_memory(size_t count, size_t columns);

/* `samples` are in the order of the table's points as they were given. False when out of memory. */
bool splines_create(splines *s, const spline_table *table, const double *samples, size_t columns);
void splines_destroy(splines *s);

/* Column c's values at the ascending points hi + lo go to out + c stride. `lo` may be NULL. Outside
 * the table the outer pieces continue. */
void splines_evaluate(const splines *s, const double *hi, const double *lo, size_t count,
                      double *out, size_t stride);

enum { SPLINE_TERMS = 4 };

/* derivatives[j] = x^j p^(j)(x), for the column's polynomial p on that interval. */
void splines_derivatives(const splines *s, size_t column, size_t interval, double x,
                         double derivatives[SPLINE_TERMS]);

#endif
