/* Reads text and csv as people save them; docs/formats.md has the rules.
 *
 * encoding.c makes the bytes UTF-8. text.c picks the lines of one table, from those that parts.c
 * and lammps.c find, and passage.c reads them:
 *
 * By the shapes of the lines (shape.c), preamble.c finds where the table starts and dialect.c how
 * it is written: together, its layout. header.c finds the columns' names. rows.c then reads every
 * line from there on, strictly and in chunks (chunk.c), and fault.c explains the first that is
 * wrong. Beneath them all, lines.c splits lines into cells, and value.c reads a cell. */
#ifndef HANKEL_IO_TEXT_TEXT_H
#define HANKEL_IO_TEXT_TEXT_H

#include "io/source.h"
#include "io/table.h"

bool text_read(source *in, table *result);

#endif
