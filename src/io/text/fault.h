/* Errors inside a text table: the place, the cause, and the option that would help. Each returns
 * false if it finds a fault. */
#ifndef HANKEL_IO_TEXT_FAULT_H
#define HANKEL_IO_TEXT_FAULT_H

#include "io/columns.h"
#include "io/text/chunk.h"

/* Explains why `chunk` stopped. */
bool fault_explain(source *in, const text_layout *layout, const text_chunk *chunk);

/* Refuses decimal marks that are mixed, or commas that may all group thousands. */
bool fault_check_marks(source *in, const marks_seen *marks);

/* With --columns, a line that is half words may be a row or a header. Refuses that doubt. */
bool fault_check_first_row(source *in, const text_layout *layout, const selection *chosen);

#endif
