/* The blocks of LAMMPS's averaging fixes. Each has a line "timestep rows", perhaps with more
 * numbers, and then so many rows, which start with their numbers from 1. */
#ifndef HANKEL_IO_TEXT_LAMMPS_H
#define HANKEL_IO_TEXT_LAMMPS_H

#include "io/source.h"
#include "io/text/shape.h"

/* If the text from `start` is such blocks, the count of numbers in the line that opens each. Else
 * 0. */
size_t lammps_opening_width(const read_options *options, text_line start, const char *limit);

/* The rows that `line` promises; 0 if it cannot open a block. */
size_t lammps_promised_rows(text_line line);

/* Appends the --columns that leaves out the rows' numbers. `heading` is the comment that names
 * the `width` columns, or no line. */
void lammps_advise_columns(source *in, text_line heading, size_t width);

#endif
