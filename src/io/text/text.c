/* Takes the text, narrows it to the lines that the options leave, and picks the lines of one table.
 * Most files are one table, and are read at once. Only when that fails, or with --block, is every
 * line looked at first (parts.c). */
#include "io/text/text.h"

#include <stdlib.h>
#include <strings.h>

#include "io/source.h"
#include "io/text/encoding.h"
#include "io/text/lines.h"
#include "io/text/parts.h"
#include "io/text/passage.h"
#include "io/utf8.h"
#include "numeric/memory.h"

static bool is_space(char c)
{
    return is_one_of(c, " \t\r\n");
}

/* The brace with which the line starts a list of numbers, or NULL. A list of rows may have a name:
 * data = {{0, 1}, ... */
static const char *find_opening(text_line line, const char *limit)
{
    const char *sign = line.start + strcspn(line.start, "=#%!{\r\n");
    const char *brace = *sign == '=' ? sign + 1 : line.start;
    brace += strspn(brace, " \t");
    int depth = 0;
    const char *at = brace;
    for (; *brace == '{' && at < limit && (*at == '{' || is_space(*at)); at++)
        depth += *at == '{';
    return depth > (*sign == '=') && at < limit && (is_digit(*at) || *at == '-') ? brace : NULL;
}

/* Rows, or one list of rows; no deeper, with nothing left open, and nothing after a named list. */
static bool is_table(const char *at, const char *limit, bool named)
{
    int depth = 0;
    do {
        depth += (*at == '{') - (*at == '}');
    } while (++at < limit && depth >= named && depth <= 2);
    return depth == 0 && at == limit;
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

/* Mathematica writes {0, 1} on each line, or {{0, 1}, {1, 0.5}} however it is wrapped. If the text
 * from `start` to `limit` ends with such lists, rewrites them in place as rows between
 * commas, and sets `*delimiter`. A row that has a line of its own stays on it. */
static bool braces_unwrap(source *in, text_line *start, const char *limit, char *delimiter)
{
    if (!start->start)
        return true;
    const char *end = limit;
    while (end > start->start && (is_space(end[-1]) || is_one_of(end[-1], ",;")))
        end--;
    if (end == start->start || end[-1] != '}')
        return true;
    text_line line = *start;
    const char *brace = NULL;
    while (line.start && !(brace = find_opening(line, limit)))
        line = line_after(line, limit);
    if (!line.start)
        return true;
    const size_t name = (size_t)(brace - line.start);
    if (!is_table(brace, end, memchr(line.start, '=', name) != NULL))
        return SOURCE_FAIL(in,
                           "line %zu: the list that starts here is not closed, is deeper than a "
                           "table, or is not the only one",
                           line.number);
    memset((char *)line.start, ' ', name); /* the text is our own copy */
    unwrap((char *)brace, limit);
    *start = line_at(start->start, start->number, limit);
    *delimiter = ',';
    return true;
}

/* The lines with content after `last`. */
static line_range find_footer(const text_passage *whole, text_line last)
{
    line_range footer = {0};
    const char *limit = whole->layout.limit;
    const char delimiter = shape_guess(last, whole->options).delimiter;
    for (text_line line = last; (line = line_next_content(line, delimiter, limit)).start;)
        footer = (line_range){footer.first ? footer.first : line.number, line.number};
    return footer;
}

/* A table with no words of its own above it has the names of the one before. */
static text_passage passage_of(text_passage passage, const part_list *list, size_t index)
{
    const text_part *part = &list->parts[index];
    for (size_t i = 0; i < index; i++) {
        passage_skip(&passage, list->parts[i].first.number - 1, false);
        passage.start = line_after(list->parts[i].last, passage.layout.limit);
        passage.layout.skipped = list->parts[i].last.number;
        const text_part *next = &list->parts[i + 1];
        text_passage between = {passage.options, passage.start, {.limit = passage.layout.limit}};
        passage_skip(&between, next->first.number - 1, false);
        if (between.layout.above[0].start || next->width != list->parts[i].width)
            memset(passage.layout.above, 0, sizeof passage.layout.above);
    }
    passage_skip(&passage, part->floor, false);
    passage_cut(&passage, part->last);
    passage.layout.block_end = passage.options->block ? part->last.number : 0;
    return passage;
}

static bool read_chosen(source *in, text_passage whole, const part_list *list, table *result)
{
    const size_t block = in->options->block;
    const size_t number = block == READ_LAST_BLOCK ? list->count : size_max(block, 1);
    if (list->count == 0)
        return passage_read(in, &whole, result);
    if (number > list->count) {
        SOURCE_FAIL(in, "--block asks for table %zu, but the file has %zu", number, list->count);
        cure_list_tables(in, list);
        return false;
    }
    const text_part *grid = cure_find_wrapped(&whole, list);
    if (grid)
        io_note(in->messages, in->name, CURE_WRAPPED, grid->first.number, grid->last.number);
    const text_part *part = &list->parts[number - 1];
    text_passage passage = passage_of(whole, list, number - 1);
    if (part->promised > 0 && !cure_check_lammps(in, list, part, passage.layout.above[0]))
        return false;
    if (!passage_read(in, &passage, result)) {
        cure_part(in, &passage, part);
        return false;
    }
    table_account *account = &result->account;
    if (number == 1 && part->floor > 0)
        account->preamble =
            (line_range){whole.layout.skipped + 1, size_max(account->preamble.last, part->floor)};
    if (number == list->count)
        account->footer = find_footer(&whole, part->last);
    account->block = block ? number : 0;
    account->block_count = block ? list->count : 0;
    return true;
}

/* Reads the table that --block picks, or the only one of a LAMMPS file. */
static bool read_block_of(source *in, text_passage whole, table *result)
{
    part_list list = {0};
    const bool ok = parts_find(in, whole.options, whole.start, whole.layout.limit, &list) &&
                    read_chosen(in, whole, &list, result);
    free(list.parts);
    return ok;
}

/* With --columns a footer such as "points: 15" can pass for rows. */
static bool may_hold_footer(const text_layout *layout)
{
    if (shape_is_numbers(&layout->last))
        return false;
    const line_shape first = shape_of(layout->first, layout->delimiter);
    return shape_is_numbers(&first) ||
           (layout->last.has_key && layout->passed_rows.last > layout->passed_rows.first);
}

static void note_other_tables(source *in, const text_layout *layout, const table *result)
{
    const line_range passed = layout->passed_rows;
    if (passed.last + 1 >= passed.first + LIKELY_TABLE_ROWS)
        io_note(in->messages, in->name,
                "lines %zu-%zu, in the preamble, may be a table too. --block K picks among "
                "tables; to read that one, give "
                "--lines %zu-%zu",
                passed.first, passed.last, passed.first, passed.last);
    if (result->account.joined_parts > 0)
        io_note(in->messages, in->name,
                "joined %zu parts that comments or blank lines set apart; if each is a table, "
                "choose one with --block K or --block last",
                result->account.joined_parts);
}

/* Reads the text as one table, without its footer. If it is several, the error lists them. */
static bool read_only_table(source *in, text_passage whole, table *result)
{
    const size_t held = in->held;
    text_passage tried = whole;
    bool ok = passage_read(in, &tried, result);
    part_list list = {0};
    /* If the search fails, the first outcome stands. */
    io_messages *const messages = in->messages;
    io_messages ignored = {0};
    in->messages = &ignored;
    const size_t table_bytes = in->held - held;
    const bool searched = (!ok || may_hold_footer(&tried.layout)) &&
                          parts_find(in, whole.options, whole.start, whole.layout.limit, &list) &&
                          list.count > 0;
    in->messages = messages;
    const line_range footer =
        searched ? find_footer(&whole, list.parts[list.count - 1].last) : (line_range){0};
    if (footer.first > 0) {
        table_free(result);
        in->held -= table_bytes;
        tried = whole;
        passage_cut(&tried, list.parts[list.count - 1].last);
        ok = passage_read(in, &tried, result);
        result->account.footer = footer;
    }
    if (ok)
        note_other_tables(in, &tried.layout, result);
    else if (searched && tried.layout.first.start)
        cure_whole(in, &tried, &list);
    else
        cure_part(in, &tried, &(text_part){0});
    free(list.parts);
    return ok;
}

enum { DOS_END_OF_FILE = 0x1A };

/* Drops a byte-order mark and DOS's end-of-file mark, and closes the last line. */
static text_line frame_text(source_bytes text, text_layout *layout)
{
    if (text.size > 0 && text.data[text.size - 1] == DOS_END_OF_FILE)
        text.size--;
    if (text.size == 0 || !is_line_end(text.data[text.size - 1]))
        text.data[text.size++] = '\n';
    layout->limit = text.data + text.size;
    return line_at(text.data + utf8_mark_length(text.data), 1, layout->limit);
}

/* A first line "sep=;" tells Excel the delimiter, and so tells us. */
static char declared_delimiter(text_line line)
{
    if (line.end - line.start != sizeof "sep=;" - 1 ||
        strncasecmp(line.start, "sep=", strlen("sep=")) != 0)
        return 0;
    return read_delimiter((char[]){line.end[-1], '\0'});
}

/* Applies --skip-lines and --lines. */
static void narrow(text_passage *passage)
{
    const read_options *options = passage->options;
    passage_skip(passage, options->skip_lines, true);
    if (options->first_line > 0)
        passage_skip(passage, options->first_line - 1, false);
    if (options->last_line == 0 || !passage->start.start)
        return;
    text_line line = passage->start;
    while (line.start && line.number <= options->last_line)
        line = line_after(line, passage->layout.limit);
    if (line.start)
        passage->layout.limit = line.start;
    passage->start = line_at(passage->start.start, passage->start.number, passage->layout.limit);
}

bool text_read(source *in, table *result)
{
    source_bytes text;
    if (!encoding_take_text(in, &text))
        return false;
    read_options options = *in->options;
    text_passage whole = {.options = &options};
    whole.start = frame_text(text, &whole.layout);
    if (!options.delimiter)
        options.delimiter = declared_delimiter(whole.start);
    narrow(&whole);

    const char *limit = whole.layout.limit;
    bool ok = braces_unwrap(in, &whole.start, limit, &options.delimiter);
    if (ok && (options.block || lammps_opening_width(&options, whole.start, limit) > 0))
        ok = read_block_of(in, whole, result);
    else if (ok)
        ok = read_only_table(in, whole, result);
    free(text.data);
    return ok;
}
