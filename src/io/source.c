/* Brings a file or a pipe into memory, within a budget. Files are read, not mapped: a mapped file
 * that shrinks, or whose server goes away, kills the process. */
#include "io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/bytes.h"
#include "io/descriptor.h"
#include "io/platform.h"
#include "io/sizes.h"
#include "numeric/memory.h"

enum {
    FILE_PIECE_BYTES = 2 << 20,  /* a huge page, so that no two threads fault on one */
    SMALL_PIPE_BYTES = 1 << 18,  /* a pipe's first buffer, too small for a huge page */
    LARGE_PIPE_BYTES = 32 << 20, /* its second: only the part that is filled costs anything */
    PIPE_GROWTH_PART = 4,        /* later ones add a quarter, to waste little of an address limit */
    PIPE_PIECE_BYTES = 1 << 20   /* the largest pipe that Linux grants any user */
};

bool source_affords(source *in, double size)
{
    const double limit = (double)in->options->memory_limit;
    const double need = (double)in->held + size;
    return in->options->memory_limit == 0 || need <= limit ||
           SOURCE_FAIL(in, "reading it needs at least %s of memory, but only %s is available",
                       io_size_text_of(need).text, io_size_text_of(limit).text);
}

static void fail_allocation(source *in, double size)
{
    SOURCE_FAIL(in, "out of memory: reading it needs at least %s",
                io_size_text_of((double)in->held + size).text);
}

void *source_allocate(source *in, size_t count, size_t item_size)
{
    const double size = (double)count * (double)item_size;
    if (!source_affords(in, size))
        return NULL;
    void *array = memory_array(size_max(count, 1), item_size);
    if (array)
        in->held += count * item_size;
    else
        fail_allocation(in, size);
    return array;
}

void source_release(source *in, void *array, size_t size)
{
    if (array)
        in->held -= size_min(size, in->held);
    free(array);
}

bool source_allows_shape(source *in, size_t rows, size_t columns)
{
    if (rows > IO_MAX_ROWS)
        return SOURCE_FAIL(in, "%zu rows are more than the limit of %zu", rows, IO_MAX_ROWS);
    if (columns > IO_MAX_COLUMNS)
        return SOURCE_FAIL(in, "%zu columns are more than the limit of %zu", columns,
                           IO_MAX_COLUMNS);
    return true;
}

bool source_take(source *in, char *bytes, size_t size, size_t *taken)
{
    *taken = size_min(size, in->ahead_size);
    if (*taken > 0) {
        memcpy(bytes, in->ahead, *taken);
        in->ahead += *taken;
        in->ahead_size -= *taken;
    }
    if (*taken == size || in->descriptor < 0)
        return true;
    size_t more = 0;
    const int code = descriptor_read(in->descriptor, bytes + *taken, size - *taken, -1, &more);
    *taken += more;
    if (*taken < size)
        in->descriptor = -1; /* a terminal would wait for a second end of file */
    return code == 0 || io_fail_system(in->messages, in->name, "read", code);
}

bool source_start(source *in, int descriptor)
{
    in->descriptor = descriptor;
    size_t taken = 0;
    const bool ok = source_take(in, in->head, sizeof in->head, &taken);
    in->ahead = in->head;
    in->ahead_size = taken;
    return ok;
}

bool source_size(const source *in, size_t *size)
{
    *size = in->ahead_size;
    if (in->descriptor < 0)
        return true;
    struct stat status;
    if (fstat(in->descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    const off_t position = lseek(in->descriptor, 0, SEEK_CUR);
    if (position < 0 || position > status.st_size) /* /proc gives every file the size 0 */
        return false;
    *size += (size_t)(status.st_size - position);
    return true;
}

/* Byte i of `bytes` comes from `origin` + i in the file, for i from `first` up to `size`. */
typedef struct file_job {
    int descriptor;
    off_t origin;
    char *bytes;
    size_t first, size;
    atomic_size_t *total; /* bytes that have come */
    atomic_int *code;     /* the errno of a piece that failed */
} file_job;

static void read_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const file_job *job = context;
    const size_t start = size_max(piece * FILE_PIECE_BYTES, job->first);
    const size_t end = size_min((piece + 1) * FILE_PIECE_BYTES, job->size);
    size_t taken = 0;
    const int code = descriptor_read(job->descriptor, job->bytes + start, end - start,
                                     job->origin + (off_t)start, &taken);
    if (code != 0)
        *job->code = code;
    *job->total += taken;
}

/* Reads exactly the `size` bytes that are left of a regular file. */
static bool take_file(source *in, char *bytes, size_t size)
{
    size_t first = 0;
    if (!source_take(in, bytes, in->ahead_size, &first))
        return false;
    if (first == size)
        return true;
    const off_t origin = lseek(in->descriptor, 0, SEEK_CUR) - (off_t)first;
    atomic_int code = 0;
    atomic_size_t total = first;
    const file_job job = {in->descriptor, origin, bytes, first, size, &total, &code};
    parallel_for(size_blocks(size, FILE_PIECE_BYTES),
                 io_threads_for(size, IO_LEAST_BYTES_COPIED, in->options->threads), read_piece,
                 &job);
    if (code != 0)
        return io_fail_system(in->messages, in->name, "read", code);
    if (total != size || lseek(in->descriptor, 0, SEEK_END) != origin + (off_t)size)
        return SOURCE_FAIL(in, "the file changed while it was being read");
    return true;
}

/* A large pipe wakes its writer less often. */
static void widen_pipe(int descriptor)
{
#ifdef PLATFORM_HAS_PIPE_SIZE
    (void)fcntl(descriptor, F_SETPIPE_SZ, PIPE_PIECE_BYTES);
#else
    (void)descriptor;
#endif
}

/* Enlarges the buffer for a pipe; `*capacity` excludes the padding. */
static bool grow(source *in, source_bytes *bytes, size_t *capacity)
{
    if (!source_affords(in,
                        (double)*capacity + (*capacity > 0 ? PIPE_PIECE_BYTES : SOURCE_HEAD_BYTES)))
        return false;
    size_t wanted = *capacity == 0
                        ? SMALL_PIPE_BYTES
                        : size_max(LARGE_PIPE_BYTES, *capacity + *capacity / PIPE_GROWTH_PART);
    if (in->options->memory_limit > 0)
        wanted = size_min(wanted, in->options->memory_limit - in->held);
    char *larger;
    if (*capacity > SMALL_PIPE_BYTES) {
        larger = realloc(bytes->data, wanted + BYTES_PADDING); /* moves pages, copies nothing */
    } else {
        larger = memory_array(wanted + BYTES_PADDING, 1);
        if (larger && bytes->data) {
            memcpy(larger, bytes->data, bytes->size);
            free(bytes->data);
            widen_pipe(in->descriptor);
        }
    }
    if (!larger) {
        fail_allocation(in, (double)wanted);
        return false;
    }
    bytes->data = larger;
    *capacity = wanted;
    return true;
}

static bool take_pipe(source *in, bool has_lines, source_bytes *bytes)
{
    size_t capacity = 0;
    size_t unbroken = 0; /* bytes in the latest pieces that had no line end */
    do {
        if (bytes->size == capacity && !grow(in, bytes, &capacity))
            return false;
        char *piece = bytes->data + bytes->size;
        size_t taken = 0;
        if (!source_take(in, piece, size_min(capacity - bytes->size, PIPE_PIECE_BYTES), &taken))
            return false;
        bytes->size += taken;
        const bool broken = !has_lines || memchr(piece, '\n', taken) || memchr(piece, '\r', taken);
        unbroken = broken ? 0 : unbroken + taken;
        if (unbroken > IO_MAX_LINE_BYTES)
            return SOURCE_FAIL(in, "a line is longer than the limit of %s",
                               io_size_text_of((double)IO_MAX_LINE_BYTES).text);
    } while (in->descriptor >= 0);

    char *fitted = realloc(bytes->data, bytes->size + BYTES_PADDING);
    if (fitted)
        bytes->data = fitted;
    in->held += bytes->size;
    return true;
}

bool source_take_all(source *in, bool has_lines, source_bytes *result)
{
    *result = (source_bytes){0};
    bool ok;
    size_t size = 0;
    if (source_size(in, &size)) {
        *result = (source_bytes){source_allocate(in, size + BYTES_PADDING, 1), size};
        ok = result->data && take_file(in, result->data, size);
    } else {
        ok = take_pipe(in, has_lines, result);
    }
    if (!ok) {
        free(result->data);
        *result = (source_bytes){0};
        return false;
    }
    memset(result->data + result->size, 0, BYTES_PADDING);
    return true;
}

void source_cure(source *in, const char *cure)
{
    io_advise(in->messages, "; %s", cure);
    in->fault_line = in->fault_skip = 0;
}

void mask_advise(source *in)
{
    if (in->options->has_coordinate && !in->options->drop_nan)
        source_cure(in, "to leave out such rows, give --drop-nan");
}
