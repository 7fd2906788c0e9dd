/* The lines that name a result's columns. */
#ifndef HANKEL_IO_WRITE_HEADER_H
#define HANKEL_IO_WRITE_HEADER_H

#include "io/format.h"
#include "io/output.h"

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
