/* Doubles to decimal text and back, exactly and whatever the locale. */
#ifndef HANKEL_IO_DECIMAL_H
#define HANKEL_IO_DECIMAL_H

#include <stddef.h>

/* decimal_print gives at most 24 characters, but copies in blocks and may scribble this far. */
enum { DECIMAL_PRINT_ROOM = 48 };

/* Writes the shortest text that reads back as `value`, with no terminator; returns its end. */
char *decimal_print(char *text, double value);

#endif
