/* What the command checks in a table that has been read: its error bars, its coordinates, and
 * whether it is laid out for another task. */
#ifndef HANKEL_CLI_RUN_TABLE_CHECKS_H
#define HANKEL_CLI_RUN_TABLE_CHECKS_H

#include "cli/message.h"
#include "cli/options/settings.h"
#include "io/table.h"

#include <stdbool.h>

/* ---- error_bars.c. Each is for a table whose rows start with a coordinate. */

/* Refuses columns of --sigma that do not pair off with the values, or that are negative. */
exit_status error_bars_check(const table *data, const char *name);

/* Prints a note if columns that look like error bars are about to be transformed as values, or if
 * --sigma leaves imaginary parts without any. */
void error_bars_note(const table *data, const char *name, const settings *wanted);

/* ---- coordinates.c */

typedef enum {
    COORDINATES_OF_AT,
    COORDINATES_OF_TERMS,
    COORDINATES_TO_INTERPOLATE
} coordinates_use;

/* Checks that the first column is real and not negative and, if the table is to be interpolated,
 * that it repeats a value only at a jump (numeric/repeats.h); says where it is not so. Afterwards
 * data->values starts with data->rows real numbers, even in a complex table, whose other columns
 * stay where they were. */
exit_status coordinates_take(table *data, const char *name, coordinates_use use);

/* ---- pairs.c */

/* For --read-pairs: joins the real columns after any coordinate, two by two, or says why not. It
 * holds the values twice meanwhile. */
exit_status pairs_join(table *data, const char *name, bool has_coordinate);

/* ---- wrong_shape.c */

/* Prints a note if the table seems to be laid out for another task, or the wrong way round, and
 * returns whether it did. The table may be one that its task has refused. */
bool wrong_shape_note(const table *data, const char *name, const settings *wanted);

#endif
