/* Exit statuses, and messages on standard error. Any thread may call these. */
#ifndef HANKEL_CLI_MESSAGE_H
#define HANKEL_CLI_MESSAGE_H

#include "io/message.h"

#include <stddef.h>

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1, /* bad input, failed I/O, or too little memory */
    STATUS_USAGE = 2,
    STATUS_BOUND_BROKEN = 3
} exit_status;

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Each writes "hankel: " and a line. */
void message(const char *format, ...) PRINTF_LIKE(1);
void message_usage(const char *format, ...) PRINTF_LIKE(1);

/* The same, as expressions whose value is the status that goes with them. */
#define FAILURE(...) (message(__VA_ARGS__), STATUS_FAILED)
#define USAGE_ERROR(...) (message_usage(__VA_ARGS__), STATUS_USAGE)

/* Reports a failure to read or write, and returns STATUS_FAILED. */
exit_status message_io_failure(const io_messages *messages);

/* Shows a line that the next one, or any message, replaces; "" erases it. Only for a terminal. */
void message_passing(const char *text);

/* The status of a run with both outcomes: a missing result outweighs a doubtful one. */
exit_status status_worst(exit_status a, exit_status b);

/* Part of a message, built piece by piece. Start from {0}. What does not fit is dropped. */
typedef struct {
    char text[IO_MESSAGE_SIZE];
    size_t length;
} phrase;

void phrase_add(phrase *words, const char *format, ...) PRINTF_LIKE(2);

/* Adds `separator` unless the phrase is empty. */
void phrase_part(phrase *words, const char *separator);

#endif
