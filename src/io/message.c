/* Formats errors and notes. */
#include "io/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "io/utf8.h"

/* A longer name loses its start, so that the cause fits. */
enum { LONGEST_NAME = IO_MESSAGE_SIZE / 2 };

__attribute__((format(printf, 3, 0))) static void compose(char *text, const char *name,
                                                          const char *format, va_list arguments)
{
    const size_t length = strlen(name);
    size_t cut = length > LONGEST_NAME ? length - LONGEST_NAME : 0;
    while (cut > 0 && utf8_continues(name[cut]))
        cut++;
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
    messages->code = 0;
    return false;
}

bool io_fail_system(io_messages *messages, const char *name, const char *action, int code)
{
    /* For the codes that the system gives, strerror's texts are constants that threads may share.
     */
    io_fail(messages, name, "cannot %s: %s", action, strerror(code));
    messages->code = code;
    return false;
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
    if (messages->note_count == IO_MOST_NOTES)
        return;
    va_list arguments;
    va_start(arguments, format);
    compose(messages->notes[messages->note_count++], name, format, arguments);
    va_end(arguments);
}

io_size_text io_size_text_of(double bytes)
{
    const double unit_ratio = 1024;
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    for (; bytes >= unit_ratio && unit + 1 < sizeof units / sizeof units[0]; unit++)
        bytes /= unit_ratio;
    io_size_text size;
    (void)snprintf(size.text, sizeof size.text, "%.4g %s", bytes, units[unit]);
    return size;
}

io_excerpt io_excerpt_of(const char *start, size_t length)
{
    io_excerpt excerpt = {{0}};
    const size_t longest = sizeof excerpt.text - UTF8_LONGEST - sizeof "...";
    size_t used = 0;
    while (used < length && used < longest) {
        const size_t step = utf8_printable_length(start + used, start + length);
        if (step == 0) {
            excerpt.text[used] = start[used] == '\t' ? ' ' : '?';
            used++;
        } else {
            memcpy(excerpt.text + used, start + used, step);
            used += step;
        }
    }
    if (used < length)
        memcpy(excerpt.text + used, "...", sizeof "...");
    return excerpt;
}
