/* What a cell holds: a real or complex number, something in a number's place, or a word. */
#ifndef HANKEL_IO_TEXT_VALUE_H
#define HANKEL_IO_TEXT_VALUE_H

#include "io/decimal.h"
#include "io/text/lines.h"

typedef struct text_value {
    double real;
    double imaginary;
    bool is_complex;
    unsigned marks; /* MARK_POINT, MARK_COMMA or both */
} text_value;

/* Reads 1.5, 2j, 1+2j, 1+2i, (1+2j) or (1,2) at `at`, and returns its end or NULL. With `comma`, a
 * comma may be a decimal mark. */
const char *value_scan(const char *at, bool comma, text_value *value);

/* Inside quotes, this mark before a name says that it is text, whatever it looks like. */
enum { TEXT_GUARD = '\'' };

typedef enum cell_kind {
    CELL_EMPTY,
    CELL_NUMBER,
    CELL_TOO_LARGE,  /* 1e999 */
    CELL_NOT_FINITE, /* nan, -inf */
    CELL_MISSING,    /* NA, #N/A */
    CELL_DAMAGED,    /* no number, but hardly a name: 1.2.3, 5-, (7) */
    CELL_WORD
} cell_kind;

/* `delimiter` is that of the cell's line. `value` is set for CELL_NUMBER. */
cell_kind cell_read(text_cell cell, char delimiter, text_value *value);

/* Whether a cell of this kind says that there is no value: it is empty, NaN or NA. */
bool cell_is_masked(text_cell cell, cell_kind kind);

/* Whether the cell starts like 1.5-2.5: columns of fixed width, with no blank left between them. */
bool cell_is_run_together(text_cell cell);

/* Whether the cell is like 1,234 or 12 345.6, with `separator` before a group of three digits. */
bool cell_may_group_thousands(text_cell cell, char separator);

#endif
