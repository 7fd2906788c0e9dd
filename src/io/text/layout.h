/* Where a text file's table starts, and how it is written. */
#ifndef HANKEL_IO_TEXT_LAYOUT_H
#define HANKEL_IO_TEXT_LAYOUT_H

#include "io/table.h"
#include "io/text/shape.h"

enum {
    /* The lines above a table that may name its columns: names, units, a rule, and spare. */
    HEADER_LINES = 8,
    /* So many lines of numbers in a row are a table: no preamble has that many settings. */
    SURE_TABLE_ROWS = 32,
    /* Two tables are parted by this many blank lines, as in gnuplot. A comment counts for as many.
     */
    PARTING_GAP = 2
};

typedef struct text_layout {
    const char *limit; /* the end of the text */
    text_line first;   /* the table's first row */
    line_shape last;   /* its last row's shape: in a sound file nothing else ends the text */
    char delimiter;
    size_t width;      /* cells that every row has */
    size_t most_width; /* past these it may only have empty ones */

    size_t skipped;                /* lines that --skip-lines, --lines or --block took */
    text_line above[HEADER_LINES]; /* words and comments above the table, the nearest first */
    size_t preamble_end;           /* the last of them, or 0 if they are all comments */
    bool has_header;               /* above[0] is words only, one for each column */
    line_range passed_rows;        /* the longest run of numbers in the preamble */
    size_t block_end;              /* with --block, the table's last line; else 0 */
} text_layout;

/* What a line that is no row adds to a gap between rows. */
static inline size_t gap_of(line_kind kind)
{
    return kind == LINE_COMMENT ? PARTING_GAP : 1;
}

/* Makes `line` above[0]. */
void layout_push_above(text_layout *layout, text_line line);

/* The shape of above[0], without its comment marks; no cells if there is no such line. */
line_shape layout_shape_above(const text_layout *layout, char delimiter);

#endif
