/* The columns of a table that hold standard deviations, or seem to. */
#ifndef HANKEL_CLI_RUN_ERROR_BARS_H
#define HANKEL_CLI_RUN_ERROR_BARS_H

#include "cli/options/settings.h"
#include "io/table.h"

/* Each is for a table whose rows start with a coordinate. */

/* Refuses columns of --sigma that do not pair off with the values, or that are negative. */
exit_status error_bars_check(const table *data, const char *name);

/* Prints a note if columns that look like error bars are about to be transformed as values, or if
 * --sigma leaves imaginary parts without any. */
void error_bars_note(const table *data, const char *name, const settings *wanted);

#endif
