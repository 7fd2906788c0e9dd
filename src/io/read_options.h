/* What the user may say about how a table is to be read. */
#ifndef HANKEL_IO_READ_OPTIONS_H
#define HANKEL_IO_READ_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "io/format.h"

/* --block last. */
#define READ_LAST_BLOCK SIZE_MAX

/* {0} is the default of each. An option that the format has no use for is ignored. */
typedef struct read_options {
    io_format format;    /* --from */
    size_t vectors;      /* --vectors: columns of a raw file. 0 is 1 */
    const char *columns; /* --columns, as typed: "2", "1,3-5", "q,I". NULL: all */
    const char *sigma;   /* --sigma, a list like --columns: see table.sigma_columns. NULL: none */
    size_t block;        /* --block, from 1, or READ_LAST_BLOCK. It counts within --lines */
    size_t first_line;   /* --lines A-B. Like --skip-lines, they count from the file's top. */
    size_t last_line;    /* 0: to the end */
    bool has_coordinate; /* rows start with one, so an index is left out, and rows may be dropped */
    bool drop_nan;       /* --drop-nan. It needs has_coordinate */
    bool skip_given;     /* --skip-lines was given, perhaps as 0, ... */
    size_t skip_lines;   /* ... and this is its value */
    char delimiter;      /* --delimiter, from read_delimiter. ' ' is any run of blanks */
    bool decimal_comma;  /* --decimal-comma */
    bool row_is_vector;  /* a text or npy file of one row becomes one column */
    bool needs_all_rows; /* a row's place is its meaning, so an empty one cannot be passed over */
    int threads;         /* the most that a large table may use. 0 is 1 */
    size_t memory_limit; /* bytes that reading may hold at once. 0: no limit */
} read_options;

/* The character that --delimiter `word` means: one punctuation mark or blank that is no part of a
 * number, or "tab", "\t", "space", "comma", "semicolon". 0 for anything else. */
char read_delimiter(const char *word);

/* Set `block` from "2" or "last", and the lines from "5-20", "5-" or "5". They return NULL, or what
 * is wrong with `word`. */
const char *read_block(const char *word, read_options *options);
const char *read_lines(const char *word, read_options *options);

#endif
