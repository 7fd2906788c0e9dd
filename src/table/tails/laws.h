/* A sample of the rows at one end of a table, and the laws that can be fitted to it. Rows at r = 0
 * and beyond a jump are not used. With the end row at r_0, s is log(r / r_0). */
#ifndef HANKEL_TABLE_TAILS_LAWS_H
#define HANKEL_TABLE_TAILS_LAWS_H

#include "table/curve/table.h"
#include "table/tails/tail.h"

enum { MOST_PICKS = 44 };

/* The usable rows, numbered inwards. */
typedef struct {
    const double *x, *f;
    size_t knot, count; /* the end row's knot */
    table_end end;
} end_rows;

end_rows end_rows_of(const spline_table *table, const double *values, table_end end);

static inline size_t end_knot(const end_rows *rows, size_t row)
{
    return rows->end == HIGH_END ? rows->knot - row : rows->knot + row;
}

/* Rows that are picked at growing distances, so that a long table costs no more fits than a short
 * one. The picks do not depend on the values. */
typedef struct {
    end_rows rows;
    size_t count;
    double scale; /* of all lengths in s: 1, or less on a narrow table */
    double unit;  /* of f */
    size_t row[MOST_PICKS + 1];
    double s[MOST_PICKS], f[MOST_PICKS];
    /* The rows from one pick to the next, as a whole; set by picks_average. */
    struct {
        double s, f, width, variance;
    } cell[MOST_PICKS];
} picks;

void picks_take(picks *p, const spline_table *table, const double *values, table_end end);
void picks_average(picks *p);

/* The nearest pick beyond `first` that is at least `width` from it, or else the last. */
size_t picks_reach(const picks *p, size_t first, double width);

/* f is amplitude (r / r_first)^exponent, in the picks' unit. Both are NaN if no law fits. */
typedef struct {
    double amplitude, exponent;
} law;

/* Through two rows, `width` apart. It is exact on a power law. */
law law_through_rows(const picks *p, size_t first, double width);

/* With the rows' own two smooth means over `width`, which pass over ripples, zeros and noise. */
law law_through_means(const picks *p, size_t first, double width);

/* The least-squares slope of log |f| over the last tenth in r; NaN if f changes sign there. */
double law_last_slope(const end_rows *rows);

/* r^order times the even polynomial through three low rows from `first` on; no tail if there are
 * too few. */
tail law_at_origin(const end_rows *rows, size_t first, double order);

#endif
