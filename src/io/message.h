/* What reading or writing has to tell the user. It is returned, not printed, because a batch
 * handles several files at once on different threads. */
#ifndef HANKEL_IO_MESSAGE_H
#define HANKEL_IO_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

/* Enough for a long path and a few sentences. */
enum { IO_MESSAGE_SIZE = 2048 };

/* Enough of a line to recognise it. */
enum { IO_EXCERPT_SIZE = 64 };

/* No file gives cause for this many notes. */
enum { IO_MOST_NOTES = 4 };

/* Start from {0}. Each text is one line, "FILE: ..." or "FILE: line L, column C: ...", with
 * neither the program's name nor a newline; it is empty when there is nothing to say. */
typedef struct io_messages {
    char error[IO_MESSAGE_SIZE]; /* why a function returned false */
    int code;                    /* its errno, or 0 */
    /* Doubts, each with the option that settles it: joined tables, an index that stayed, a raw file
     * that seems to be of another kind. What was left out is not here, but in table.account. */
    char notes[IO_MOST_NOTES][IO_MESSAGE_SIZE];
    size_t note_count;
} io_messages;

/* Sets the error to "name: " and the formatted text, with no code. Returns false, for
 * `return io_fail(...)`. */
bool io_fail(io_messages *messages, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Sets the error to "name: cannot <action>: <what errno `code` means>". Returns false. */
bool io_fail_system(io_messages *messages, const char *name, const char *action, int code);

/* Appends to the error. */
void io_advise(io_messages *messages, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Adds a note. */
void io_note(io_messages *messages, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A piece of a file made fit for a message: cut short, with control characters replaced. */
typedef struct io_excerpt {
    char text[IO_EXCERPT_SIZE];
} io_excerpt;

io_excerpt io_excerpt_of(const char *start, size_t length);

/* A number of bytes for a message: "1.5 GiB". */
typedef struct io_size_text {
    char text[sizeof "-1.234e+308 bytes"];
} io_size_text;

io_size_text io_size_text_of(double bytes);

/* The ending of a noun that follows `count`. */
static inline const char *io_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

#endif
