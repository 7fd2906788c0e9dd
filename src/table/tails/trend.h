/* The fitted tails of one end of a table. The table is cut short in a few places, and each law is
 * judged by how well it predicts the rows that were held out. */
#ifndef HANKEL_TABLE_TAILS_TREND_H
#define HANKEL_TABLE_TAILS_TREND_H

#include "table/kernel.h"
#include "table/tails/laws.h"

/* The fewest rows that can show a trend, or give the polynomial. */
enum { TREND_LEAST_ROWS = 3, MOST_CUTS = 3 };

/* A fitted exponent this near to divergence counts as divergent: its own error would decide the
 * result. */
#define TREND_MARGIN 1e-3

typedef struct {
    size_t held;     /* how many picks are held out */
    double mass;     /* their sum of |f| r^(P+1) ds, in some unit */
    double distance; /* its mean distance in s from the first pick that is kept */
} cut;

/* A miss is the share of the held-out mass that a law gets wrong. No tail at all misses by 1. */
typedef struct {
    double at[MOST_CUTS], overall; /* at each cut, and their geometric mean */
} misses;

typedef struct {
    picks picks;
    double weight[MOST_PICKS]; /* r^(P+1) ds, of the picks that are held out */
    size_t cuts;
    cut cut[MOST_CUTS];
    law law;        /* the blend of the power laws, or zeros */
    tail power;     /* for the word `power`, */
    tail automatic; /* and for `auto`: the best guess, */
    misses missed;  /* with its misses, */
    double kept;    /* and its share that is kept */
} trend;

void trend_find(trend *t, const spline_table *table, const radial_kernel *kernel,
                const double *values, table_end end);

/* From 0 at x = `zero` to 1 at x = `one`; 0 for NaN. */
static inline double trend_ramp(double x, double zero, double one)
{
    return fmin(fmax((x - zero) / (one - zero), 0.0), 1.0);
}

/* How far r^exponent is from diverging at that end; at the high end, for k = 0. */
static inline double trend_room(const radial_kernel *kernel, table_end end, double exponent)
{
    const double slope = exponent + kernel->power + 1.0;
    return end == LOW_END ? slope + kernel->rise : -slope;
}

/* The outermost row that is above r = 0. */
static inline size_t trend_end_knot(const spline_table *table, table_end end)
{
    return end == LOW_END ? (size_t)(table->knots.values[0] == 0.0) : table->knots.count - 1;
}

/* The rows that a fit at that end may use. */
static inline size_t trend_rows(const spline_table *table, table_end end)
{
    return end_rows_of(table, NULL, end).count;
}

#endif
