/* One chart of a plot: curves over a common coordinate. */
#ifndef HANKEL_CLI_PLOT_CHART_H
#define HANKEL_CLI_PLOT_CHART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    const char *title, *x_label, *y_label;
    const double *x; /* `rows` values that are not negative, in any order */
    const double *y; /* stored as in a table */
    size_t rows, columns;
    bool is_complex;
    char *const *names;  /* of the columns, or NULL */
    size_t first_number; /* what the first column is called without them */
    bool shows_errors;   /* then a negative y is a row that was not checked, ... */
    double bound;        /* ... and this is drawn as a line */
} chart;

/* Adds the chart's commands and data to a gnuplot script. */
void chart_write(FILE *script, const chart *shown);

#endif
