/* Tells the user how a file was read. */
#ifndef HANKEL_CLI_RUN_ACCOUNT_H
#define HANKEL_CLI_RUN_ACCOUNT_H

#include "cli/message.h"
#include "io/table.h"

/* The table's name for a column (from 0), or NULL if it has none. */
const char *account_name(const table *data, size_t column);

/* "column 3", by its number in the file, or "column 3 (sigma)". */
phrase account_column(const table *data, size_t column);

/* The numbers in the file of `count` columns from `first`, as -c takes them: "1,3-5". */
phrase account_numbers(const table *data, size_t first, size_t count);

/* One line on the table, if reading it involved a choice; then the reader's notes. */
void account_print(const table *data, const char *name, bool has_coordinate,
                   const io_messages *messages);

#endif
