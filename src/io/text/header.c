/* Looks above the table for a line, perhaps a comment, with one name for each column, in any of the
 * ways in which programs and instruments write those. */
#include "io/text/passage.h"

#include "io/source.h"
#include "io/text/encoding.h"
#include "io/text/layout.h"
#include "io/text/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* Which words make one name. */
typedef enum name_style {
    NAMES_PLAIN,    /* each cell */
    NAMES_UNITS,    /* with the brackets after it: q (1/A) */
    NAMES_SPACED,   /* up to two blanks or a tab: wave number   power */
    NAMES_NUMBERED, /* up to the next number: 1:k (h/Mpc) 2:P (Mpc/h)^3 */
    NAMES_LEGENDS,  /* Grace's, a line each from the second column on: @ s0 legend "OW" */
} name_style;

typedef struct name_line {
    text_line line; /* from the first name on */
    char delimiter;
    name_style style;
    const char *first; /* the first column's name, if the line starts at the second; else NULL */
} name_line;

/* The length of the column's number that `at` starts with: 1: or (1) or [1]. Or 0. */
static size_t numbering_length(const char *at)
{
    const size_t open = is_one_of(*at, "([");
    const size_t digits = strspn(at + open, "0123456789");
    return digits > 0 && is_one_of(at[open + digits], open ? ")]" : ":") ? open + digits + 1 : 0;
}

static bool continues_name(name_style style, text_cell name, text_cell next)
{
    if (style == NAMES_NUMBERED)
        return numbering_length(next.start) == 0;
    if (name.quoted || next.quoted)
        return false;
    return is_one_of(*next.start, "([") ||
           (style == NAMES_SPACED && next.start == name.end + 1 && *name.end == ' ');
}

/* `index` is the count of names that came before. */
static bool next_name(cell_reader *reader, name_style style, size_t index, text_cell *name)
{
    if (style == NAMES_LEGENDS) {
        char key[sizeof "s18446744073709551615 legend "];
        const size_t length = (size_t)snprintf(key, sizeof key, "s%zu legend ", index);
        const char *at = memmem(reader->at, (size_t)(reader->end - reader->at), key, length);
        reader->at = at;
        return at && cell_next(&(cell_reader){at + length, find_line_end(at), BLANKS, false}, name);
    }
    if (!cell_next(reader, name))
        return false;
    cell_reader ahead = *reader;
    text_cell next;
    while (style != NAMES_PLAIN && cell_next(&ahead, &next) && continues_name(style, *name, next)) {
        name->end = next.end;
        *reader = ahead;
    }
    if (style == NAMES_NUMBERED && name->start + numbering_length(name->start) < name->end) {
        name->start += numbering_length(name->start);
        while (name->start < name->end && is_one_of(*name->start, " \t"))
            name->start++;
    }
    return true;
}

static bool names_each_column(name_line names, size_t width)
{
    cell_reader reader = cells_of(names.line, names.delimiter);
    size_t cells = 0;
    size_t count = 0;
    for (text_cell name; count <= width && next_name(&reader, names.style, cells, &name);) {
        if (!name.quoted && name.end == name.start + 1 && is_one_of(*name.start, "|="))
            return false; /* "q | I" and "T = 300" do not name three columns */
        cells++;
        count = cell_is_empty(name) ? count : cells;
    }
    return count > 0 && count <= width && cells >= width;
}

/* A header need not be written with the rows' delimiter. */
static bool split_cells(const text_layout *layout, text_line text, name_line *names)
{
    const char delimiters[] = {layout->delimiter, '\t', ',', BLANKS};
    for (size_t i = 0; i < sizeof delimiters; i++) {
        const name_style style = delimiters[i] == BLANKS ? NAMES_UNITS : NAMES_PLAIN;
        *names = (name_line){text, delimiters[i], style, NULL};
        /* Under some delimiter any sentence is one cell, so one column allows only its own. */
        const bool prose = layout->width == 1 && names->delimiter != layout->delimiter;
        if (!prose && names_each_column(*names, layout->width))
            return true;
    }
    *names = (name_line){text, BLANKS, NAMES_SPACED, NULL};
    return layout->width > 1 && names_each_column(*names, layout->width);
}

static const char *find_text(text_line line, const char *text)
{
    return memmem(line.start, (size_t)(line.end - line.start), text, strlen(text));
}

/* "q | I", or with a cell to spare: "q | I | Chi^2= 0.2", "The columns are | q | I |".
 * Bars with no blank beside them are a modulus: |F|. */
static bool split_bars(const text_layout *layout, text_line text, name_line *names)
{
    if (!find_text(text, " | ") || find_text(text, "\""))
        return false;
    *names = (name_line){text, '|', NAMES_PLAIN, NULL};
    if (*text.start != '|' && names_each_column(*names, layout->width))
        return true;
    const text_line before = {text.start, find_text(text, "|"), 0};
    text_line after = text; /* what follows a bar for each column */
    for (size_t bars = 0; bars < layout->width && find_text(after, "|"); bars++)
        after.start = find_text(after, "|") + 1;
    const bool has_lead_in = before.end == before.start || find_text(before, "olumn");
    if (!has_lead_in && find_text(after, "="))
        return names_each_column(*names, layout->width + 1);
    names->line.start = before.end + 1;
    return (has_lead_in || find_text(after, "|")) && names_each_column(*names, layout->width);
}

/* What follows "Columns:", "VARIABLES =" and their like, or the "#L" of SPEC and PDFgetX. No line
 * if there is no such lead-in. */
static text_line after_lead_in(text_line line, text_line text)
{
    static const char *const words[] = {"col", "field", "variable", "label"};
    if (strncmp(line.start, "#L ", strlen("#L ")) == 0)
        return (text_line){line.start + strlen("#L "), line.end, line.number};
    const char *mark = text.start + strcspn(text.start, ":=\"\r\n");
    for (size_t i = 0; is_one_of(*mark, ":=") && i < sizeof words / sizeof words[0]; i++)
        if (strncasecmp(text.start, words[i], strlen(words[i])) == 0)
            return (text_line){mark + 1 + strspn(mark + 1, " \t"), line.end, line.number};
    return (text_line){0};
}

static bool split_numbered(const text_layout *layout, text_line text, name_line *names)
{
    *names = (name_line){text, BLANKS, NAMES_NUMBERED, NULL};
    return numbering_length(text.start) > 0 && names_each_column(*names, layout->width);
}

/* Finds a way to read `line` as the names of all columns. */
static bool names_split(const text_layout *layout, text_line line, name_line *names)
{
    if (line_is_grace(line)) { /* in a file of several tables, a legend names a table */
        *names = (name_line){{line.start, layout->first.start, 0}, BLANKS, NAMES_LEGENDS, "x"};
        return layout->block_end == 0 && names_each_column(*names, layout->width - 1);
    }
    const text_line text = line_comment_text(line);
    if (split_numbered(layout, text, names) || split_bars(layout, text, names))
        return true;
    const text_line rest = after_lead_in(line, text);
    if (rest.start && (split_numbered(layout, rest, names) ||
                       (!is_digit(*rest.start) && split_cells(layout, rest, names))))
        return true;
    return split_cells(layout, text, names);
}

static text_cell first_cell(text_line line, char delimiter)
{
    cell_reader reader = cells_of(line, delimiter);
    text_cell cell;
    return line.start && cell_next(&reader, &cell) ? cell : (text_cell){0};
}

static bool is_digit_alone(text_cell cell)
{
    return cell.end - cell.start == 1 && is_digit(*cell.start);
}

/* The first two rows start with 0 and 1, or with 1 and 2; or only their labels are in quotes. */
static bool rows_are_numbered(const text_layout *layout)
{
    cell_reader reader = cells_of(layout->first, layout->delimiter);
    text_cell label;
    text_cell value;
    if (!cell_next(&reader, &label) || !cell_next(&reader, &value))
        return false;
    const text_cell next = first_cell(
        line_next_content(layout->first, layout->delimiter, layout->limit), layout->delimiter);
    return (label.quoted && !value.quoted) ||
           (is_digit_alone(label) && is_digit_alone(next) && *label.start <= '1' &&
            *next.start == *label.start + 1);
}

/* The same as R heads a table: the rows start with their numbers, which have no name. */
static bool names_split_after_index(const text_layout *layout, text_line line, name_line *names)
{
    if (line_kind_of(line, layout->delimiter) != LINE_CONTENT)
        return false;
    *names = (name_line){line_comment_text(line), layout->delimiter, NAMES_PLAIN, ""};
    const line_shape shape = shape_of(names->line, layout->delimiter);
    return shape.numbers == 0 && !shape.has_key && names_each_column(*names, layout->width - 1) &&
           rows_are_numbered(layout);
}

/* Takes off the guard, and makes doubled quotes single. Returns the new end. */
static char *unquote(char *start, const char *end)
{
    char *to = start;
    for (const char *at = start + (start < end && *start == TEXT_GUARD); at < end; at++) {
        at += *at == '"' && at + 1 < end && at[1] == '"';
        *to++ = *at;
    }
    return to;
}

/* Pointers and their UTF-8 strings in one block. Use free(). */
static char **names_copy(source *in, name_line names, size_t width)
{
    const size_t bytes = (size_t)(names.line.end - names.line.start) * ENCODING_GROWTH + width;
    char **copies = source_allocate(in, width * sizeof *copies + bytes, 1);
    if (!copies)
        return NULL;
    char *text = (char *)(copies + width);
    cell_reader reader = cells_of(names.line, names.delimiter);
    const size_t lead = names.first != NULL;
    text_cell name;
    for (size_t i = 0; i < width; i++) {
        copies[i] = text;
        if (i < lead) {
            text = stpcpy(text, names.first);
        } else if (next_name(&reader, names.style, i - lead, &name)) {
            text = encoding_copy_name(text, name.start, name.end);
            text = name.quoted ? unquote(copies[i], text) : text;
        }
        *text++ = '\0';
    }
    return copies;
}

/* Units, "(1/A) [cm]", a rule, "--- ---", a setting, "rows: 5", Grace's "@TYPE xy" and a row that
 * was skipped name nothing. */
static bool holds_names(name_line header)
{
    if (header.style == NAMES_LEGENDS) /* they span lines, and count only if asked for */
        return false;
    const text_cell first = first_cell(header.line, header.delimiter);
    if (header.style == NAMES_NUMBERED || first.quoted || cell_is_empty(first))
        return true;
    const line_shape shape = shape_of(header.line, header.delimiter);
    return shape.words > 0 && !is_one_of(*first.start, "([-=@") && first.end[-1] != ':';
}

/* Finds the names in above[index]. Unless they are `asked` for, a line must look like a header. */
static bool find_header(const text_layout *layout, size_t index, bool asked, name_line *header)
{
    const text_line line = layout->above[index];
    if (names_split(layout, line, header) && (asked || holds_names(*header)))
        return true;
    if (index > 0 || !names_split_after_index(layout, line, header))
        return false;
    /* A line that is one name short may be a title, so it comes last, unless it has R's quotes. */
    name_line other;
    return asked || (holds_names(*header) &&
                     (*header->line.start == '"' || !layout->above[1].start ||
                      !names_split(layout, layout->above[1], &other) || !holds_names(other)));
}

/* Unasked, only the nearest lines are tried (names, then units); prose further up could match the
 * count by chance. */
enum { NEAR_LINES = 2 };

/* Tries each line that could be the header; if none has the names, the error is the nearest's. */
bool header_select(source *in, const text_layout *layout, selection *chosen, char ***names)
{
    const bool asked = columns_has(in->options->columns, COLUMN_NAME) ||
                       columns_has(in->options->sigma, COLUMN_NAME);
    io_messages ignored = {0};
    source attempt = *in;
    for (size_t i = 0; i < (asked ? (size_t)HEADER_LINES : NEAR_LINES) && layout->above[i].start;
         i++) {
        name_line header;
        if (!find_header(layout, i, asked, &header))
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
