/* Keeps the lines above a table that may name its columns. */
#include "io/text/layout.h"

void layout_push_above(text_layout *layout, text_line line)
{
    memmove(&layout->above[1], &layout->above[0], (HEADER_LINES - 1) * sizeof layout->above[0]);
    layout->above[0] = line;
}

line_shape layout_shape_above(const text_layout *layout, char delimiter)
{
    const text_line line = layout->above[0];
    return line.start ? shape_of(line_comment_text(line), delimiter) : (line_shape){0};
}

bool layout_has_gap_between_tabs(const text_layout *layout, text_line row)
{
    if (layout->delimiter != BLANKS || !memchr(row.start, '\t', (size_t)(row.end - row.start)))
        return false;
    const line_shape tabs = shape_of(row, '\t');
    return tabs.cells == layout->width && tabs.numbers + tabs.words < tabs.cells &&
           shape_of(row, BLANKS).count < layout->width;
}
