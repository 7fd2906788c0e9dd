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

typedef struct table {
    size_t rows;
    size_t columns;
    bool is_complex;  /* every value is then a pair: real part, imaginary part */
    double *values;   /* column after column, all finite. A caller may take it, and free() it */
    char **names;     /* each column's header in UTF-8, or NULL if the file has none */
    io_format format; /* what the file turned out to be; never FORMAT_AUTO */
    bool was_one_row; /* the only column was the file's only row */
    table_stretch *stretches; /* text only: see table_line */
    size_t stretch_count;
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
