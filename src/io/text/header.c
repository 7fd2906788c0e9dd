/* Looks above the table for a line, perhaps a comment, with one name for each column. */
#include "io/text/header.h"

#include <stdlib.h>

#include "io/text/names.h"

/* Unasked, only the nearest lines are tried (names, then units); prose further up could match the
 * count by chance. */
enum { NEAR_LINES = 2 };

/* Replaces `*names` with those of the chosen columns. */
static bool keep_chosen(source *in, const selection *chosen, char ***names)
{
    if (!*names || !chosen->columns)
        return true;
    size_t bytes = chosen->count * sizeof **names;
    for (size_t i = 0; i < chosen->count; i++)
        bytes += strlen((*names)[chosen->columns[i]]) + 1;
    char **kept = source_allocate(in, bytes, 1);
    char *text = kept ? (char *)(kept + chosen->count) : NULL;
    for (size_t i = 0; kept && i < chosen->count; i++) {
        kept[i] = text;
        text = stpcpy(text, (*names)[chosen->columns[i]]) + 1;
    }
    free((void *)*names);
    *names = kept;
    return kept != NULL;
}

/* Tries each line that could be the header; if none has the names, the error is the nearest's. */
static bool select_by_name(source *in, const text_layout *layout, selection *chosen, char ***names)
{
    io_messages ignored = {0};
    source attempt = *in;
    for (size_t i = 0; i < HEADER_LINES && layout->above[i].start; i++) {
        name_line header;
        if (!names_split(layout, layout->above[i], &header) &&
            (i > 0 || !names_split_after_index(layout, layout->above[i], &header)))
            continue;
        *names = names_copy(in, header, layout->width);
        if (!*names)
            return false;
        if (columns_select(&attempt, layout->width, *names, chosen)) {
            in->messages->error[0] = '\0';
            return true;
        }
        attempt.messages = &ignored;
        free((void *)*names);
        *names = NULL;
    }
    return attempt.messages != &ignored && columns_select(in, layout->width, NULL, chosen);
}

/* Units, "(1/A) [cm]", a rule, "--- ---", a setting, "rows: 5", Grace's "@TYPE xy" and a row that
 * was skipped name nothing. */
static bool holds_names(name_line header)
{
    cell_reader reader = cells_of(header.line, header.delimiter);
    text_cell first;
    if (header.style == NAMES_NUMBERED || !cell_next(&reader, &first) || first.quoted ||
        cell_is_empty(first))
        return true;
    const line_shape shape = shape_of(header.line, header.delimiter);
    return shape.words > 0 && !is_one_of(*first.start, "([-=@") && first.end[-1] != ':';
}

/* A line that is one name short may be a title, so it comes last, unless it has R's quotes. */
static bool find_near_header(const text_layout *layout, name_line *header)
{
    name_line indexed;
    const bool has_index = layout->above[0].start &&
                           names_split_after_index(layout, layout->above[0], &indexed) &&
                           holds_names(indexed);
    const size_t lines = has_index && *indexed.line.start == '"' ? 1 : NEAR_LINES;
    for (size_t i = 0; i < lines && layout->above[i].start; i++)
        if (names_split(layout, layout->above[i], header) && holds_names(*header))
            return true;
    if (has_index)
        *header = indexed;
    return has_index;
}

bool header_select(source *in, const text_layout *layout, selection *chosen, char ***names)
{
    if (columns_has_name(in->options->columns) || columns_has_name(in->options->sigma))
        return select_by_name(in, layout, chosen, names) && keep_chosen(in, chosen, names);
    name_line header;
    if (find_near_header(layout, &header) && !(*names = names_copy(in, header, layout->width)))
        return false;
    return columns_select(in, layout->width, *names, chosen) && keep_chosen(in, chosen, names);
}
