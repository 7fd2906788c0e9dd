/* The names of a text table's columns, and the choice among them. */
#ifndef HANKEL_IO_TEXT_HEADER_H
#define HANKEL_IO_TEXT_HEADER_H

#include "io/columns.h"
#include "io/text/layout.h"

/* Applies --columns. `*names` becomes the chosen columns' names, in one block, or NULL. */
bool header_select(source *in, const text_layout *layout, selection *chosen, char ***names);

#endif
