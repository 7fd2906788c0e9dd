/* Messages on standard error. */
#include "cli/message.h"

#include <stdarg.h>
#include <stdio.h>

/* Room for two long paths. */
enum { MESSAGE_SIZE = 10000 };

/* One call of fprintf, so that lines of several threads, or of shards with one log, do not mix. */
static void write_message(const char *ending, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    fprintf(stderr, "hankel: %s%s", text, ending);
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

exit_status status_worst(exit_status a, exit_status b)
{
    if (a == STATUS_DONE || a == STATUS_BOUND_BROKEN)
        return b == STATUS_DONE ? a : b;
    return a;
}
