/* Doubles to decimal text and back, exactly and whatever the locale. */
#ifndef HANKEL_IO_DECIMAL_H
#define HANKEL_IO_DECIMAL_H

#include <stdbool.h>
#include <stddef.h>

/* decimal_print gives at most 24 characters, but copies in blocks and may scribble this far. */
enum { DECIMAL_PRINT_BYTES = 48 };

/* Writes the shortest text that reads back as `value`, with no terminator; returns its end. */
char *decimal_print(char *text, double value);

/* Decimal marks, as bits. */
enum { MARK_POINT = 1, MARK_COMMA = 2 };

typedef struct decimal {
    double value;  /* correctly rounded; infinite if the number is too large */
    unsigned mark; /* the decimal mark that it had, or 0 */
} decimal;

/* Reads the number at `text` and returns its end, or NULL if there is none. A minus may be U+2212,
 * and an exponent Fortran's: 1.0D-03, 1.0-100. With `comma`, the mark may be a comma between two
 * digits. BYTES_PADDING bytes past the number's end must be readable. */
const char *decimal_scan(const char *text, bool comma, decimal *result);

/* The length of the sign at `text`: 0, 1, or 3 for U+2212. */
static inline size_t decimal_sign_length(const char *text)
{
    if (text[0] == '\xE2' && text[1] == '\x88' && text[2] == '\x92')
        return 3;
    return (size_t)(text[0] == '-') + (size_t)(text[0] == '+');
}

#endif
