/* Messages on standard error. */
#include "cli/message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Enough for two long paths. */
enum { MESSAGE_SIZE = 10000 };

/* Of the passing line on show. There is one terminal; the lock of stderr guards this. */
static int passing_width;

/* The cursor is left at the start of the line. */
void message_passing(const char *text)
{
    flockfile(stderr);
    if (*text || passing_width > 0)
        fprintf(stderr, "%-*s\r", passing_width, text);
    passing_width = (int)strlen(text);
    funlockfile(stderr);
}

/* One call of fprintf, so that lines of several threads, or of shards with one log, do not mix. */
static void write_message(const char *ending, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    flockfile(stderr);
    message_passing("");
    fprintf(stderr, "hankel: %s%s", text, ending);
    funlockfile(stderr);
}

void message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_message("\n", format, arguments);
    va_end(arguments);
}

void message_usage(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_message("\nTry 'hankel --help' or 'hankel TASK --help'.\n", format, arguments);
    va_end(arguments);
}

exit_status message_io_failure(const io_messages *messages)
{
    if (messages->code != EPIPE) /* a reader that went away is told nothing */
        message("%s", messages->error);
    return STATUS_FAILED;
}

exit_status status_worst(exit_status a, exit_status b)
{
    if (a == STATUS_DONE || a == STATUS_BOUND_BROKEN)
        return b == STATUS_DONE ? a : b;
    return a;
}

void phrase_add(phrase *words, const char *format, ...)
{
    char *end = words->text + words->length;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end, sizeof words->text - words->length, format, arguments);
    va_end(arguments);
    words->length += strlen(end);
}

void phrase_part(phrase *words, const char *separator)
{
    if (words->length > 0)
        phrase_add(words, "%s", separator);
}
