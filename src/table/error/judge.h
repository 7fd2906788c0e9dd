/* The notes on one vector of a table, which follow from its estimate. */
#ifndef HANKEL_TABLE_ERROR_JUDGE_H
#define HANKEL_TABLE_ERROR_JUDGE_H

#include "table/choice.h"
#include "table/error/notes.h"

/* Adds a note for each cause that is worth one. `subtracted` is what has been taken from the vector
 * so far. Unless the caller `has_options`, those of transform, the notes name no cures. */
hankel_status judge_vector(const chooser *choices, const table_vector *vector,
                           const note_case *seen, double subtracted, bool has_options,
                           note_list *notes);

#endif
