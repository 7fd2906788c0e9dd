/* Reads the rows of a text table whose layout is known. */
#ifndef HANKEL_IO_TEXT_ROWS_H
#define HANKEL_IO_TEXT_ROWS_H

#include "io/columns.h"
#include "io/table.h"
#include "io/text/layout.h"

/* Sets all of `result` but its names and format. */
bool rows_read(source *in, const text_layout *layout, const selection *chosen, table *result);

#endif
