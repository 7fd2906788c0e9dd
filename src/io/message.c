/* Formats errors and notes. */
#include "io/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A longer name loses its start, so that the cause always fits. */
enum { LONGEST_NAME = IO_MESSAGE_SIZE / 2 };

__attribute__((format(printf, 3, 0))) static void compose(char *text, const char *name,
                                                          const char *format, va_list arguments)
{
    const size_t length = strlen(name);
    const size_t cut = length > LONGEST_NAME ? length - LONGEST_NAME : 0;
    const size_t used =
        (size_t)snprintf(text, IO_MESSAGE_SIZE, "%s%s: ", cut > 0 ? "..." : "", name + cut);
    (void)vsnprintf(text + used, IO_MESSAGE_SIZE - used, format, arguments);
}

bool io_fail(io_messages *messages, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(messages->error, name, format, arguments);
    va_end(arguments);
    return false;
}

bool io_fail_system(io_messages *messages, const char *name, const char *action, int code)
{
    char buffer[128];
    return io_fail(messages, name, "cannot %s: %s", action,
                   strerror_r(code, buffer, sizeof buffer));
}

void io_advise(io_messages *messages, const char *format, ...)
{
    const size_t used = strlen(messages->error);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(messages->error + used, IO_MESSAGE_SIZE - used, format, arguments);
    va_end(arguments);
}

void io_note(io_messages *messages, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    compose(messages->note, name, format, arguments);
    va_end(arguments);
}

size_t io_character_length(const char *at, const char *end)
{
    const unsigned char lead = (unsigned char)*at;
    if (lead < 0x80)
        return 1;
    const size_t length = 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || length > (size_t)(end - at))
        return 0;
    unsigned long code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)at[i] & 0x3FU);
    }
    static const unsigned long least[] = {0xA0, 0x800, 0x10000}; /* U+0080-9F are controls */
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least[length - 2] && code <= 0x10FFFF && !surrogate ? length : 0;
}

io_excerpt io_excerpt_of(const char *start, size_t length)
{
    io_excerpt excerpt = {{0}};
    const size_t longest = sizeof excerpt.text - 8; /* leaves a character and the dots */
    size_t used = 0;
    while (used < length && used < longest) {
        const size_t step = io_character_length(start + used, start + length);
        if (step == 0 || (unsigned char)start[used] < ' ' || start[used] == '\x7F') {
            excerpt.text[used] = start[used] == '\t' ? ' ' : '?';
            used++;
        } else {
            memcpy(excerpt.text + used, start + used, step);
            used += step;
        }
    }
    if (used < length)
        memcpy(excerpt.text + used, "...", 4);
    return excerpt;
}
