/* Reads some lines of a text as one table under its preamble. */
#ifndef HANKEL_IO_TEXT_PASSAGE_H
#define HANKEL_IO_TEXT_PASSAGE_H

#include "io/columns.h"
#include "io/source.h"
#include "io/table.h"
#include "io/text/layout.h"

typedef struct text_passage {
    const read_options *options; /* with the delimiter that the user or the file gave */
    text_line start;
    text_layout layout; /* at first only its limit, and what stands above `start` */
} text_passage;

/* Moves the start to below line `last`. Lines with words may still name the columns; with
 * `any_names`, so may lines of numbers. */
void passage_skip(text_passage *passage, size_t last, bool any_names);

/* Ends the passage with `last`. */
void passage_cut(text_passage *passage, text_line last);

/* Leaves the layout that it found in `passage`. On failure `result` is empty. */
bool passage_read(source *in, text_passage *passage, table *result);

/* ---- The steps of passage_read, in their order. Each has the file that its name starts with. */

/* Finds the table's first row in the text from `start`, which follows any skipped lines. `options`
 * has the delimiter that the user or the file gave. */
bool preamble_find(source *in, const read_options *options, text_line start, text_layout *layout);

/* After preamble_find, settles the delimiter and the width, or refuses a table that can be read in
 * two ways. */
bool dialect_settle(source *in, const read_options *options, text_layout *layout);

/* Applies --columns. `*names` becomes the names of all columns, in one block, or NULL. */
bool header_select(source *in, const text_layout *layout, selection *chosen, char ***names);

/* Sets all of `result` but its names and format. */
bool rows_read(source *in, const text_layout *layout, const selection *chosen, table *result);

#endif
