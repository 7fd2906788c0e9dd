/* Runs gnuplot on a script, with no shell between. */
#ifndef HANKEL_CLI_PLOT_GNUPLOT_H
#define HANKEL_CLI_PLOT_GNUPLOT_H

#include "cli/message.h"

#include <stdio.h>

typedef struct {
    const char *extension;
    const char *driver;
    double width, chart_height; /* in the driver's unit */
    const char *style;
} gnuplot_terminal;

/* By the name's extension; NULL if it is none of .png, .svg and .pdf. */
const gnuplot_terminal *gnuplot_terminal_for(const char *path);

/* Starts a script that stacks so many `charts` in the picture `path`. NULL once it has said why
 * not. */
FILE *gnuplot_begin(const char *path, int charts);

/* Writes `text` as a string constant in which no byte can end the string or start a command. */
void gnuplot_quote(FILE *script, const char *text);

/* Closes the script, runs it, and puts the picture in `path`, whole or not at all. */
exit_status gnuplot_finish(FILE *script, const char *path);

#endif
