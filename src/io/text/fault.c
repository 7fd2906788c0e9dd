/* The wording of a text table's errors. */
#include "io/text/chunk.h"

#include "io/text/encoding.h"
#include "io/text/value.h"

static bool fail_at(source *in, cell_place place, const char *cause)
{
    return SOURCE_FAIL(in, "line %zu, column %zu: '%s' %s", place.line.number, place.column + 1,
                       EXCERPT(place.cell), cause);
}

static bool fail_empty(source *in, size_t line, size_t column)
{
    return SOURCE_FAIL(in, "line %zu, column %zu: the cell is empty", line, column + 1);
}

void fault_advise_skip(source *in, const text_layout *layout, size_t lines)
{
    io_advise(in->messages, "--skip-lines %zu", lines);
    if (layout->block_end > 0) /* skipping would renumber the blocks */
        io_advise(in->messages, " --lines 1-%zu in place of --block", layout->block_end);
}

/* Near the top, and above other rows, the fault may be that of a preamble taken for rows. */
static void suspect_preamble(source *in, const text_layout *layout, text_line line, size_t lines)
{
    if (line.number - layout->first.number < SURE_TABLE_ROWS &&
        line_next_content(line, layout->delimiter, layout->limit).start)
        in->fault_skip = lines;
}

static void explain_cell(source *in, const text_layout *layout, cell_place place)
{
    text_value value;
    const cell_kind kind = cell_read(place.cell, layout->delimiter, &value);
    if (kind == CELL_EMPTY)
        fail_empty(in, place.line.number, place.column);
    else if (kind == CELL_TOO_LARGE)
        fail_at(in, place, "is too large for a double");
    else if (kind == CELL_NOT_FINITE)
        fail_at(in, place, "is not a finite number");
    else
        fail_at(in, place, "is not a number");

    const uint64_t bit = shape_bit(place.column);
    const bool first = place.line.start == layout->first.start;
    if (first && ((layout->last.word_mask | layout->last.empty_mask) & bit) &&
        layout->last.count > 1)
        io_advise(in->messages, "; choose the columns to read with --columns");
    else if (kind == CELL_DAMAGED &&
             memchr(place.cell.start, '/', (size_t)(place.cell.end - place.cell.start)))
        source_cure(in, "write fractions as decimal numbers");
    else if (kind == CELL_WORD || (first && (kind == CELL_EMPTY || kind == CELL_DAMAGED)))
        suspect_preamble(in, layout, place.line, place.line.number);
    if (cell_is_masked(place.cell, kind))
        mask_advise(in);
}

static void explain_ragged(source *in, const text_layout *layout, cell_place place)
{
    const size_t count = cells_count(place.line, layout->delimiter).filled;
    /* A row that seems long may fill a cell that the first row leaves empty. */
    const char delimiter = (char)(layout->delimiter == BLANKS ? '\t' : layout->delimiter);
    const line_shape filled = shape_of(place.line, delimiter);
    if (count > layout->width && shape_is_numbers(&filled) && filled.count == count &&
        shape_of(layout->first, delimiter).cells == count &&
        cells_count(layout->first, delimiter).filled == layout->width) {
        in->fault_line = layout->first.number;
        fail_empty(in, layout->first.number, layout->width);
        mask_advise(in);
        return;
    }
    SOURCE_FAIL(
        in,
        "line %zu, column %zu: the row has %zu column%s, but the first row, on line %zu, has %zu",
        place.line.number, place.column + 1, count, io_plural(count), layout->first.number,
        layout->width);
    const line_shape shape = shape_of(place.line, layout->delimiter);
    if (!shape_is_numbers(&shape) && place.column >= layout->width &&
        shape.leading >= layout->width)
        io_advise(in->messages, ": '%s' is too many", EXCERPT(place.cell));
    else if (shapes_agree(&shape, &layout->last))
        suspect_preamble(in, layout, place.line, place.line.number - 1);
}

bool fault_explain(source *in, const text_layout *layout, const text_chunk *chunk)
{
    const cell_place place = chunk->fault;
    if (chunk->outcome == CHUNK_BINARY)
        return encoding_fail_binary(in, place.line.number, *line_find_binary(place.line));
    if (chunk->outcome == CHUNK_WRONG_MARK && !in->options->decimal_comma)
        return fail_at(in, place, "may be one number or two; if it is one, give --decimal-comma");
    in->fault_line = place.line.number;
    if (chunk->outcome == CHUNK_RAGGED)
        explain_ragged(in, layout, place);
    else if (chunk->outcome == CHUNK_BAD_CELL)
        explain_cell(in, layout, place);
    else
        fail_at(in, place, "has a point, but --decimal-comma was given");
    return false;
}

bool fault_check_marks(source *in, const marks_seen *marks)
{
    if (!marks->comma.line.start)
        return true;
    if (marks->point.line.start) {
        const bool comma_is_later = marks->comma.cell.start > marks->point.cell.start;
        const cell_place other = comma_is_later ? marks->point : marks->comma;
        fail_at(in, comma_is_later ? marks->comma : marks->point,
                comma_is_later ? "has a comma" : "has a point");
        io_advise(in->messages,
                  ", but '%s' on line %zu has a %s; use one decimal mark, and no separator of "
                  "thousands",
                  EXCERPT(other.cell), other.line.number, comma_is_later ? "point" : "comma");
        return false;
    }
    return marks->sure_comma ||
           fail_at(in, marks->comma,
                   "may have a decimal comma or a separator of thousands; give --decimal-comma, or "
                   "save the file without such separators");
}

/* Whether the line has a number in every chosen column. */
static bool has_chosen_numbers(const text_layout *layout, text_line line, const selection *chosen)
{
    const line_shape shape = shape_of(line, layout->delimiter);
    for (size_t i = 0; i < chosen->count; i++)
        if ((shape.word_mask | shape.empty_mask) & shape_bit(chosen->columns[i]))
            return false;
    return shape.count == layout->width && shape.numbers > 0 && !shape.has_key &&
           (!shape_starts_empty(&shape) || shape_starts_empty(&layout->last));
}

bool fault_check_first_row(source *in, const text_layout *layout, const selection *chosen)
{
    if (!in->options->columns || in->options->skip_given || layout->has_header)
        return true;
    text_line line = layout->above[0];
    if (line.number <= layout->skipped || line_kind_of(line, layout->delimiter) != LINE_CONTENT ||
        !has_chosen_numbers(layout, line, chosen)) {
        /* pandas heads unnamed columns with ",0,1,2". */
        line = layout->first;
        if (mask_is_allowed(in->options))
            return true;
        const line_shape first = shape_of(line, layout->delimiter);
        if (!shape_starts_empty(&first) || shape_starts_empty(&layout->last))
            return true;
    }
    SOURCE_FAIL(in, "line %zu, column 1: '%s' may be a header or the first row; give ", line.number,
                EXCERPT(line));
    fault_advise_skip(in, layout, line.number);
    io_advise(in->messages, " if it is a header, or ");
    fault_advise_skip(in, layout, line.number - 1);
    io_advise(in->messages, " if it is a row");
    return false;
}
