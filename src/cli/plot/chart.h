/* One chart of a plot: curves over a common coordinate. */
#ifndef HANKEL_CLI_PLOT_CHART_H
#define HANKEL_CLI_PLOT_CHART_H

#include "cli/plot/axes.h"

#include <stdio.h>

/* Adds the chart's commands and data to a gnuplot script. Returns whether its x axis is
 * logarithmic. */
bool chart_write(FILE *script, const chart *shown);

#endif
