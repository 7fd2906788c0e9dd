/* The shape of a line: how many cells it has, and which of them are numbers. */
#ifndef HANKEL_IO_TEXT_SHAPE_H
#define HANKEL_IO_TEXT_SHAPE_H

#include <limits.h>

#include "io/read_options.h"
#include "io/text/lines.h"

/* These many cells tell a row from a preamble and one delimiter from another, so a long line is
 * not parsed twice. Lines that reach it have the same shape. */
enum { SHAPE_CELLS = 4096 };

/* NaN and missing values count as numbers: they are faults in a row, never a header. */
typedef struct line_shape {
    char delimiter;
    size_t cells;
    size_t count; /* cells up to the last that is not empty */
    size_t numbers;
    size_t words; /* damaged numbers too */
    size_t damaged;
    size_t leading;     /* numbers before the first word */
    uint64_t word_mask; /* see shape_bit */
    uint64_t empty_mask;
    double opening[2], final; /* the real parts of its first two numbers, and of its last */
    bool starts_as_row;       /* the first cell is a number, if only a damaged one */
    bool has_key;             /* "T:", "N =", "@" or a Fortran format: a setting and not a row */
    bool has_thousands;       /* a cell such as "12 345.6" */
    bool run_together;        /* a cell such as "1.5-2.5" */
} line_shape;

/* The bit of a column, from 0, in the masks. Columns past their width have none. */
static inline uint64_t shape_bit(size_t column)
{
    return column < CHAR_BIT * sizeof(uint64_t) ? UINT64_C(1) << column : 0;
}

static inline bool shape_starts_empty(const line_shape *shape)
{
    return (shape->empty_mask & shape_bit(0)) != 0;
}

static inline bool shape_is_numbers(const line_shape *shape)
{
    return shape->words == 0;
}

line_shape shape_of(text_line line, char delimiter);

/* Whether the line is a row of `width` numbers, but for a spreadsheet's errors in place of some:
 * "#NV;2.1". Anywhere but among such rows, its # starts a comment. */
bool shape_has_errors(text_line line, char delimiter, size_t width);

/* Under the delimiter that the options give, or else the one that suits this line best. */
line_shape shape_guess(text_line line, const read_options *options);

/* Whether two lines could be rows of one table. */
bool shapes_agree(const line_shape *a, const line_shape *b);

#endif
