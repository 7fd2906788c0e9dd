/* Measures a line under a delimiter, and guesses the delimiter of one line. */
#include "io/text/shape.h"

#include <math.h>

#include "io/text/value.h"
#include "numeric/memory.h"

/* A delimiter shows this early in a line or not at all, which spares passes over a long one. */
enum { SEARCHED_BYTES = 1 << 16 };

/* What stands for a value that is absent or did not fit: -, ?, *****. */
static bool is_filler(text_cell cell)
{
    return strspn(cell.start, "-?*") >= (size_t)(cell.end - cell.start);
}

/* (F12.5,2E16.6), with which old instruments say how their rows are written. */
static bool is_fortran_format(text_cell cell)
{
    const char *at = cell.start + 1 + strspn(cell.start + 1, "0123456789");
    return *cell.start == '(' && at + 1 < cell.end && is_one_of(*at, "FEGDIXPfegdixp") &&
           cell.end[-1] == ')';
}

static void add_cell(line_shape *shape, text_cell cell)
{
    text_value value;
    const cell_kind kind = cell_read(cell, shape->delimiter, &value);
    const uint64_t bit = shape_bit(shape->cells);
    if (shape->cells++ == 0)
        shape->starts_as_row = kind != CELL_WORD;
    if (kind == CELL_EMPTY) {
        shape->empty_mask |= bit;
        return;
    }
    shape->count = shape->cells;
    if (kind == CELL_WORD || kind == CELL_DAMAGED) {
        shape->has_key |= shape->numbers == 0 && is_one_of(cell.end[-1], ":=");
        shape->has_key |= is_fortran_format(cell) || (bit == shape_bit(0) && *cell.start == '@');
        shape->has_thousands |= cell_may_group_thousands(cell, ' ');
        shape->run_together |= cell_is_run_together(cell);
        shape->damaged += kind == CELL_DAMAGED;
        shape->word_mask |= bit;
        shape->words++;
    } else {
        shape->leading += shape->words == 0;
        shape->final = kind == CELL_NUMBER ? value.real : NAN;
        if (shape->numbers < 2)
            shape->opening[shape->numbers] = shape->final;
        shape->numbers++;
    }
}

static line_shape measure(cell_reader reader)
{
    line_shape shape = {.delimiter = reader.delimiter};
    bool starts_with_filler = false;
    for (text_cell cell; shape.cells < SHAPE_CELLS && cell_next(&reader, &cell);) {
        starts_with_filler |= shape.cells == 0 && is_filler(cell);
        add_cell(&shape, cell);
    }
    shape.starts_as_row |= starts_with_filler && shape.numbers > 0;
    return shape;
}

line_shape shape_of(text_line line, char delimiter)
{
    return measure(cells_of(line, delimiter));
}

bool shape_has_errors(text_line line, char delimiter, size_t width)
{
    const char *mark = memchr(line.start, '#', (size_t)(line.end - line.start));
    /* Alone or between blanks, ### is a rule or a heading. */
    if (!mark || (mark[1] == '#' && (width == 1 || delimiter == BLANKS)))
        return false;
    const line_shape shape = measure((cell_reader){line.start, line.end, delimiter, true});
    return shape_is_numbers(&shape) && shape.numbers == size_min(width, SHAPE_CELLS);
}

/* The first delimiter that leaves only numbers or, failing that, any number. Semicolons and tabs
 * are tried before commas, and blanks last, because "1,5;2,5" and "1 + 2i,3" hold the later ones
 * inside their cells. With --decimal-comma, commas delimit only cells
 * in quotes. */
line_shape shape_guess(text_line line, const read_options *options)
{
    if (options->delimiter)
        return shape_of(line, options->delimiter);
    line_shape with_words = {0};
    const size_t length = size_min((size_t)(line.end - line.start), SEARCHED_BYTES);
    const bool commas = !options->decimal_comma || memmem(line.start, length, "\",", 2) ||
                        memmem(line.start, length, ",\"", 2);
    for (const char *mark = commas ? ";\t," : ";\t"; *mark; mark++) {
        if (!memchr(line.start, *mark, length))
            continue;
        const line_shape shape = shape_of(line, *mark);
        /* A tab that only indents the line, or ends it, separates nothing. */
        if ((*mark == '\t' ? shape.count - shape_starts_empty(&shape) : shape.cells) < 2)
            continue;
        if (shape_is_numbers(&shape) || shape.has_thousands)
            return shape;
        if (with_words.numbers == 0)
            with_words = shape;
    }
    const line_shape blanks = shape_of(line, BLANKS);
    return shape_is_numbers(&blanks) || with_words.numbers == 0 ? blanks : with_words;
}

/* Separators at the end, and tabs that align, make empty cells that mean nothing. */
bool shapes_agree(const line_shape *a, const line_shape *b)
{
    return a->count == b->count || a->cells == b->cells ||
           a->numbers + a->words == b->numbers + b->words;
}
