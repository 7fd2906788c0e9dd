/* Turns each innermost list into a line. */
#include "io/text/braces.h"

static bool is_space(char c)
{
    return is_one_of(c, " \t\r\n");
}

/* Whether the line starts a list of numbers. */
static bool opens_list(text_line line, const char *limit)
{
    const char *at = line.start + strspn(line.start, " \t");
    if (*at != '{')
        return false;
    while (at < limit && (*at == '{' || is_space(*at)))
        at++;
    return at < limit && (is_digit(*at) || *at == '-');
}

/* Rows, or one list of rows; no deeper, and with nothing left open. */
static bool is_table(const char *at, const char *limit)
{
    int depth = 0;
    for (; at < limit && depth >= 0 && depth <= 2; at++)
        depth += (*at == '{') - (*at == '}');
    return depth == 0;
}

/* Blanks what follows a row's closing brace at `at`, and sees that a line ends there. Returns the
 * last byte that it took. */
static char *close_row(char *at, const char *limit)
{
    char *brace = at;
    bool has_line_end = false;
    for (; at < limit && (is_space(*at) || is_one_of(*at, "},;")); at++) {
        has_line_end |= is_line_end(*at);
        if (!is_line_end(*at))
            *at = ' ';
    }
    if (!has_line_end)
        *brace = '\n';
    return at - 1;
}

static void unwrap(char *at, const char *limit)
{
    bool in_row = false; /* past its first cell's start */
    bool opened = false;
    for (; at < limit; at++) {
        if (*at == '}') {
            at = close_row(at, limit);
            opened = in_row = false;
        } else if (*at == '{' || (in_row && is_line_end(*at))) {
            opened = true;
            *at = ' ';
        } else {
            in_row |= opened && !is_space(*at);
        }
    }
}

bool braces_unwrap(source *in, text_line *start, const char *limit, char *delimiter)
{
    if (!start->start)
        return true;
    const char *end = limit;
    while (end > start->start && (is_space(end[-1]) || is_one_of(end[-1], ",;")))
        end--;
    if (end == start->start || end[-1] != '}')
        return true;
    text_line line = *start;
    while (line.start && !opens_list(line, limit))
        line = line_after(line, limit);
    if (!line.start)
        return true;
    if (!is_table(line.start, limit))
        return SOURCE_FAIL(
            in, "line %zu: the list that starts here is not closed, or is deeper than a table",
            line.number);
    unwrap((char *)line.start, limit); /* the text is our own copy */
    *start = line_at(start->start, start->number, limit);
    *delimiter = ',';
    return true;
}
