/* Blanks, comments, quotes and brackets. */
#include "io/text/lines.h"

#include "io/utf8.h"
#include "numeric/memory.h"

/* A bracket that closes later than this does not hold a complex number, and groups nothing. */
enum { LONGEST_BRACKET = 256 };

/* U+00A0, U+2000 to U+200B, U+202F, U+3000, and the byte-order mark that stays inside when files
 * are joined. */
static size_t wide_blank_length(const char *text)
{
    const unsigned char *at = (const unsigned char *)text;
    if (at[0] == 0xC2)
        return at[1] == 0xA0 ? 2 : 0;
    const bool spacing =
        at[0] == 0xE2 && at[1] == 0x80 && ((at[2] >= 0x80 && at[2] <= 0x8B) || at[2] == 0xAF);
    return spacing || !memcmp(at, "\xE3\x80\x80", 3) || !memcmp(at, UTF8_BYTE_ORDER_MARK, 3) ? 3
                                                                                             : 0;
}

/* The length of the blank at `at`, or 0. A tab that delimits is none. */
static inline size_t blank_length(const char *at, char delimiter)
{
    if (!utf8_is_ascii(*at))
        return wide_blank_length(at);
    return *at == ' ' || *at == '\f' || *at == '\v' || (*at == '\t' && delimiter != '\t');
}

static inline const char *skip_blanks(const char *at, char delimiter)
{
    for (size_t length; (length = blank_length(at, delimiter)) > 0;)
        at += length;
    return at;
}

/* The errors that spreadsheets put in cells are no comments. These ones never start a comment, and
 * for the others see shape_has_errors. */
static bool starts_with_error(const char *at)
{
    static const char *const codes[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",  "#NAME?",
                                        "#NUM!",  "#NULL!",  "#SPILL!", "#CALC!", "#WERT!",
                                        "#ZAHL!", "#BEZUG!", "#VALEUR!"};
    for (size_t i = 0; i < sizeof codes / sizeof codes[0]; i++)
        if (strncmp(at, codes[i], strlen(codes[i])) == 0)
            return true;
    return false;
}

static inline bool is_comment_mark(const char *at)
{
    return *at == '%' || *at == '!' || (*at == '#' && !starts_with_error(at));
}

line_kind line_kind_of(text_line line, char delimiter)
{
    const char *at = skip_blanks(line.start, BLANKS);
    if (is_comment_mark(at))
        return line_find_binary(line) ? LINE_CONTENT : LINE_COMMENT;
    /* "" alone is how a table of one column marks a missing value. */
    bool quotes = false;
    bool separators = false;
    for (; *at == '"' || *at == ',' || *at == ';' || *at == delimiter;
         at = skip_blanks(at + 1, BLANKS)) {
        quotes |= *at == '"';
        separators |= *at != '"';
    }
    return at == line.end && (separators || !quotes || delimiter != BLANKS) ? LINE_BLANK
                                                                            : LINE_CONTENT;
}

text_line line_with_content(text_line line, char delimiter, const char *limit)
{
    while (line.start && line_kind_of(line, delimiter) != LINE_CONTENT)
        line = line_after(line, limit);
    return line;
}

text_line line_comment_text(text_line line)
{
    line.start = skip_blanks(line.start, BLANKS);
    while (is_one_of(*line.start, "#%!"))
        line.start++;
    line.start = skip_blanks(line.start, BLANKS);
    return line;
}

const char *line_find_binary(text_line line)
{
    for (const char *at = line.start; at < line.end; at++) {
        while (!bytes_below(bytes_load(at), ' ')) /* the line's end stops this */
            at += BYTES_IN_WORD;
        at += bytes_first(bytes_below(bytes_load(at), ' '));
        if (at < line.end && !is_one_of(*at, "\t\f\v\x1B"))
            return at;
    }
    return NULL;
}

/* After a value, % may be a unit: "5 %;6 %" must not read as 5 and a comment. */
static inline bool starts_comment(const cell_reader *reader, const char *at)
{
    if (*at != '%')
        return is_comment_mark(at) && !(reader->has_errors && *at == '#');
    const char next = *skip_blanks(at + 1, reader->delimiter);
    return reader->end[-1] != '%' && next != reader->delimiter && !is_line_end(next);
}

/* A no-break space between digits and three more groups thousands, and separates nothing. */
static bool groups_thousands(const char *cell, const char *at, size_t length)
{
    const char *next = at + length;
    return length > 1 && at > cell && is_digit(at[-1]) && is_digit(next[0]) && is_digit(next[1]) &&
           is_digit(next[2]) && !is_digit(next[3]);
}

/* Whether a cell may end at `at`. */
static bool ends_cell(const cell_reader *reader, const char *at)
{
    const char *next = skip_blanks(at, reader->delimiter);
    return next == reader->end || *next == reader->delimiter ||
           (next > at && (reader->delimiter == BLANKS || starts_comment(reader, next)));
}

/* The quote that closes a cell opened at `at`, or NULL. A doubled quote is part of the cell. */
static const char *closing_quote(const cell_reader *reader, const char *at)
{
    const char quote = *at;
    for (at++; (at = memchr(at, quote, (size_t)(reader->end - at))); at += 2)
        if (at[1] != quote)
            return ends_cell(reader, at + 1) ? at : NULL;
    return NULL;
}

/* The first byte that is the delimiter, a control character, a space or not ASCII. */
static const char *pass_ordinary(const char *at, char delimiter)
{
    for (;; at += BYTES_IN_WORD) {
        const uint64_t word = bytes_load(at);
        const uint64_t stops = bytes_below(word, ' ' + 1) | (word & bytes_repeat(0x80)) |
                               bytes_below(word ^ bytes_repeat((unsigned char)delimiter), 1);
        if (stops)
            return at + bytes_first(stops);
    }
}

/* The end of a cell that has no quotes, without the blanks after it. */
static const char *find_cell_end(const cell_reader *reader, const char *start)
{
    const char *at = start;
    if (*at == '(') {
        const char *close = memchr(at, ')', size_min((size_t)(reader->end - at), LONGEST_BRACKET));
        at = close ? close : at;
    }
    while ((at = pass_ordinary(at, reader->delimiter)) < reader->end && *at != reader->delimiter) {
        const size_t blank = blank_length(at, reader->delimiter);
        if (blank == 0)
            at++;
        else if (groups_thousands(start, at, blank) || !ends_cell(reader, at))
            at = skip_blanks(at, reader->delimiter);
        else
            break;
    }
    return at;
}

/* Between blanks, "1.0 + 2.0im" is still one cell. `end` is that of its first word. */
static inline const char *pass_imaginary_part(const cell_reader *reader, const char *end)
{
    const char *sign = end;
    while (*sign == ' ')
        sign++;
    if (sign[1] != ' ' || (*sign != '+' && *sign != '-'))
        return end;
    const char *part = sign + 1 + strspn(sign + 1, " ");
    const char *part_end = find_cell_end(reader, part);
    if (part_end == part)
        return end;
    const char *unit = part_end - (part_end[-1] == 'm' ? strlen("im") : 1);
    return (is_digit(*part) || is_one_of(*part, "NI")) && is_one_of(*unit, "ijI") ? part_end : end;
}

bool cell_next(cell_reader *reader, text_cell *cell)
{
    if (!reader->at)
        return false;
    const char *at = skip_blanks(reader->at, reader->delimiter);
    if (starts_comment(reader, at) || (at == reader->end && reader->delimiter == BLANKS))
        return false;

    const char *quote = *at == '"' || *at == '\'' ? closing_quote(reader, at) : NULL;
    if (quote) {
        *cell = (text_cell){skip_blanks(at + 1, BLANKS), quote, true};
        while (cell->end > cell->start && cell->end[-1] == ' ')
            cell->end--;
        at = quote + 1;
    } else {
        *cell = (text_cell){at, find_cell_end(reader, at), false};
        if (reader->delimiter == BLANKS && cell->end[0] == ' ')
            cell->end = pass_imaginary_part(reader, cell->end);
        at = cell->end;
    }
    if (reader->delimiter != BLANKS) {
        at = skip_blanks(at, reader->delimiter);
        at = *at == reader->delimiter ? at + 1 : NULL;
    }
    reader->at = at;
    return true;
}

cell_count cells_count(text_line line, char delimiter)
{
    cell_count count = {0};
    cell_reader reader = cells_of(line, delimiter);
    for (text_cell cell; cell_next(&reader, &cell); count.cells++)
        if (!cell_is_empty(cell))
            count.filled = count.cells + 1;
    return count;
}
