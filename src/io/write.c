/* Writes a table as text, csv, npy or raw numbers. */
#include "io/write.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "io/array.h"
#include "io/bytes.h"
#include "io/decimal.h"
#include "io/sizes.h"
#include "numeric/memory.h"

enum {
    TEXT_BLOCK_CELLS = 1 << 14, /* about 330 KB of text, which stays in cache until it is written */
    LONGEST_CELL_BYTES = 52,    /* two parts of 24, a sign, a j and a separator */
    BINARY_BLOCK_BYTES = 1 << 16 /* large enough to hide the system call, and fits any stack */
};

static size_t view_width(const table_view *view)
{
    return view->columns + (view->coordinate != NULL);
}

/* In csv a whole number gets ".0", since "1,5" on every line would not read back. */
static inline char *print_real(char *text, double value, char separator)
{
    char *end = decimal_print(text, value);
    if (separator == ',' && value == trunc(value) && !memchr(text, 'e', (size_t)(end - text))) {
        *end++ = '.';
        *end++ = '0';
    }
    return end;
}

static char *print_complex(char *text, const double *value)
{
    text = decimal_print(text, value[0]);
    *text = '+';
    text = decimal_print(text + !signbit(value[1]), value[1]);
    *text = 'j';
    return text + 1;
}

/* Prints `count` cells from `first`, counted along the rows, so that a block may end inside a row
 * of any length. */
static char *print_cells(char *text, const table_view *view, char separator, size_t first,
                         size_t count)
{
    const size_t width = view_width(view);
    const size_t lead = width - view->columns; /* 1 if a coordinate comes first */
    if (width == 1 && !view->is_complex && lead == 0) {
        for (const double *value = view->values + first; count-- > 0; *text++ = '\n')
            text = print_real(text, *value++, separator);
        return text;
    }
    size_t row = first / width;
    size_t column = first % width;
    for (size_t i = 0; i < count; i++) {
        const size_t index = (column - lead) * view->rows + row;
        if (view->coordinate && column == 0)
            text = print_real(text, view->coordinate[row], separator);
        else if (view->is_complex)
            text = print_complex(text, &view->values[2 * index]);
        else
            text = print_real(text, view->values[index], separator);
        *text++ = separator;
        if (++column == width) {
            text[-1] = '\n';
            column = 0;
            row++;
        }
    }
    return text;
}

/* Threads take blocks of cells in order. Each prints its block, and writes it when the one before
 * has been written, so one writes while the others print. */
typedef struct text_writer {
    output *out;
    io_messages *messages;
    const table_view *view;
    char separator;
    size_t cells;
    char *buffers; /* one for each thread */
    size_t buffer_bytes;
    atomic_size_t taken;  /* blocks that a thread has begun */
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t turn;
    size_t written; /* blocks */
    bool failed;
} text_writer;

/* False once any block has failed. */
static bool write_in_turn(text_writer *writer, size_t block, const char *text, size_t size)
{
    (void)pthread_mutex_lock(&writer->lock);
    while (writer->written != block)
        (void)pthread_cond_wait(&writer->turn, &writer->lock);
    const bool ok = !writer->failed && output_write(writer->out, text, size, writer->messages);
    writer->failed = !ok;
    writer->written++;
    (void)pthread_mutex_unlock(&writer->lock);
    (void)pthread_cond_broadcast(&writer->turn);
    return ok;
}

/* It waits only for blocks that a running thread has taken, so any number of threads will do. */
static void write_blocks(const void *context, size_t buffer, size_t thread)
{
    (void)thread;
    text_writer *writer = *(text_writer *const *)context;
    char *text = writer->buffers + buffer * writer->buffer_bytes;
    const size_t blocks = size_blocks(writer->cells, TEXT_BLOCK_CELLS);
    for (size_t block = writer->taken++; block < blocks; block = writer->taken++) {
        const size_t first = block * TEXT_BLOCK_CELLS;
        const char *end = print_cells(text, writer->view, writer->separator, first,
                                      size_min(TEXT_BLOCK_CELLS, writer->cells - first));
        if (!write_in_turn(writer, block, text, (size_t)(end - text)))
            return;
    }
}

static bool write_text(output *out, const table_view *view, char separator, int most_threads,
                       io_messages *messages)
{
    const size_t cells = view->rows * view_width(view);
    const int threads = io_threads_for(cells, IO_LEAST_CELLS_PRINTED, most_threads);
    const size_t bytes =
        size_min(cells, TEXT_BLOCK_CELLS) * LONGEST_CELL_BYTES + DECIMAL_PRINT_BYTES;
    text_writer writer = {.out = out,
                          .messages = messages,
                          .view = view,
                          .separator = separator,
                          .cells = cells,
                          .buffers = malloc((size_t)threads * bytes),
                          .buffer_bytes = bytes,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .turn = PTHREAD_COND_INITIALIZER};
    if (!writer.buffers)
        return io_fail_system(messages, output_name(out), "write", ENOMEM);
    text_writer *const shared = &writer;
    parallel_for((size_t)threads, threads, write_blocks, (const void *)&shared);
    (void)pthread_cond_destroy(&writer.turn);
    (void)pthread_mutex_destroy(&writer.lock);
    free(writer.buffers);
    return !writer.failed;
}

/* Writes real values as f64, as f32, or as c128 with a zero imaginary part. */
static bool write_reals(output *out, const double *values, size_t count, io_format format,
                        io_messages *messages)
{
    if (format == FORMAT_F64)
        return output_write(out, values, count * sizeof(double), messages);
    union {
        float singles[BINARY_BLOCK_BYTES / sizeof(float)];
        double pairs[BINARY_BLOCK_BYTES / sizeof(double[2])][2];
    } block;
    const size_t item = format == FORMAT_F32 ? sizeof block.singles[0] : sizeof block.pairs[0];
    for (size_t done = 0; done < count; done += sizeof block / item) {
        const size_t length = size_min(sizeof block / item, count - done);
        for (size_t i = 0; i < length; i++) {
            if (format == FORMAT_F32) {
                block.singles[i] = (float)values[done + i];
            } else {
                block.pairs[i][0] = values[done + i];
                block.pairs[i][1] = 0;
            }
        }
        if (!output_write(out, &block, length * item, messages))
            return false;
    }
    return true;
}

static bool write_raw(output *out, io_format format, const table_view *view, io_messages *messages)
{
    if (view->coordinate && !write_reals(out, view->coordinate, view->rows, format, messages))
        return false;
    return write_reals(out, view->values, view->rows * view->columns * (view->is_complex ? 2 : 1),
                       view->is_complex ? FORMAT_F64 : format, messages);
}

static bool fits_f32(const output *out, const table_view *view, io_messages *messages)
{
    const size_t lead = view_width(view) - view->columns;
    for (size_t column = 0; column < view_width(view); column++) {
        const double *values = view->coordinate && column == 0
                                   ? view->coordinate
                                   : view->values + (column - lead) * view->rows;
        for (size_t row = 0; row < view->rows; row++)
            if (isinf((float)values[row]))
                return io_fail(messages, output_name(out),
                               "row %zu, column %zu: %g is too large for f32; write f64 instead",
                               row + 1, column + 1, values[row]);
    }
    return true;
}

bool write_takes_complex(io_format format)
{
    return format != FORMAT_F64 && format != FORMAT_F32;
}

bool table_write_to(output *out, io_format format, const table_view *view, int threads,
                    io_messages *messages)
{
    if (view->is_complex && !write_takes_complex(format))
        return io_fail(messages, output_name(out),
                       "the values are complex, and %s holds only real ones; write c128, npy or "
                       "text instead",
                       format_name(format));
    if (format == FORMAT_F32 && !fits_f32(out, view, messages))
        return false;
    if (format_is_raw(format))
        return write_raw(out, format, view, messages);
    if (format != FORMAT_NPY)
        return write_text(out, view, format == FORMAT_CSV ? ',' : ' ', threads, messages);

    char header[NPY_HEADER_BYTES];
    npy_make_header(header, view->rows, view_width(view), view->is_complex);
    return output_write(out, header, sizeof header, messages) &&
           write_raw(out, view->is_complex ? FORMAT_C128 : FORMAT_F64, view, messages);
}
