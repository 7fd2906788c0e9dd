/* Tells the preamble from the table. In a sound file the last line is a row, so its shape is the
 * model: the preamble ends at the last words or comment above the first line like it. Whatever
 * might be a damaged row is left to the table, where it is an error, and is never skipped.
 *
 * In the examples a slash parts lines, and the rows are like "0.5 2.1" unless one is shown. */
#include "io/text/passage.h"

#include <stdlib.h>

#include "io/text/encoding.h"

/* Lines of numbers that follow one another and have one shape, but not the model's. They are an
 * instrument's settings, "140 0 0 1 / 12 7 0 0", or else the table, if the model is a footer. */
typedef struct streak {
    size_t length;
    line_range lines;
    line_shape shape;
    text_layout layout; /* as it would be if they were the table */
} streak;

typedef struct search {
    const read_options *options;
    text_layout *layout; /* `first` is the earliest line since the last words that may be a row */
    bool doubtful;       /* that line, or one since, has words */
    streak current;
    streak longest;
} search;

/* The line that ends just before `next`, which is past `start`. Its line number is unknown. */
static text_line line_before(const char *next, const char *start)
{
    text_line line = {next - 1, next - 1, 0};
    while (line.start - start >= BYTES_IN_WORD &&
           !bytes_below(bytes_load(line.start - BYTES_IN_WORD), '\r' + 1))
        line.start -= BYTES_IN_WORD;
    while (line.start > start && !is_line_end(line.start[-1]))
        line.start--;
    return line;
}

/* The last line with a number. If every column is to be read, a line of numbers only is worth
 * looking for a little further up, so that a footer is reported as the fault: in
 * "0 1 / 1 2 / total 3" the model is "1 2". */
static bool find_model(const read_options *options, const char *start, text_layout *layout)
{
    const char delimiter = (char)(options->delimiter ? options->delimiter : BLANKS);
    size_t passed = 0;
    for (const char *next = layout->limit; next > start && passed < SURE_TABLE_ROWS;) {
        const text_line line = line_before(next, start);
        next = line.start;
        if (line_kind_of(line, delimiter) != LINE_CONTENT)
            continue;
        const line_shape shape = shape_guess(line, options);
        const bool ideal = shape.numbers > 0 && (shape_is_numbers(&shape) || options->columns);
        if (ideal || layout->last.numbers == 0)
            layout->last = shape;
        if (ideal)
            break;
        passed += layout->last.numbers > 0;
    }
    return layout->last.numbers > 0;
}

/* Words only, one for each column: "q I", or "# q I". */
static bool header_is_above(const text_layout *layout)
{
    const line_shape above = layout_shape_above(layout, layout->last.delimiter);
    return above.words > 0 && above.numbers == 0 && shapes_agree(&above, &layout->last);
}

/* Whether a line with words is more like a row, damaged or with labels, than like a title. */
static bool may_be_row(const search *state, const line_shape *shape)
{
    const line_shape *model = &state->layout->last;
    const bool agrees = shapes_agree(shape, model);
    /* "T: 300" and "N = 5" are settings, unless the rows too are like "t= 0.5 2.1". */
    if (shape->has_key && !model->has_key)
        return false;
    /* A row with a bad cell: "0.5 abc", "***** 2.1", "1.2.3 abc". But ",r,f" is a header. */
    if (agrees && shape->starts_as_row && (shape->numbers > 0 || !shape_starts_empty(shape)))
        return true;
    /* No true word, in any count of cells: "0.5 2.1 3.4.5", "0.5-2.1". */
    if (shape->words == shape->damaged && (shape->numbers > 0 || shape->run_together))
        return true;
    /* As many numbers as rows that have words themselves: "Na 0.5 2.1" above "K 0.6 2.2". */
    if (!shape_is_numbers(model) && shape->numbers >= model->numbers)
        return true;
    /* A whole row, and then a remark: "0.5 2.1 saturated". */
    if (model->count > 1 && shape->leading >= model->count)
        return true;
    /* "T 300" and "run 3 7" are settings, unless they stand where only a row would: under a header
     * ("q I / T 300"), under a line that may be a row, or where --skip-lines starts the table. */
    const bool one_word_more = shape->words == 1 && shape->numbers == model->count;
    return shape->numbers > 0 && (agrees || (one_word_more && model->count > 1)) &&
           (state->doubtful || state->options->skip_given || header_is_above(state->layout));
}

static void extend_streak(search *state, text_line line, const line_shape *shape)
{
    streak *current = &state->current;
    if (current->length == 0 || current->shape.count != shape->count ||
        current->shape.word_mask != shape->word_mask) {
        *current = (streak){0, {line.number, 0}, *shape, *state->layout};
        current->layout.last = *shape;
        if (!current->layout.first.start)
            current->layout.first = line;
    }
    current->lines.last = line.number;
    if (++current->length > state->longest.length)
        state->longest = *current;
}

/* pandas heads columns that have no names with their numbers, ",0,1,2", above the index 0. */
static bool is_numbered_header(const text_layout *layout, text_line line)
{
    const text_line row = line_after(line, layout->limit);
    const char delimiter = *line.start;
    if (!is_one_of(delimiter, ",;\t") || !row.start || row.start[0] != '0' ||
        row.start[1] != delimiter)
        return false;
    const char *at = line.start;
    for (size_t column = 0; *at == delimiter && is_digit(at[1]); column++) {
        char *end = NULL;
        if (strtoull(at + 1, &end, 10) != column)
            return false;
        at = end;
    }
    return at == line.end;
}

/* Takes one line with content; true if the table has certainly begun. */
static bool examine(search *state, text_line line)
{
    text_layout *layout = state->layout;
    line_shape shape = shape_of(line, layout->last.delimiter);
    /* Numbers may have another delimiter than the table: "140 0 1" above "0.5,2.1". */
    if (!shape_is_numbers(&shape) && (shape.numbers == 0 || !shapes_agree(&shape, &layout->last))) {
        const line_shape own = shape_guess(line, state->options);
        if (shape_is_numbers(&own) || (shape.numbers == 0 && own.leading > 0))
            shape = own;
    }
    if (shape.count == 0) { /* "": an empty row of the preamble, or a first value that is missing */
        if (!layout->first.start && layout->last.count == 1)
            layout->first = line;
        return false;
    }
    const bool is_header = !layout->first.start && is_numbered_header(layout, line);
    const bool numbers = shape_is_numbers(&shape) && !is_header;
    /* With --columns, rows may hold words: "0.5 ok", "Na 0.5 2.1". */
    const bool labelled = shape.leading > 0 || (shape.numbers > 1 && !shape.has_key);
    if (numbers || (labelled && !is_header && state->options->columns))
        extend_streak(state, line, &shape);
    else
        state->current.length = 0;

    if (is_header || (!numbers && !may_be_row(state, &shape))) {
        layout->first = (text_line){0};
        layout->preamble_end = line.number;
        layout_push_above(layout, line);
        state->doubtful = false;
        return false;
    }
    if (!layout->first.start)
        layout->first = line;
    state->doubtful |= !numbers;
    const bool like_model = numbers || shape.word_mask == layout->last.word_mask;
    return like_model && shapes_agree(&shape, &layout->last);
}

/* A comment makes a preamble of lines of numbers that the table's rows do not match, as in
 * "140 0 1 / # q I", but not of a doubtful row, as in "0.5 abc / # q I". */
static void pass_comment(search *state, text_line line)
{
    text_layout *layout = state->layout;
    /* A first row of errors, "#NV;#NV". One alone might name a column. */
    if (layout->last.count > 1 &&
        shape_has_errors(line, layout->last.delimiter, layout->last.count)) {
        layout->first = layout->first.start ? layout->first : line;
        return;
    }
    if (state->doubtful)
        return;
    if (layout->first.start)
        layout->preamble_end = line.number;
    layout->first = (text_line){0};
    /* A row that was commented out, "# 0.4 2.0", or a bare "#" names nothing. */
    if (shape_guess(line_comment_text(line), state->options).words > 0)
        layout_push_above(layout, line);
}

/* Whether lines that would be skipped hold as many numbers as the table after them. Then they are
 * the table, and what follows is a fault: "0 1 2 / 1 2 3 / end / 7 8". */
static bool is_outweighed(const text_layout *layout, const streak *rival)
{
    if (rival->length >= SURE_TABLE_ROWS)
        return true;
    if (rival->length <= 1 || rival->layout.first.start == layout->first.start)
        return false;
    size_t weight = 0;
    for (text_line row = layout->first; row.start && weight <= rival->length * rival->shape.numbers;
         row = line_next_content(row, layout->last.delimiter, layout->limit))
        weight += layout->last.numbers;
    return weight <= rival->length * rival->shape.numbers;
}

static bool fail_no_numbers(source *in, text_line start, const text_layout *layout)
{
    text_line shown = {0};
    for (text_line line = line_with_content(start, BLANKS, layout->limit); line.start;
         line = line_next_content(line, BLANKS, layout->limit)) {
        const char *binary = line_find_binary(line);
        if (binary)
            return encoding_fail_binary(in, line.number, *binary);
        shown = line;
    }
    if (shown.start)
        return SOURCE_FAIL(in, "line %zu, column 1: no numbers in '%s' or above it%s", shown.number,
                           EXCERPT(shown),
                           memchr(shown.start, '|', (size_t)(shown.end - shown.start))
                               ? "; if bars separate the columns, give --delimiter '|'"
                               : "");
    if (in->options->first_line > 0)
        return SOURCE_FAIL(in, "no numbers in the lines that --lines gives");
    if (layout->skipped > 0)
        return SOURCE_FAIL(in, "no numbers after the %zu line%s of --skip-lines", layout->skipped,
                           io_plural(layout->skipped));
    return SOURCE_FAIL(in, "no numbers: only comments and blank lines");
}

bool preamble_find(source *in, const read_options *options, text_line start, text_layout *layout)
{
    if (!start.start || !find_model(options, start.start, layout))
        return fail_no_numbers(in, start, layout);
    search state = {.options = options, .layout = layout};
    for (text_line line = start; line.start && state.longest.length < SURE_TABLE_ROWS;
         line = line_after(line, layout->limit)) {
        const line_kind kind = line_kind_of(line, layout->last.delimiter);
        const char *binary = line_find_binary(line);
        if (binary)
            return encoding_fail_binary(in, line.number, *binary);
        if (kind == LINE_COMMENT)
            pass_comment(&state, line);
        else if (kind == LINE_CONTENT && examine(&state, line))
            break;
    }
    if (is_outweighed(layout, &state.longest))
        *layout = state.longest.layout;
    if (!line_with_content(layout->first, layout->last.delimiter, layout->limit).start)
        return fail_no_numbers(in, start, layout);
    if (state.longest.lines.last < layout->first.number)
        layout->passed_rows = state.longest.lines;
    layout->has_header = header_is_above(layout);
    return true;
}
