/* Text that is more than one table under a preamble: it has a footer, or several tables. */
#ifndef HANKEL_IO_TEXT_BLOCKS_H
#define HANKEL_IO_TEXT_BLOCKS_H

#include "io/text/passage.h"

/* Reads the table that --block picks, or the only one of a LAMMPS file. */
bool blocks_read_chosen(source *in, text_passage whole, table *result);

/* Reads the text as one table, without its footer. If it is several, the error lists them. */
bool blocks_read_only(source *in, text_passage whole, table *result);

#endif
