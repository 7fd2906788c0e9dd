/* What the rows at one end of a table do: the power law that they follow, or the even polynomial
 * at the origin, and how far each can be trusted. Rows at r = 0 and beyond a jump are not used. */
#ifndef HANKEL_TABLE_TAILS_TREND_H
#define HANKEL_TABLE_TAILS_TREND_H

#include "table/curve/table.h"
#include "table/kernel.h"
#include "table/tails/tail.h"

/* The fewest rows that can show a trend, or give the polynomial. */
enum { TREND_LEAST_ROWS = 3 };

typedef struct {
    size_t knot;  /* the end row */
    bool stopped; /* its value is 0 */
    bool has_law; /* the last rows have one sign, and so an exponent */
    bool follows; /* and the rows further in bear it out */
    bool levels;  /* the exponent's modulus is no larger there than further in */
    double exponent;
    double slip;  /* how far the exponent at the very end may be from that, */
    double drift; /* and how fast it changes with log r; infinite if that is not known */

    /* For rows that follow no law: */
    double size;          /* the largest |f| among the last, */
    double size_exponent; /* how that changes with r, */
    double turns;         /* and r times the wave number at which they oscillate, or 0 */
} trend;

trend trend_of(const spline_table *table, const radial_kernel *kernel, const double *values,
               table_end end);

/* How far the law may be from f, relatively, `distance` beyond the end in log r. */
double trend_doubt(const trend *t, double distance);

/* The same over the distance that holds most of the tail's integral. */
double trend_usual_doubt(const trend *t, const radial_kernel *kernel);

typedef struct {
    tail polynomial; /* without terms if the table is too short */
    double size;     /* of f over (r / r_0)^nu, below the table */
    double doubt;    /* how far the polynomial may be from that */
    bool fits;
} origin_fit;

/* r^nu times the even polynomial through three of the first rows. */
origin_fit origin_fit_of(const spline_table *table, const radial_kernel *kernel,
                         const double *values);

/* Whether the polynomial is the better guess at the low end. */
bool origin_fit_is_better(const origin_fit *fit, const trend *low, const radial_kernel *kernel);

/* The outermost row that is above r = 0. */
static inline size_t trend_end_knot(const spline_table *table, table_end end)
{
    return end == LOW_END ? (size_t)(table->knots.values[0] == 0.0) : table->knots.count - 1;
}

/* The rows that a fit at that end may use. */
size_t trend_rows(const spline_table *table, table_end end);

#endif
