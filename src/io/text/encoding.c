/* Recognises an encoding by its byte-order mark or its zeros, and converts it with iconv. */
#include "io/text/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

#include "io/bytes.h"
#include "io/foreign.h"
#include "io/text/lines.h"
#include "io/utf8.h"
#include "numeric/memory.h"

/* By the byte-order mark. UTF-32LE's begins with UTF-16LE's. */
static const char *marked_encoding(const source *in)
{
    if (source_starts_with(in, "\xFF\xFE", 2))
        return source_starts_with(in, "\xFF\xFE\0\0", 4) ? "UTF-32LE" : "UTF-16LE";
    if (source_starts_with(in, "\xFE\xFF", 2))
        return "UTF-16BE";
    return source_starts_with(in, "\0\0\xFE\xFF", 4) ? "UTF-32BE" : NULL;
}

/* Without a mark, UTF-16 shows as ASCII alternating with zeros. This share of its two-byte units
 * must be such: raw floats, even small whole ones, reach a half. */
#define LEAST_ASCII_SHARE 0.75

static const char *wide_encoding(const source *in)
{
    const char *marked = marked_encoding(in);
    if (marked)
        return marked;
    const size_t units = size_min(in->ahead_size, SOURCE_HEAD_BYTES) / 2;
    for (size_t low = 0; low < 2; low++) {
        size_t ascii = 0;
        for (const char *unit = in->ahead; unit < in->ahead + 2 * units; unit += 2)
            ascii += unit[1 - low] == 0 && unit[low] >= '\t' && unit[low] <= '~';
        if (units > 1 && (double)ascii >= LEAST_ASCII_SHARE * (double)units)
            return low == 0 ? "UTF-16LE" : "UTF-16BE";
    }
    return NULL;
}

bool encoding_fail_binary(source *in, size_t line, char byte)
{
    return SOURCE_FAIL(
        in,
        "line %zu: binary data (a byte 0x%02X), not text; for raw numbers give --from "
        "f64, f32 or c128",
        line, (unsigned char)byte);
}

/* The number of the line on which `end` stands. */
static size_t line_of(const char *start, const char *end)
{
    size_t line = 1;
    for (const char *at = start; at < end; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

/* Spares reading all of a large binary file, or of /dev/zero. */
static bool head_is_text(source *in)
{
    const char *zero = memchr(in->ahead, 0, size_min(in->ahead_size, SOURCE_HEAD_BYTES));
    const size_t line = zero ? line_of(in->ahead, zero) : 0;
    const bool binary = line > in->options->skip_lines && line >= in->options->first_line &&
                        (in->options->last_line == 0 || line <= in->options->last_line);
    const char *foreign = foreign_by_signature(in);
    if (!foreign && binary)
        foreign = foreign_binary(in);
    if (foreign)
        return SOURCE_FAIL(in, "not text but %s", foreign);
    return !binary || encoding_fail_binary(in, line, 0);
}

/* Returns 0 or an errno value; `*to` moves past what was converted. */
static int convert(const char *encoding, const char *from, size_t size, char **to, size_t capacity)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ENOTSUP;
    char *input = (char *)from; /* iconv does not write to it */
    const int code = iconv(converter, &input, &size, to, &capacity) == (size_t)-1 ? errno : 0;
    (void)iconv_close(converter);
    return code;
}

static bool convert_whole(source *in, const char *encoding, source_bytes *text)
{
    const source_bytes wide = *text;
    const size_t capacity = wide.size / sizeof(uint16_t) * ENCODING_GROWTH;
    *text = (source_bytes){source_allocate(in, capacity + BYTES_PADDING, 1), 0};
    char *end = text->data;
    const int code = end ? convert(encoding, wide.data, wide.size, &end, capacity) : 0;
    source_release(in, wide.data, wide.size);
    if (!end)
        return false;
    text->size = (size_t)(end - text->data);
    memset(end, 0, BYTES_PADDING);
    if (code == 0)
        return true;
    if (code == ENOTSUP)
        SOURCE_FAIL(in, "this system's iconv cannot convert %s", encoding);
    else
        SOURCE_FAIL(in, "line %zu: %s %s text", line_of(text->data, end),
                    code == EINVAL ? "the file ends inside a character of" : "not valid", encoding);
    free(text->data);
    return false;
}

bool encoding_take_text(source *in, source_bytes *text)
{
    const char *encoding = wide_encoding(in);
    if (!encoding && !head_is_text(in))
        return false;
    return source_take_all(in, true, text) && (!encoding || convert_whole(in, encoding, text));
}

char *encoding_copy_name(char *to, const char *start, const char *end)
{
    const size_t size = (size_t)(end - start);
    const char *at = start;
    while (at < end && utf8_length(at, end) > 0)
        at += utf8_length(at, end);
    if (at == end) {
        memcpy(to, start, size);
        return to + size;
    }
    char *converted = to;
    if (convert("CP1252", start, size, &converted, size * ENCODING_GROWTH) == 0)
        return converted;
    for (at = start; at < end; at++)
        *to++ = (char)(utf8_is_ascii(*at) ? *at : '?');
    return to;
}
