/* How the rows of a text table are split into cells. */
#ifndef HANKEL_IO_TEXT_DIALECT_H
#define HANKEL_IO_TEXT_DIALECT_H

#include "io/source.h"
#include "io/text/layout.h"

/* After preamble_find, settles the delimiter and the width, or refuses a table that can be read in
 * two ways. */
bool dialect_settle(source *in, const read_options *options, text_layout *layout);

#endif
