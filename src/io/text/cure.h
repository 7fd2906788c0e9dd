/* Errors that only a view of the whole file can cure: by --block, --lines or --columns. */
#ifndef HANKEL_IO_TEXT_CURE_H
#define HANKEL_IO_TEXT_CURE_H

#include "io/text/parts.h"
#include "io/text/passage.h"

/* Appends ": 1 is lines 5-54 (50 rows of 4), 2 is ..." to the error. */
void cure_list_tables(source *in, const part_list *list);

/* After a failure to read `tried` as one table. If that is for want of --block, says so instead. */
void cure_whole(source *in, const text_passage *tried, const part_list *list);

/* After a failure in `part`, or above it. */
void cure_part(source *in, const text_passage *tried, const text_part *part);

/* A LAMMPS file needs --columns, and --block if it has several. `heading` names its columns. */
bool cure_check_lammps(source *in, const part_list *list, const text_part *part, text_line heading);

#endif
