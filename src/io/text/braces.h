/* Mathematica's lists: {0, 1} on each line, or {{0, 1}, {1, 0.5}} however it is wrapped. */
#ifndef HANKEL_IO_TEXT_BRACES_H
#define HANKEL_IO_TEXT_BRACES_H

#include "io/source.h"
#include "io/text/lines.h"

/* If the text from `start` to `limit` ends with such lists, rewrites them in place as rows between
 * commas, and sets `*delimiter`. A row that has a line of its own stays on it. */
bool braces_unwrap(source *in, text_line *start, const char *limit, char *delimiter);

#endif
