/* Writes a table in any format. Safe to call from several threads. */
#ifndef HANKEL_IO_WRITE_H
#define HANKEL_IO_WRITE_H

#include <stdbool.h>
#include <stddef.h>

#include "io/format.h"
#include "io/message.h"
#include "io/output.h"

/* What to write, stored as in a table. Nothing is copied or kept. One column with no coordinate
 * is an npy of shape (N,). Beside complex values a coordinate stays real in text and csv, and gets
 * a zero imaginary part in npy and c128. */
typedef struct table_view {
    size_t rows;
    size_t columns;
    bool is_complex;
    const double *values;
    const double *coordinate; /* `rows` real numbers to write as a first column, or NULL */
} table_view;

/* FORMAT_AUTO is text. Complex values for f64 or f32, and a value too large for f32, are refused
 * before the first byte is written. The caller finishes `out`. */
bool table_write_to(output *out, io_format format, const table_view *view, int threads,
                    io_messages *messages);

/* Whether `format` holds complex values: lets a caller refuse before it computes. */
bool write_takes_complex(io_format format);

/* ---- write_header.c: the lines that name the columns */

/* All texts are UTF-8, and may hold anything: control characters become blanks. */
typedef struct table_header {
    const char *const *names; /* one for each column that is written, the coordinate's first */
    size_t name_count;
    const char *const *comments; /* text only: a line each, without the "# " */
    size_t comment_count;
} table_header;

/* Call before table_write_to. Text gets the comments and then "# k F", csv gets "k,F", and the
 * other formats nothing. A name is quoted where it needs to be. One that a spreadsheet would take
 * for a formula or a number also gets an apostrophe, "'=A1", which table_read takes off again. */
bool table_write_header(output *out, io_format format, const table_header *header,
                        io_messages *messages);

#endif
