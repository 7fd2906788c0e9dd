/* Parses rows. A row of plain numbers is read in one sweep; any other is split into cells first,
 * and only that slow way finds faults. Both give the same values. */
#include "io/text/chunk.h"

#include <math.h>

#include "io/input_limits.h"
#include "io/text/value.h"

static inline bool is_row(text_line line, char delimiter)
{
    const char *at = line.start;
    while (*at == ' ')
        at++;
    return ((unsigned char)(*at - '-') <= '9' - '-' && *at != delimiter) || /* - . / or a digit */
           line_kind_of(line, delimiter) == LINE_CONTENT;
}

void chunk_count(text_chunk *chunk, char delimiter)
{
    tally size = {0};
    bool in_run = false;
    bool has_long_line = false;
    for (const char *at = chunk->start; at < chunk->end; size.lines++) {
        const text_line line = {at, find_line_end(at), 0};
        const bool row = is_row(line, delimiter);
        size.rows += row;
        size.runs += row && !in_run;
        in_run = row;
        has_long_line |= (size_t)(line.end - at) > IO_MAX_LINE_BYTES;
        at = pass_line_end(line.end);
    }
    chunk->size = size;
    chunk->has_long_line = has_long_line;
}

/* The job, unpacked so that it can stay in registers. */
typedef struct parser {
    char delimiter;
    char other_blank; /* a tab, unless tabs delimit */
    bool comma;       /* may be a decimal mark in a cell without quotes */
    bool is_complex;
    unsigned settled_marks; /* those that add nothing to the evidence */
    size_t width;
    const size_t *slots;
    double *values;
    size_t rows;
} parser;

static inline void store(const parser *state, size_t row, size_t column, const text_value *value)
{
    const size_t slot = state->slots ? state->slots[column] : column;
    if (slot == NO_SLOT || !state->values)
        return;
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

static inline const char *scan_plain(const parser *state, const char *at, text_value *value)
{
    if (state->is_complex) {
        at = value_scan(at, state->comma, value);
        return at && isfinite(value->imaginary) ? at : NULL;
    }
    decimal number;
    at = decimal_scan(at, state->comma, &number);
    if (at)
        *value = (text_value){.real = number.value, .marks = number.mark};
    return at;
}

/* Returns the row's end, or NULL if it is not plain. */
static inline const char *parse_plain(const parser *state, const char *at, size_t row)
{
    at = skip_padding(state, at);
    for (size_t column = 0;;) {
        text_value value;
        const char *end = scan_plain(state, at, &value);
        if (!end || (value.marks & ~state->settled_marks) || !isfinite(value.real))
            return NULL;
        store(state, row, column, &value);
        at = skip_padding(state, end);
        const bool delimited = *at == state->delimiter;
        if (delimited)
            at = skip_padding(state, at + 1);
        if (++column == state->width)
            return is_line_end(*at) ? at : NULL;
        if (!delimited && (state->delimiter != BLANKS || at == end))
            return NULL;
    }
}

/* Records the evidence; false if the number cannot have such a mark. */
static bool note_marks(text_chunk *chunk, const chunk_job *job, cell_place place, unsigned marks)
{
    marks_seen *seen = &chunk->marks;
    if ((marks & MARK_POINT) && job->decimal_comma)
        return false;
    if ((marks & MARK_POINT) && !seen->point.line.start)
        seen->point = place;
    if (!(marks & MARK_COMMA))
        return true;
    /* In one column without quotes, 1,5 might be a row of two. */
    if (!job->decimal_comma && !place.cell.quoted && job->layout->width == 1 &&
        job->layout->delimiter == BLANKS)
        return false;
    if (!seen->comma.line.start)
        seen->comma = place;
    seen->sure_comma |= job->decimal_comma || job->layout->delimiter == ';' ||
                        !cell_may_group_thousands(place.cell, ',');
    return true;
}

static chunk_outcome parse_cell(text_chunk *chunk, const chunk_job *job, const parser *state,
                                cell_place place, size_t row)
{
    if (place.column >= job->layout->most_width)
        return cell_is_empty(place.cell) ? CHUNK_DONE : CHUNK_RAGGED;
    if (place.column >= state->width || (state->slots && state->slots[place.column] == NO_SLOT))
        return CHUNK_DONE;
    text_value value;
    if (cell_read(place.cell, state->delimiter, &value) != CELL_NUMBER)
        return CHUNK_BAD_CELL;
    if (!note_marks(chunk, job, place, value.marks))
        return CHUNK_WRONG_MARK;
    if (value.is_complex && !state->is_complex)
        return CHUNK_COMPLEX;
    store(state, row, place.column, &value);
    return CHUNK_DONE;
}

static chunk_outcome parse_cells(text_chunk *chunk, const chunk_job *job, const parser *state,
                                 text_line line, size_t row)
{
    cell_place *place = &chunk->fault;
    *place = (cell_place){.line = line};
    if (line_find_binary(line))
        return CHUNK_BINARY;
    cell_reader reader = cells_of(line, state->delimiter);
    for (; cell_next(&reader, &place->cell); place->column++) {
        const chunk_outcome outcome = parse_cell(chunk, job, state, *place, row);
        if (outcome != CHUNK_DONE)
            return outcome;
    }
    return place->column < state->width ? CHUNK_RAGGED : CHUNK_DONE;
}

void chunk_parse(text_chunk *chunk, const chunk_job *job)
{
    const char delimiter = job->layout->delimiter;
    parser state = {.delimiter = delimiter,
                    .other_blank = delimiter == '\t' ? ' ' : '\t',
                    .comma = delimiter != ',',
                    .is_complex = job->result->is_complex,
                    .width = job->layout->width,
                    .slots = job->slots,
                    .values = job->result->values,
                    .rows = job->result->rows};
    chunk->marks = (marks_seen){0};
    chunk->outcome = CHUNK_DONE;
    tally done = chunk->before;
    bool in_run = false;
    const size_t end_row = done.rows + chunk->size.rows;
    for (const char *at = chunk->start; done.rows < end_row; done.lines++) {
        const char *end = parse_plain(&state, at, done.rows);
        bool row = true;
        if (!end) {
            const text_line line = {at, find_line_end(at), done.lines + 1};
            end = line.end;
            row = is_row(line, delimiter);
            chunk->outcome = row ? parse_cells(chunk, job, &state, line, done.rows) : CHUNK_DONE;
            if (chunk->outcome != CHUNK_DONE)
                return;
            state.settled_marks = (chunk->marks.point.line.start ? MARK_POINT : 0U) |
                                  (chunk->marks.sure_comma && state.width > 1 ? MARK_COMMA : 0U) |
                                  (job->decimal_comma ? MARK_COMMA : 0U);
        }
        if (row && !in_run)
            job->result->runs[done.runs++] = (table_run){done.rows, done.lines + 1};
        in_run = row;
        done.rows += row;
        at = pass_line_end(end);
    }
}
