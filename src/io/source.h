/* The input that a reader works on: bytes from a file, a pipe or memory, with the options, the
 * memory budget and the place for messages. */
#ifndef HANKEL_IO_SOURCE_H
#define HANKEL_IO_SOURCE_H

#include "io/message.h"
#include "io/read_options.h"

#include <string.h>

/* Enough to recognise a format or an encoding. */
enum { SOURCE_HEAD_BYTES = 4096 };

typedef struct source {
    const char *name;
    const read_options *options;
    io_messages *messages;

    const char *ahead; /* bytes read but not yet taken: at first the file's head */
    size_t ahead_size;
    int descriptor;    /* where more may follow; -1 once nothing does */
    size_t held;       /* bytes charged to the budget */
    size_t fault_line; /* of an error among a text table's rows that has no cure yet; else 0 */
    size_t fault_skip; /* the --skip-lines that may cure that error; else 0 */
    char head[SOURCE_HEAD_BYTES];
} source;

/* Bytes in memory, followed by BYTES_PADDING zeros. Release `data` with free(). */
typedef struct source_bytes {
    char *data;
    size_t size;
} source_bytes;

/* Sets the error, which starts with the source's name, and is false. */
#define SOURCE_FAIL(in, ...) io_fail((in)->messages, (in)->name, __VA_ARGS__)

/* Starts on `descriptor`, which stays the caller's, and fills `ahead`. */
bool source_start(source *in, int descriptor);

static inline bool source_starts_with(const source *in, const char *bytes, size_t size)
{
    return in->ahead_size >= size && memcmp(in->ahead, bytes, size) == 0;
}

/* Takes `size` bytes, or as many as there are. */
bool source_take(source *in, char *bytes, size_t size, size_t *taken);

/* Whether the number of bytes left is known, as it is not in a long pipe. */
bool source_size(const source *in, size_t *size);

/* Takes everything left. With `has_lines`, a pipe is stopped at a line that is too long. */
bool source_take_all(source *in, bool has_lines, source_bytes *result);

/* Whether `size` more bytes fit the budget; if not, the error gives both figures. */
bool source_affords(source *in, double size);

/* An array that is charged to the budget; NULL, with the error set, if it does not fit. */
void *source_allocate(source *in, size_t count, size_t item_size);

/* Frees `size` bytes from source_allocate or source_take_all. */
void source_release(source *in, void *array, size_t size);

/* Whether a table of this shape is within the limits; sets the error if not. */
bool source_allows_shape(source *in, size_t rows, size_t columns);

/* --drop-nan leaves out the rows that a NaN or an empty cell masks. Whether the readers are to
 * store a masked value as NaN, and not refuse it. */
static inline bool mask_is_allowed(const read_options *options)
{
    return options->drop_nan && options->has_coordinate;
}

/* Ends the error with the one thing that cures it. */
void source_cure(source *in, const char *cure);

/* Ends the error about a masked value with its cure, if the task has one. */
void mask_advise(source *in);

#endif
