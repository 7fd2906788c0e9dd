/* Character encodings. Numbers and separators are the same bytes in UTF-8 and in the legacy code
 * pages, so only UTF-16 and UTF-32 files are converted whole. */
#ifndef HANKEL_IO_TEXT_ENCODING_H
#define HANKEL_IO_TEXT_ENCODING_H

#include "io/source.h"

/* The most bytes of UTF-8 that one byte of a code page, or one unit of UTF-16, becomes. */
enum { ENCODING_GROWTH = 3 };

/* Takes the whole input, converted if it was UTF-16 or UTF-32. Refuses what its first bytes show
 * not to be text. */
bool encoding_take_text(source *in, source_bytes *text);

/* Copies a header's name as UTF-8; one that is not is taken for Windows-1252. Returns the end. */
char *encoding_copy_name(char *to, const char *start, const char *end);

/* Says that `line` holds a byte that text does not. Returns false. */
bool encoding_fail_binary(source *in, size_t line, char byte);

#endif
