/* The first column of a table, as the points at which the others are given. */
#ifndef HANKEL_CLI_RUN_COORDINATES_H
#define HANKEL_CLI_RUN_COORDINATES_H

#include "cli/message.h"
#include "io/table.h"

#include <stdbool.h>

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

#endif
