/* What the coordinates and columns of a run are called, in a header and in a plot. */
#ifndef HANKEL_CLI_RUN_NAMES_H
#define HANKEL_CLI_RUN_NAMES_H

#include "cli/options/settings.h"
#include "io/output.h"
#include "io/table.h"

/* Of a result. */
typedef struct {
    char **all; /* the coordinate's, then those of the columns in the order that they are written */
    size_t count;
    char **pairs;        /* with --write-pairs: the coordinate's, and then two for each column */
    size_t given;        /* --names reaches so far among the coordinate and the vectors, ... */
    bool has_coordinate; /* ... and has a name for the coordinate */
} result_names;

/* The task's own, or swapped where the table is one in frequency. `data` is NULL for a listing. */
void names_of_axes(const settings *wanted, const table *data, axis_names *input,
                   axis_names *result);

/* For the result of `vectors` columns of `data`. `source` is for messages. Free them whatever the
 * status. */
exit_status names_choose(result_names *names, const settings *wanted, const table *data,
                         size_t vectors, const char *source);

/* Writes the lines of --header, if that is given. `input` is a path, or NULL. */
bool names_write_header(const result_names *names, const settings *wanted, const char *input,
                        output *out, io_format format, io_messages *messages);

void names_free(result_names *names);

#endif
