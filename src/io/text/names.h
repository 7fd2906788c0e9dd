/* Splits a line above a table into one name for each column. */
#ifndef HANKEL_IO_TEXT_NAMES_H
#define HANKEL_IO_TEXT_NAMES_H

#include "io/source.h"
#include "io/text/layout.h"

/* Which words make one name. */
typedef enum name_style {
    NAMES_PLAIN,    /* each cell */
    NAMES_UNITS,    /* with the brackets after it: q (1/A) */
    NAMES_SPACED,   /* up to two blanks or a tab: wave number   power */
    NAMES_NUMBERED, /* up to the next number: 1:k (h/Mpc) 2:P (Mpc/h)^3 */
} name_style;

typedef struct name_line {
    text_line line; /* from the first name on */
    char delimiter;
    name_style style;
    bool lacks_first; /* the first column is an index, and has no name */
} name_line;

/* Finds a way to read `line` as the names of all columns. */
bool names_split(const text_layout *layout, text_line line, name_line *names);

/* The same as R heads a table: the rows start with their numbers, which have no name. */
bool names_split_after_index(const text_layout *layout, text_line line, name_line *names);

/* Pointers and their UTF-8 strings in one block. Use free(). */
char **names_copy(source *in, name_line names, size_t width);

#endif
