/* Parses rows. A row of plain numbers is read in one sweep; any other is split into cells first,
 * and only that slow way finds faults. Both give the same values. */
#include "io/text/chunk.h"

#include <math.h>

#include "io/text/value.h"

/* - . / or a digit, none of which can be a delimiter. */
static inline bool starts_number(char c)
{
    return (unsigned char)(c - '-') <= '9' - '-';
}

static inline line_kind kind_of(text_line line, const text_layout *layout)
{
    const char *at = line.start;
    while (*at == ' ')
        at++;
    const line_kind kind =
        starts_number(*at) ? LINE_CONTENT : line_kind_of(line, layout->delimiter);
    return kind == LINE_COMMENT && shape_has_errors(line, layout->last.delimiter, layout->width)
               ? LINE_CONTENT
               : kind;
}

/* Whether a blank line has a row's cells, all empty, as pandas writes a row of NaN, and leaving it
 * out would give the later rows other meanings. */
static bool is_lost_row(text_line line, const chunk_job *job)
{
    const line_shape *model = &job->layout->last;
    return job->options->needs_all_rows && model->delimiter != BLANKS &&
           (*line.start == model->delimiter || *line.start == '"') &&
           shape_of(line, model->delimiter).cells == model->cells;
}

/* Counts the LFs among `size` bytes. Sets `*odd` at a CR alone, or a line that starts otherwise
 * than with a number. With a constant size below 256, compilers vectorise it. */
static inline size_t count_breaks(const char *at, size_t size, unsigned char *odd)
{
    unsigned char count = 0;
    unsigned char seen = 0;
    for (size_t i = 0; i < size; i++) {
        const unsigned char is_break = at[i] == '\n';
        count = (unsigned char)(count + is_break);
        seen |= (is_break & !starts_number(at[i + 1])) | ((at[i] == '\r') & (at[i + 1] != '\n'));
    }
    *odd |= seen;
    return count;
}

/* In a clean file every line is a row. False if that is not plain to see. */
static bool count_clean(text_chunk *chunk)
{
    enum { BLOCK = 240 }; /* the largest multiple of SSE2's 16 bytes that a byte can count */
    const char *last = chunk->end - 1;
    unsigned char odd = !starts_number(*chunk->start) || *last != '\n';
    size_t lines = 1;
    const char *at = chunk->start;
    for (; !odd && last - at >= BLOCK; at += BLOCK)
        lines += count_breaks(at, BLOCK, &odd);
    if (!odd)
        lines += count_breaks(at, (size_t)(last - at), &odd);
    chunk->size = (tally){.lines = lines, .rows = lines, .stretches = 1};
    return !odd;
}

void chunk_count(text_chunk *chunk, const text_layout *layout)
{
    if (count_clean(chunk))
        return;
    tally size = {0}; /* a stretch is counted where it ends */
    size_t gap = 0;   /* since the last row */
    for (const char *at = chunk->start; at < chunk->end; size.lines++) {
        const text_line line = {at, find_line_end(at), 0};
        const line_kind kind = kind_of(line, layout);
        if (kind != LINE_CONTENT) {
            size.stretches += gap == 0 && size.rows > 0;
            size.partings += gap < PARTING_GAP && gap + gap_of(kind) >= PARTING_GAP;
            gap += gap_of(kind);
        } else {
            size.rows++;
            gap = 0;
        }
        at = pass_line_end(line.end);
    }
    size.stretches += gap == 0;
    chunk->size = size;
    chunk->ends_in_parting = gap >= PARTING_GAP;
}

/* Records the evidence on the decimal mark; false if the number cannot have such a one. */
static bool note_marks(text_chunk *chunk, const chunk_job *job, cell_place place, unsigned marks)
{
    marks_seen *seen = &chunk->marks;
    if (marks & MARK_POINT) {
        if (job->options->decimal_comma)
            return false;
        if (!seen->point.line.start)
            seen->point = place;
        seen->settled |= MARK_POINT;
    }
    if (marks & MARK_COMMA) {
        /* In one column without quotes, 1,5 might be a row of two. */
        const bool alone = !job->options->decimal_comma && job->layout->width == 1 &&
                           job->layout->delimiter == BLANKS;
        if (alone && !place.cell.quoted)
            return false;
        if (!seen->comma.line.start)
            seen->comma = place;
        seen->sure_comma |= job->options->decimal_comma || job->layout->delimiter == ';' ||
                            !cell_may_group_thousands(place.cell, ',');
        seen->settled |= seen->sure_comma && !alone ? MARK_COMMA : 0U;
    }
    return true;
}

/* The job, unpacked so that it can stay in registers. */
typedef struct parser {
    text_chunk *chunk;
    const chunk_job *job;
    char delimiter;
    char other_blank; /* a tab, unless tabs delimit */
    bool is_complex;
    size_t width;
    const size_t *slots;
    double *values;
    size_t rows;
} parser;

static inline size_t slot_of(const parser *state, size_t column)
{
    return state->slots ? state->slots[column] : column;
}

static inline void store(const parser *state, size_t row, size_t slot, const text_value *value)
{
    const size_t index = slot * state->rows + row;
    if (state->is_complex) {
        state->values[2 * index] = value->real;
        state->values[2 * index + 1] = value->imaginary;
    } else {
        state->values[index] = value->real;
    }
}

static inline const char *skip_padding(const parser *state, const char *at)
{
    while (*at == ' ' || *at == state->other_blank)
        at++;
    return at;
}

static inline const char *scan_finite(const parser *state, const char *at, text_value *value)
{
    const bool comma = state->delimiter != ',';
    if (state->is_complex) {
        at = value_scan(at, comma, value);
        return at && isfinite(value->real) && isfinite(value->imaginary) ? at : NULL;
    }
    decimal number;
    at = decimal_scan(at, comma, &number);
    if (!at || !isfinite(number.value))
        return NULL;
    *value = (text_value){.real = number.value, .marks = number.mark};
    return at;
}

/* Reads the line at `start` and returns its end, or NULL if it is not a plain row. */
static inline __attribute__((always_inline)) const char *
parse_plain(const parser *state, const char *start, const tally *done)
{
    const char *at = skip_padding(state, start);
    for (size_t column = 0;;) {
        text_value value;
        const char *end = scan_finite(state, at, &value);
        if (!end)
            return NULL;
        const size_t slot = slot_of(state, column);
        if (slot != NO_SLOT) {
            if ((value.marks & ~state->chunk->marks.settled) &&
                !note_marks(state->chunk, state->job,
                            (cell_place){{start, end, done->lines + 1}, column, {at, end, false}},
                            value.marks))
                return NULL;
            store(state, done->rows, slot, &value);
        }
        const bool last = ++column == state->width;
        if (last && is_line_end(*end))
            return end;
        at = skip_padding(state, end);
        const bool delimited = *at == state->delimiter;
        if (delimited)
            at = skip_padding(state, at + 1);
        if (last)
            return is_line_end(*at) ? at : NULL;
        if (!delimited && (state->delimiter != BLANKS || at == end))
            return NULL;
    }
}

static chunk_outcome parse_cell(const parser *state, cell_place place, size_t row)
{
    if (place.column >= state->job->layout->most_width)
        return cell_is_empty(place.cell) ? CHUNK_DONE : CHUNK_RAGGED;
    if (place.column >= state->width || slot_of(state, place.column) == NO_SLOT)
        return CHUNK_DONE;
    text_value value;
    const cell_kind kind = cell_read(place.cell, state->delimiter, &value);
    if (kind != CELL_NUMBER) {
        if (!mask_is_allowed(state->job->options) || !cell_is_masked(place.cell, kind))
            return CHUNK_BAD_CELL;
        value = (text_value){.real = NAN};
    }
    if (!note_marks(state->chunk, state->job, place, value.marks))
        return CHUNK_WRONG_MARK;
    if (value.is_complex && !state->is_complex)
        return CHUNK_COMPLEX;
    if (state->values)
        store(state, row, slot_of(state, place.column), &value);
    return CHUNK_DONE;
}

static chunk_outcome parse_cells(parser state, text_line line, size_t row)
{
    cell_place *place = &state.chunk->fault;
    *place = (cell_place){.line = line};
    if (line_find_binary(line))
        return CHUNK_BINARY;
    cell_reader reader = cells_of(line, state.delimiter);
    reader.has_errors = shape_has_errors(line, state.job->layout->last.delimiter, state.width);
    for (; cell_next(&reader, &place->cell); place->column++) {
        const chunk_outcome outcome = parse_cell(&state, *place, row);
        if (outcome != CHUNK_DONE)
            return outcome;
    }
    return place->column < state.width ? CHUNK_RAGGED : CHUNK_DONE;
}

/* Where tabs were taken for blanks, a row that seems short may have an empty cell between them. */
static chunk_outcome parse_row(parser state, text_line line, size_t row)
{
    const chunk_outcome outcome = parse_cells(state, line, row);
    if (outcome == CHUNK_DONE || state.delimiter != BLANKS)
        return outcome;
    const line_shape tabs = shape_of(line, '\t');
    const bool has_gap = tabs.cells == state.width && tabs.numbers + tabs.words < tabs.cells &&
                         shape_of(line, BLANKS).count < state.width;
    state.delimiter = '\t';
    return has_gap ? parse_cells(state, line, row) : outcome;
}

static inline __attribute__((always_inline)) chunk_outcome parse_lines(const parser state)
{
    const text_chunk *chunk = state.chunk;
    tally done = chunk->before;
    bool in_stretch = false;
    const size_t end_row = done.rows + chunk->size.rows;
    const bool rows_follow = end_row < state.job->result->rows; /* so its last gap matters too */
    for (const char *at = chunk->start; done.rows < end_row || (rows_follow && at < chunk->end);
         done.lines++) {
        const char *end = state.values ? parse_plain(&state, at, &done) : NULL;
        bool row = true;
        if (!end) {
            const text_line line = {at, find_line_end(at), done.lines + 1};
            end = line.end;
            const line_kind kind = kind_of(line, state.job->layout);
            row = kind == LINE_CONTENT;
            const bool must_parse = row || (kind == LINE_BLANK && is_lost_row(line, state.job));
            const chunk_outcome outcome =
                must_parse ? parse_row(state, line, done.rows) : CHUNK_DONE;
            if (outcome != CHUNK_DONE)
                return outcome;
        }
        if (row && !in_stretch)
            state.job->result->stretches[done.stretches++] =
                (table_stretch){done.rows, done.lines + 1};
        in_stretch = row;
        done.rows += row;
        at = pass_line_end(end);
    }
    return CHUNK_DONE;
}

void chunk_parse(text_chunk *chunk, const chunk_job *job)
{
    const char delimiter = job->layout->delimiter;
    const parser state = {.chunk = chunk,
                          .job = job,
                          .delimiter = delimiter,
                          .other_blank = delimiter == '\t' ? ' ' : '\t',
                          .is_complex = job->result->is_complex,
                          .width = job->layout->width,
                          .slots = job->slots,
                          .values = job->result->values,
                          .rows = job->result->rows};
    chunk->marks = (marks_seen){0};
    /* The commonest table, one real column, gets a loop of its own, in which these are constants.
     */
    const bool simple =
        delimiter == BLANKS && state.width == 1 && !state.is_complex && !state.slots;
    chunk->outcome =
        simple ? parse_lines((parser){chunk, job, BLANKS, '\t', false, 1, NULL, state.values, 0})
               : parse_lines(state);
}
