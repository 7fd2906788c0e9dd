/* Reads text and csv as people save them; docs/formats.md has the rules.
 *
 * encoding makes the bytes UTF-8. layout finds where the table starts and how it is written, by
 * the shape of its lines, and header finds the columns' names. rows then reads every line from
 * there on, strictly, and fault explains the first that is wrong. */
#ifndef HANKEL_IO_TEXT_TEXT_H
#define HANKEL_IO_TEXT_TEXT_H

#include "io/source.h"

bool text_read(source *in, table *result);

#endif
