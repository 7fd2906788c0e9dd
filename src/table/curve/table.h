/* The points of a table, as the knots that the interpolants of all its vectors share. */
#ifndef HANKEL_TABLE_CURVE_TABLE_H
#define HANKEL_TABLE_CURVE_TABLE_H

#include "numeric/sort.h"
#include "simd/kernels.h"

#include <stdbool.h>
#include <stddef.h>

/* The knots ascend. Two equal ones are a jump: the first has the value from below, the second that
 * from above. A jump at either end of the table has no effect, and its outer row gets no knot. So
 * the first and the last interval have a length. */
typedef struct {
    size_t rows;       /* the length of a vector of samples */
    sorted_list knots; /* in the table's units: the points times 2^-exponent, */
    int exponent;      /* which puts the last in [1/2, 1) */
    size_t skipped;    /* 1 if the lowest row has no knot, else 0 */
    size_t jumps;      /* among the knots */
    double least_gap;  /* between knots that differ */
    bool cubic;
    const kernels *simd;
} spline_table;

/* NULL, or why these points cannot be a table's. */
const char *spline_table_fault(const double *where, size_t count);

/* For points without a fault. False when out of memory. */
bool spline_table_create(spline_table *table, const double *where, size_t count, bool cubic);
void spline_table_destroy(spline_table *table);

/* The same knots, for samples that are in their order already. It owns nothing. */
spline_table spline_table_view(const spline_table *table, bool cubic);

/* The end of the side that starts at knot `first`: the next jump's upper knot, or the count. */
size_t spline_side_end(const spline_table *table, size_t first);

/* False if the rows are so even that no values make a spline ring, in an integral with r^power. */
bool spline_is_uneven(const spline_table *table, double power);

/* The row that holds a knot's sample. */
static inline size_t spline_row(const spline_table *table, size_t knot)
{
    return sorted_origin(&table->knots, knot + table->skipped);
}

/* The interval that holds x: the upper one at a knot, and the first or the last outside the table.
 * Interval i starts at knot i. */
size_t spline_interval(const spline_table *table, double x);

#endif
