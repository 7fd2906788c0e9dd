/* Reads some lines of a text as one table under its preamble. */
#ifndef HANKEL_IO_TEXT_REGION_H
#define HANKEL_IO_TEXT_REGION_H

#include "io/source.h"
#include "io/text/layout.h"

typedef struct text_region {
    const read_options *options; /* with the delimiter that the user or the file gave */
    text_line start;
    text_layout layout; /* at first only its limit, and what stands above `start` */
} text_region;

/* Moves the start to below line `last`. Lines with words may still name the columns; with
 * `any_names`, so may lines of numbers. */
void region_skip(text_region *region, size_t last, bool any_names);

/* Ends the region with `last`. */
void region_cut(text_region *region, text_line last);

/* Leaves the layout that it found in `region`. On failure `result` is empty. */
bool region_read(source *in, text_region *region, table *result);

#endif
