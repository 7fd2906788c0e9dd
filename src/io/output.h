/* An output file that appears whole or not at all. Any number may be open at once, each used by
 * one thread at a time.
 *
 * Bytes go to a file with no name or, where the file system has none such, to a hidden one beside
 * the target. If SIGKILL leaves that behind, the next output to the same path removes it. A
 * symbolic link is followed, and a file that is replaced keeps its permissions. Standard output,
 * /dev/stdout, /dev/fd/N, devices and FIFOs are written directly. */
#ifndef HANKEL_IO_OUTPUT_H
#define HANKEL_IO_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

#include "io/message.h"

typedef struct output output;

/* Call once, before any thread starts. SIGINT, SIGTERM, SIGHUP and their like, unless ignored,
 * then remove every temporary file before they end the process; SIGPIPE does so quietly; and a
 * file-size limit is an error of output_write instead of a signal. */
void output_handle_signals(void);

/* `path` NULL or "-" is standard output. Returns NULL on failure. Opening early costs nothing,
 * and finds a missing folder before the work is done; a FIFO waits here for its reader. */
output *output_open(const char *path, io_messages *messages);

/* Not buffered. */
bool output_write(output *out, const void *bytes, size_t size, io_messages *messages);

/* What messages call it: its path, or "standard output". */
const char *output_name(const output *out);

/* Frees `out` and leaves the target as it was. NULL is allowed. */
void output_discard(output *out);

/* Puts the file in its place if it `is_whole`, and returns whether it is there. Either way it then
 * discards `out`. */
bool output_finish(output *out, bool is_whole, io_messages *messages);

#endif
