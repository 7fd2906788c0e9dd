/* Decodes UTF-8 as RFC 3629 defines it. */
#include "io/utf8.h"

#include <string.h>

enum {
    /* The first byte of a character of two, three and four bytes is at least these. */
    LEAD_OF_TWO = 0xC2,
    LEAD_OF_THREE = 0xE0,
    LEAD_OF_FOUR = 0xF0,
    LAST_LEAD = 0xF4,
    FIRST_SURROGATE = 0xD800, /* UTF-16's halves are no characters */
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE = 0x10FFFF,
    ASCII_DELETE = 0x7F
};

size_t utf8_length(const char *at, const char *end)
{
    if (utf8_is_ascii(*at))
        return 1;
    const unsigned char lead = (unsigned char)*at;
    const size_t length = 2 + (size_t)(lead >= LEAD_OF_THREE) + (size_t)(lead >= LEAD_OF_FOUR);
    if (lead < LEAD_OF_TWO || lead > LAST_LEAD || length > (size_t)(end - at))
        return 0;
    /* The first byte holds 7 - length bits of the code, and each other one 6. */
    unsigned long code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_continues(at[i]))
            return 0;
        code = code << 6 | ((unsigned char)at[i] & 0x3FU);
    }
    /* A lower code has a shorter form, or is a control. */
    static const unsigned long least[UTF8_LONGEST + 1] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};
    const bool surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    return code >= least[length] && code <= LAST_CODE && !surrogate ? length : 0;
}

size_t utf8_printable_length(const char *at, const char *end)
{
    return (unsigned char)*at < ' ' || *at == ASCII_DELETE ? 0 : utf8_length(at, end);
}

size_t utf8_mark_length(const char *text)
{
    const size_t length = strlen(UTF8_BYTE_ORDER_MARK);
    return strncmp(text, UTF8_BYTE_ORDER_MARK, length) == 0 ? length : 0;
}
