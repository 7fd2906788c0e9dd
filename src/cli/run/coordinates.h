/* The first column of a table, as the points at which the others are given. */
#ifndef HANKEL_CLI_RUN_COORDINATES_H
#define HANKEL_CLI_RUN_COORDINATES_H

#include "cli/message.h"
#include "io/table.h"

typedef enum {
    REPEATS_NONE,
    REPEATS_AT_JUMPS, /* as numeric/repeats.h defines them */
    REPEATS_ANY
} allowed_repeats;

/* Checks that the first column is real and not negative, and repeats no more than is
 * allowed; says where it is not so. Afterwards data->values starts with data->rows real numbers,
 * even in a complex table, whose other columns stay where they were. */
exit_status coordinates_take(table *data, const char *name, allowed_repeats allowed);

#endif
