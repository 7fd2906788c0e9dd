/* Finds the tables in a text that may hold several, or a footer. */
#ifndef HANKEL_IO_TEXT_PARTS_H
#define HANKEL_IO_TEXT_PARTS_H

#include "io/source.h"
#include "io/text/layout.h"
#include "io/text/passage.h"
#include "io/text/shape.h"

/* Rows with nothing between them but single blank lines. A line that may be a damaged row is one
 * of them, so that reading it fails. */
typedef struct text_part {
    text_line first;
    text_line last;
    size_t last_sound; /* the last line that is surely a row */
    size_t rows;
    size_t width;
    size_t promised;  /* the rows that the opening of a LAMMPS block gives; else 0 */
    bool after_words; /* a line with content stands between it and the table before */
    /* The last line of numbers above it that is none of its rows: 0 if there is none. */
    size_t floor;
} text_part;

/* Instruments' settings run to two lines of one width. */
enum { LIKELY_TABLE_ROWS = 3 };

typedef struct part_list {
    text_part *parts; /* use free() */
    size_t count;
    size_t capacity;
} part_list;

/* Lists the tables from `start` to `limit`. A line of numbers that stands alone is a setting, and
 * no table, unless it is as wide as the largest table or ends the text. */
bool parts_find(source *in, const read_options *options, text_line start, const char *limit,
                part_list *list);

/* ---- lammps.c: the blocks of LAMMPS's averaging fixes. Each has a line "timestep rows", perhaps
 * with more numbers, and then so many rows, which start with their numbers from 1. */

/* If the text from `start` is such blocks, the count of numbers in the line that opens each. Else
 * 0. */
size_t lammps_opening_width(const read_options *options, text_line start, const char *limit);

/* The rows that `line` promises; 0 if it cannot open a block. */
size_t lammps_promised_rows(text_line line);

/* Appends the --columns that leaves out the rows' numbers. `heading` is the comment that names
 * the `width` columns, or no line. */
void lammps_advise_columns(source *in, text_line heading, size_t width);

/* ---- cure.c: errors that only a view of the whole file can cure, by --block, --lines or --columns
 */

/* Appends ": 1 is lines 5-54 (50 rows of 4), 2 is ..." to the error. */
void cure_list_tables(source *in, const part_list *list);

/* The first of the tables that seems to be one array, some numbers to a line; or NULL. */
const text_part *cure_find_wrapped(const text_passage *whole, const part_list *list);

#define CURE_WRAPPED                                                                               \
    "lines %zu-%zu ascend as one wrapped array, which is no table; save such arrays as columns"

/* After a failure to read `tried` as one table. If that is for want of --block, says so instead. */
void cure_whole(source *in, const text_passage *tried, const part_list *list);

/* After a failure in `part`, or above it. `part` is {0} if no table was found. */
void cure_part(source *in, const text_passage *tried, const text_part *part);

/* A LAMMPS file needs --columns, and --block if it has several. `heading` names its columns. */
bool cure_check_lammps(source *in, const part_list *list, const text_part *part, text_line heading);

#endif
