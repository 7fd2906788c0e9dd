/* Reading a table's spline at the points of a grid, for the QDHT. */
#ifndef HANKEL_TABLE_CURVE_RESAMPLE_H
#define HANKEL_TABLE_CURVE_RESAMPLE_H

#include "bessel/points.h"
#include "numeric/scaled.h"
#include "table/curve/fit.h"
#include "table/curve/table.h"

/* Above the table the result is zero. Below it the first cubic is trusted for the length of one
 * interval, which reaches 0 on the usual tables; further down, its value there is held. */
typedef struct {
    spline_table table;
    size_t count;     /* of the grid's points */
    double *stations; /* where the spline is read for each, in the table's units */
    size_t covered;   /* how many of them are not above the table */
} resampler;

/* The bytes of a resampler and of one resampler_apply or resampler_transpose. */
double resampler_memory(size_t rows, size_t count);

/* For a table without a fault, and an ascending grid. False when out of memory; destroy it even
 * then. */
bool resampler_create(resampler *r, const double *where, size_t rows, const points *grid);
void resampler_destroy(resampler *r);

/* The spline of one vector of samples is `values` times 2^*exponent on the grid. False when out of
 * memory. */
bool resampler_apply(const resampler *r, spline_fitter *fit, const double *samples, double *values,
                     int *exponent);

/* The transpose: sets a weight for each of the table's rows from `factor` times the weights
 * `values` of the grid's points, which are below 2^400. False when out of memory. */
bool resampler_transpose(const resampler *r, const double *values, scaled factor, double *samples);

enum { RESAMPLER_ROWS_BELOW = 6 };

/* Writes *count rows that go before the table's, and end in a jump. The spline of them all is the
 * function that is read, from 0 on. False when out of memory. */
bool resampler_rows_below(const resampler *r, const double *samples, double *where, double *values,
                          size_t *count);

#endif
