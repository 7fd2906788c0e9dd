/* Reads a table from a file or a pipe, in any format. Safe to call from several threads. */
#ifndef HANKEL_IO_READ_H
#define HANKEL_IO_READ_H

#include <stdbool.h>
#include <stddef.h>

#include "io/message.h"
#include "io/read_options.h"
#include "io/table.h"

/* `path` NULL or "-" is standard input. A table that is read has at least one row and one column.
 * On failure `result` is left empty. */
bool table_read(const char *path, const read_options *options, table *result,
                io_messages *messages);

/* The same from memory; `name` stands for the file in messages. */
bool table_read_bytes(const char *name, const void *bytes, size_t size, const read_options *options,
                      table *result, io_messages *messages);

/* What messages call `path`: itself, or "standard input". */
const char *read_name(const char *path);

#endif
