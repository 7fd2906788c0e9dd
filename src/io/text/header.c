/* Looks above the table for a line, perhaps a comment, with one name for each column. */
#include "io/text/header.h"

#include <stdlib.h>

#include "io/text/encoding.h"

/* Unasked, only the nearest lines are tried (names, then units); prose further up could match the
 * count by chance. */
enum { NEAR_LINES = 2 };

/* A line and the delimiter that splits it into names. */
typedef struct header_line {
    text_line line;
    char delimiter;
    bool joins_units; /* "q (1/A)" is one name */
} header_line;

static bool is_unit(text_cell cell)
{
    return !cell.quoted && is_one_of(*cell.start, "([");
}

static bool next_name(cell_reader *reader, bool joins_units, text_cell *name)
{
    if (!cell_next(reader, name))
        return false;
    cell_reader ahead = *reader;
    text_cell unit;
    if (joins_units && !name->quoted && cell_next(&ahead, &unit) && is_unit(unit)) {
        name->end = unit.end;
        *reader = ahead;
    }
    return true;
}

static bool names_each_column(header_line header, size_t width)
{
    cell_reader reader = cells_of(header.line, header.delimiter);
    size_t cells = 0;
    size_t count = 0;
    for (text_cell name; count <= width && next_name(&reader, header.joins_units, &name);) {
        cells++;
        count = cell_is_empty(name) ? count : cells;
    }
    return count > 0 && count <= width && cells >= width;
}

/* A header need not be written with the rows' delimiter. */
static bool split_header(const text_layout *layout, text_line line, header_line *header)
{
    const char delimiters[] = {layout->delimiter, '\t', ',', BLANKS};
    /* Each delimiter is tried twice: without joining units to names, and with it. */
    for (size_t i = 0; i < 2 * sizeof delimiters; i++) {
        *header = (header_line){line_comment_text(line), delimiters[i / 2], i % 2 == 1};
        /* Under some delimiter any sentence is one cell, so one column allows only its own. */
        const bool prose = layout->width == 1 && header->delimiter != layout->delimiter;
        if (!prose && names_each_column(*header, layout->width))
            return true;
    }
    return false;
}

static char **copy_names(source *in, header_line header, size_t width)
{
    const size_t bytes = (size_t)(header.line.end - header.line.start) * ENCODING_GROWTH + width;
    char **names = source_allocate(in, width * sizeof *names + bytes, 1);
    if (!names)
        return NULL;
    char *text = (char *)(names + width);
    cell_reader reader = cells_of(header.line, header.delimiter);
    text_cell name;
    for (size_t i = 0; i < width; i++) {
        names[i] = text;
        if (next_name(&reader, header.joins_units, &name))
            text = encoding_copy_name(text, name.start, name.end);
        *text++ = '\0';
    }
    return names;
}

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
        header_line header;
        if (!split_header(layout, layout->above[i], &header))
            continue;
        *names = copy_names(in, header, layout->width);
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

bool header_select(source *in, const text_layout *layout, selection *chosen, char ***names)
{
    if (columns_has_name(in->options->columns) || columns_has_name(in->options->sigma))
        return select_by_name(in, layout, chosen, names) && keep_chosen(in, chosen, names);
    for (size_t i = 0; i < NEAR_LINES && layout->above[i].start && !*names; i++) {
        header_line header;
        /* Units, "(1/A) [cm]", and a rule, "--- ---", are passed over. */
        if (!split_header(layout, layout->above[i], &header) ||
            is_one_of(*header.line.start, "([-="))
            continue;
        *names = copy_names(in, header, layout->width);
        if (!*names)
            return false;
    }
    return columns_select(in, layout->width, *names, chosen) && keep_chosen(in, chosen, names);
}
