/* Splits text into lines, and lines into cells. The whole text ends with a line end, and
 * BYTES_PADDING - 1 more bytes are readable. */
#ifndef HANKEL_IO_TEXT_LINES_H
#define HANKEL_IO_TEXT_LINES_H

#include <stddef.h>

#include "io/bytes.h"
#include "io/message.h"

/* The delimiter that stands for any run of spaces and tabs. */
enum { BLANKS = ' ' };

/* `start` is NULL for no line. */
typedef struct text_line {
    const char *start;
    const char *end; /* at the CR or LF */
    size_t number;   /* from 1 */
} text_line;

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static inline const char *find_line_end(const char *at)
{
    for (;;) {
        const uint64_t controls = bytes_below(bytes_load(at), '\r' + 1);
        if (!controls) {
            at += BYTES_IN_WORD;
            continue;
        }
        at += bytes_first(controls);
        if (is_line_end(*at))
            return at;
        at++;
    }
}

/* The start of the next line. */
static inline const char *pass_line_end(const char *end)
{
    return end[0] == '\r' && end[1] == '\n' ? end + 2 : end + 1;
}

/* The line that starts at `at`; none if that is `limit`, the end of the text. */
static inline text_line line_at(const char *at, size_t number, const char *limit)
{
    return at < limit ? (text_line){at, find_line_end(at), number} : (text_line){0};
}

static inline text_line line_after(text_line line, const char *limit)
{
    return line_at(pass_line_end(line.end), line.number + 1, limit);
}

typedef enum line_kind {
    LINE_BLANK, /* or separators only, as a spreadsheet saves an empty row */
    LINE_COMMENT,
    LINE_CONTENT
} line_kind;

line_kind line_kind_of(text_line line, char delimiter);

/* The first line with content from `line` on. */
text_line line_with_content(text_line line, char delimiter, const char *limit);

static inline text_line line_next_content(text_line line, char delimiter, const char *limit)
{
    return line_with_content(line_after(line, limit), delimiter, limit);
}

/* A command of Grace, as GROMACS writes them above a table: @ s0 legend "OW". */
static inline bool line_is_grace(text_line line)
{
    return *line.start == '@' && memchr(line.start, ' ', (size_t)(line.end - line.start));
}

/* What follows the marks of a comment line. */
text_line line_comment_text(text_line line);

/* The first byte that text does not hold, or NULL. */
const char *line_find_binary(text_line line);

/* Without its quotes and the blanks around it. */
typedef struct text_cell {
    const char *start;
    const char *end;
    bool quoted;
} text_cell;

static inline bool cell_is_empty(text_cell cell)
{
    return cell.start == cell.end;
}

/* The text of a line or a cell, fit for a message. */
#define EXCERPT(piece) io_excerpt_of((piece).start, (size_t)((piece).end - (piece).start)).text

typedef struct cell_reader {
    const char *at; /* NULL after the last cell */
    const char *end;
    char delimiter;
    bool has_errors; /* a spreadsheet's, so that # starts no comment */
} cell_reader;

static inline cell_reader cells_of(text_line line, char delimiter)
{
    return (cell_reader){line.start, line.end, delimiter, false};
}

/* False at the end of the line, or at a comment. */
bool cell_next(cell_reader *reader, text_cell *cell);

/* Of a whole line, however long. */
typedef struct cell_count {
    size_t cells;
    size_t filled; /* up to the last that is not empty */
} cell_count;

cell_count cells_count(text_line line, char delimiter);

#endif
