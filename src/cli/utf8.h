/* Tells UTF-8 from other bytes, in names that go into JSON or onto a plot. */
#ifndef HANKEL_CLI_UTF8_H
#define HANKEL_CLI_UTF8_H

#include <stddef.h>

/* The bytes in the character that starts `text`; 0 if no well-formed one does (RFC 3629). */
static inline size_t utf8_length(const char *text)
{
    static const unsigned least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8)
        return 0;
    const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const int is_surrogate = code >= 0xd800 && code < 0xe000;
    return code < least_code[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

#endif
