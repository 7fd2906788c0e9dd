/* A table of numbers as it was read: one vector a column, and where each row came from. */
#ifndef HANKEL_IO_TABLE_H
#define HANKEL_IO_TABLE_H

#include <stdbool.h>
#include <stddef.h>

#include "io/format.h"

/* Rows from `row` on stand on consecutive lines from `line` on, until the next stretch. */
typedef struct table_stretch {
    size_t row;  /* from 0 */
    size_t line; /* from 1 */
} table_stretch;

/* Lines of a file, from 1. {0} is none. */
typedef struct line_range {
    size_t first;
    size_t last;
} line_range;

/* How a table was read: the facts for one line that tells the user. */
typedef struct table_account {
    size_t file_columns; /* all that the table has in the file */
    line_range lines;    /* text only: from the first row to the last */
    line_range preamble; /* left out above them, unless it is all comments */
    line_range footer;   /* left out below them, likewise */
    size_t indexes;      /* so many first columns only counted the rows, and were left out */
    size_t dropped_rows; /* by --drop-nan */
    size_t joined_parts; /* 2 or more if comments or blank lines part the rows; else 0 */
    size_t block;        /* with --block: which table this is, from 1, ... */
    size_t block_count;  /* ... and of how many */
} table_account;

typedef struct table {
    size_t rows;
    size_t columns;
    bool is_complex;  /* every value is then a pair: real part, imaginary part */
    double *values;   /* column after column, all finite. A caller may take it, and free() it */
    char **names;     /* of the file's columns, or NULL: see table_name */
    io_format format; /* what the file turned out to be; never FORMAT_AUTO */
    bool was_one_row; /* the only column was the file's only row */
    table_stretch *stretches; /* see table_line and table_place_of */
    size_t stretch_count;
    size_t *origins; /* see table_file_column */
    /* The last so many columns were each joined from two real ones. The imaginary part of such a
     * column c came from table_file_column(data, columns + c). */
    size_t pairs;
    /* The last so many of `columns` are those of --sigma, in its order. They are read whether or
     * not --columns lists them, and are not among the others, of which there is at least one. */
    size_t sigma_columns;
    table_account account;
} table;

/* Doubles in one value. */
static inline size_t table_parts(const table *data)
{
    return data->is_complex ? 2 : 1;
}

static inline double *table_column(const table *data, size_t column)
{
    return data->values + column * data->rows * table_parts(data);
}

/* The number that `column` (from 0) has in the file, from 1, as --columns counts. */
static inline size_t table_file_column(const table *data, size_t column)
{
    column += data->account.indexes;
    return (data->origins ? data->origins[column] : column) + 1;
}

/* The header of `column` (from 0) in UTF-8; empty if it has none. */
static inline const char *table_name(const table *data, size_t column)
{
    return data->names ? data->names[table_file_column(data, column) - 1] : "";
}

/* The line of the file, from 1, that holds `row` (from 0); 0 if the file is not text. */
size_t table_line(const table *data, size_t row);

/* The same for a message: "line 12" in text, otherwise "row 7". */
typedef struct table_place {
    char text[sizeof "line 18446744073709551615, column 18446744073709551615"];
} table_place;

table_place table_place_of(const table *data, size_t row);

/* Leaves an empty table, so it may be called twice, and on {0}. */
void table_free(table *data);

#endif
