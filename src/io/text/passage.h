/* Reads some lines of a text as one table under its preamble. */
#ifndef HANKEL_IO_TEXT_PASSAGE_H
#define HANKEL_IO_TEXT_PASSAGE_H

#include "io/source.h"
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

#endif
