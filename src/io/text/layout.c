/* Keeps the lines above a table that may name its columns. */
#include "io/text/layout.h"

void layout_push_above(text_layout *layout, text_line line)
{
    /* Grace's legends may be many, so the first stands for them and the commands below it. */
    const text_line top = layout->above[0];
    if (line_is_grace(line) && top.start && line_is_grace(top) &&
        memmem(top.start, (size_t)(top.end - top.start), "s0 legend", strlen("s0 legend")))
        return;
    memmove(&layout->above[1], &layout->above[0], (HEADER_LINES - 1) * sizeof layout->above[0]);
    layout->above[0] = line;
}

line_shape layout_shape_above(const text_layout *layout, char delimiter)
{
    const text_line line = layout->above[0];
    return line.start ? shape_of(line_comment_text(line), delimiter) : (line_shape){0};
}
