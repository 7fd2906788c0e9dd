/* The lines that stand above a text table. */
#ifndef HANKEL_IO_TEXT_PREAMBLE_H
#define HANKEL_IO_TEXT_PREAMBLE_H

#include "io/source.h"
#include "io/text/layout.h"

/* Finds the table's first row in the text from `start`, which follows any skipped lines. `options`
 * has the delimiter that the user or the file gave. */
bool preamble_find(source *in, const read_options *options, text_line start, text_layout *layout);

#endif
