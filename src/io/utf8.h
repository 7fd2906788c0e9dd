/* Characters in UTF-8. */
#ifndef HANKEL_IO_UTF8_H
#define HANKEL_IO_UTF8_H

#include <stdbool.h>
#include <stddef.h>

#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { UTF8_LONGEST = 4 }; /* bytes in one character */

static inline bool utf8_is_ascii(char byte)
{
    return (unsigned char)byte < 0x80;
}

/* Whether `byte` is 10xxxxxx, as each byte of a character is but the first. */
static inline bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The bytes in the character at `at`. 0 if it is malformed, is cut short by `end`, or is one of the
 * controls U+0080 to U+009F. */
size_t utf8_length(const char *at, const char *end);

/* The same for a character that may be shown: 0 for ASCII's controls too. */
size_t utf8_printable_length(const char *at, const char *end);

/* The bytes in the byte-order mark that `text` starts with, or 0. */
size_t utf8_mark_length(const char *text);

#endif
