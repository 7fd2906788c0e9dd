/* A first column that only counts the rows, as pandas and R write one. */
#ifndef HANKEL_IO_INDEX_H
#define HANKEL_IO_INDEX_H

#include "io/source.h"
#include "io/table.h"

/* Leaves such a column out where it would be taken for the coordinate, and the next column is fit
 * to be that. Otherwise it stays, with a note. Rows that --drop-nan will drop are still there. */
bool index_settle(source *in, table *result);

#endif
