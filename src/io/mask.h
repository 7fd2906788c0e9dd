/* --drop-nan: rows that a NaN or an empty cell masks. */
#ifndef HANKEL_IO_MASK_H
#define HANKEL_IO_MASK_H

#include "io/source.h"
#include "io/table.h"

/* Whether the readers are to store a masked value as NaN, and not refuse it. */
static inline bool mask_is_allowed(const read_options *options)
{
    return options->drop_nan && options->has_coordinate;
}

/* Ends the error about a masked value with its cure, if the task has one. */
void mask_advise(source *in);

/* Takes out each row that holds a NaN. The others keep their places in the file. */
bool mask_drop_rows(source *in, table *result);

#endif
