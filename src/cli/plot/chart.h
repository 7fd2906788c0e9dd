/* One chart of a plot: curves over a common coordinate. axes.c chooses its axes, and chart.c writes
 * it. */
#ifndef HANKEL_CLI_PLOT_CHART_H
#define HANKEL_CLI_PLOT_CHART_H

#include "cli/options/point_range.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { MOST_CURVES = 8 }; /* gnuplot's colours repeat after these */

typedef enum { BAND_ESTIMATE, BAND_DEVIATION, BANDS } band_kind; /* the last is drawn on top */

typedef struct {
    const char *title, *x_label, *y_label;
    const double *x;            /* `rows` values that are not negative, in any order */
    const double *y;            /* stored as in a table */
    const double *bands[BANDS]; /* likewise: half the width of each band around y, or NULL */
    size_t rows, columns;
    bool is_complex;
    bool prefers_log_x;             /* wherever x spans decades */
    const char *names[MOST_CURVES]; /* of the first columns, for the key */
    bool shows_errors;              /* then a negative y is a row that was not checked, ... */
    double bound;                   /* ... and this is drawn as a line */
} chart;

typedef struct {
    const chart *shown;
    size_t parts, curves; /* curves run through the columns, real part before imaginary */
    point_range x;
    bool log_y; /* then moduli are drawn */
    bool has_negatives;
    double low, high; /* the ends of the y axis */
} chart_axes;

/* Where a curve's value lies in `y` and in a band. */
static inline size_t axes_index(const chart_axes *axes, size_t curve, size_t row)
{
    return (curve / axes->parts * axes->shown->rows + row) * axes->parts + curve % axes->parts;
}

static inline double axes_value(const chart_axes *axes, size_t curve, size_t row)
{
    return axes->shown->y[axes_index(axes, curve, row)];
}

chart_axes axes_choose(const chart *shown);

/* Adds the chart's commands and data to a gnuplot script. Returns whether its x axis is
 * logarithmic. */
bool chart_write(FILE *script, const chart *shown);

#endif
