/* Opens the input, hands it to the reader of its format, and does what all formats share: dropping
 * masked rows, telling an index from a coordinate, and taking one row for a vector. */
#include "io/read.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "io/array.h"
#include "io/path.h"
#include "io/source.h"
#include "io/table.h"
#include "io/text/text.h"

static bool is_masked(const table *data, size_t row)
{
    const size_t parts = table_parts(data);
    for (size_t column = 0; column < data->columns; column++) {
        const double *value = table_column(data, column) + row * parts;
        if (isnan(value[0]) || isnan(value[parts - 1]))
            return true;
    }
    return false;
}

/* Moves the rows that are not masked to the top of their columns, and lists their stretches in
 * `renewed`. Returns the count of those. A binary file is one stretch of rows. */
static size_t close_up(const table *data, table_stretch *renewed)
{
    const size_t parts = table_parts(data);
    size_t count = 0;
    size_t next = 0; /* of the old stretches */
    for (size_t row = 0, kept = 0, line = 1, last_line = 0; row < data->rows; row++, line++) {
        if (next < data->stretch_count && data->stretches[next].row == row)
            line = data->stretches[next++].line;
        if (is_masked(data, row))
            continue;
        if (count == 0 || line != last_line + 1)
            renewed[count++] = (table_stretch){kept, line};
        for (size_t column = 0; column < data->columns; column++)
            memmove(table_column(data, column) + kept * parts,
                    table_column(data, column) + row * parts, parts * sizeof(double));
        last_line = line;
        kept++;
    }
    return count;
}

/* Takes out each row that holds a NaN. The others keep their places in the file. */
static bool mask_drop_rows(source *in, table *data)
{
    size_t dropped = 0;
    for (size_t row = 0; row < data->rows; row++)
        dropped += is_masked(data, row);
    if (dropped == data->rows)
        return SOURCE_FAIL(in, "--drop-nan leaves no row: each has a NaN or an empty cell; choose "
                               "the columns to read with --columns");
    /* Each row that goes may split a stretch in two. */
    table_stretch *renewed =
        source_allocate(in, data->stretch_count + dropped + 1, sizeof *renewed);
    if (!renewed)
        return false;
    const size_t count = close_up(data, renewed);
    source_release(in, data->stretches, data->stretch_count * sizeof *renewed);
    data->stretches = renewed;
    data->stretch_count = count;
    const size_t length = (data->rows - dropped) * table_parts(data);
    for (size_t column = 1; column < data->columns; column++)
        memmove(data->values + column * length, table_column(data, column),
                length * sizeof(double));
    data->rows -= dropped;
    data->account.dropped_rows = dropped;
    return true;
}

/* The value in `row`; NaN if it is not real. */
static double real_at(const table *data, size_t column, size_t row)
{
    const double *value = table_column(data, column) + row * table_parts(data);
    return data->is_complex && value[1] != 0 ? NAN : value[0];
}

static bool counts_rows(const table *data)
{
    const double start = real_at(data, 0, 0);
    for (size_t row = 1; row < data->rows; row++)
        if (real_at(data, 0, row) != start + (double)row)
            return false;
    return start == 0 || start == 1;
}

/* An index of rows that were filtered or sorted no longer counts, but is still whole. */
static bool holds_row_numbers(const table *data, size_t column)
{
    for (size_t row = 0; row < data->rows; row++) {
        const double value = real_at(data, column, row);
        if (value < 0 || value != floor(value))
            return false;
    }
    return true;
}

/* Strictly, from 0 or more. A masked row plays no part. */
static bool ascends(const table *data, size_t column)
{
    double previous = -1;
    for (size_t row = 0; row < data->rows; row++) {
        if (isnan(table_column(data, column)[row * table_parts(data)]))
            continue;
        const double value = real_at(data, column, row);
        if (!(value >= 0 && value > previous))
            return false;
        previous = value;
    }
    return true;
}

/* pandas' name for an index that it has read as a column: "Unnamed: 0", then "Unnamed: 0.1". */
static bool was_index(const char *name)
{
    return strncmp(name, "Unnamed: ", strlen("Unnamed: ")) == 0;
}

static bool may_be_index(const table *data, size_t column)
{
    static const char *const names[] = {"", "index", "level_0", "...1", "row", "chunk", "bin"};
    const char *name = table_name(data, column);
    /* X is R's name for an index that it has read, and follows the one that it writes. */
    bool named = was_index(name) || (!*data->names[0] && strcmp(name, "X") == 0);
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        named |= strcasecmp(name, names[i]) == 0;
    return named && holds_row_numbers(data, column);
}

static void leave_out(table *data, size_t count)
{
    data->columns -= count;
    memmove(data->values, table_column(data, count),
            data->columns * data->rows * table_parts(data) * sizeof *data->values);
    data->account.indexes = count;
}

/* pandas and R write a first column that only counts the rows, and one more each time that they
 * read and save the file. Leaves out those that are surely such, if the next column is fit to be
 * the coordinate. Others stay, with a note. Rows that --drop-nan will drop are still there. */
static void index_settle(source *in, table *data)
{
    if (in->options->columns || !data->names || table_file_column(data, 0) != 1)
        return;
    const bool has_coordinate = in->options->has_coordinate;
    size_t columns = data->columns - data->sigma_columns;
    size_t sure = 1;
    while (sure + 2 < columns && was_index(table_name(data, sure)) && holds_row_numbers(data, sure))
        sure++;
    if (has_coordinate && columns > 2 && !*table_name(data, 0) && counts_rows(data) &&
        ascends(data, sure))
        leave_out(data, sure);
    columns -= data->account.indexes;
    size_t doubtful = 0;
    while (doubtful + 1 + has_coordinate < columns && may_be_index(data, doubtful))
        doubtful++;
    const size_t first = table_file_column(data, 0);
    if (doubtful > 0)
        io_note(in->messages, in->name,
                "column %zu may only number the rows, but is read as %s; to leave it out, give "
                "-c %zu-",
                first, has_coordinate ? "the coordinate" : "values",
                table_file_column(data, doubtful));
    else if (columns == 2 && may_be_index(data, 0))
        io_note(in->messages, in->name,
                "column %zu may only number the rows, but is read as the coordinate; if that is "
                "meant, -c %zu,%zu says so",
                first, first, table_file_column(data, 1));
}

const char *read_name(const char *path)
{
    return path_is_standard_stream(path) ? "standard input" : path;
}

static io_format choose_format(const source *in)
{
    if (npy_has_signature(in))
        return FORMAT_NPY;
    const io_format format =
        in->options->format != FORMAT_AUTO ? in->options->format : format_from_path(in->name);
    return format != FORMAT_AUTO ? format : FORMAT_TEXT;
}

/* One row and one column are the same in memory. */
static void turn_row_into_column(table *result)
{
    result->rows = result->columns;
    result->columns = 1;
    result->was_one_row = true;
    free((void *)result->names);
    result->names = NULL;
    free(result->origins);
    result->origins = NULL;
}

static bool read_source(source *in, table *result)
{
    const io_format format = choose_format(in);
    bool ok;
    if (in->ahead_size == 0)
        ok = SOURCE_FAIL(in, "no numbers: the input is empty");
    else if (format == FORMAT_NPY)
        ok = npy_read(in, result);
    else if (format_is_raw(format))
        ok = raw_read(in, format, in->options->format == FORMAT_AUTO, result);
    else
        ok = text_read(in, result);
    if (ok)
        index_settle(in, result);
    if (!ok || (mask_is_allowed(in->options) && !mask_drop_rows(in, result))) {
        table_free(result);
        return false;
    }
    result->format = format;
    if (in->options->row_is_vector && !format_is_raw(format) && result->rows == 1 &&
        result->columns > 1 && result->sigma_columns == 0)
        turn_row_into_column(result);
    return true;
}

bool table_read(const char *path, const read_options *options, table *result, io_messages *messages)
{
    *result = (table){0};
    source in = {.name = read_name(path), .options = options, .messages = messages};
    const bool standard = path_is_standard_stream(path);
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0)
        return io_fail_system(messages, in.name, "open", errno);
    const bool ok = source_start(&in, descriptor) && read_source(&in, result);
    if (!standard)
        (void)close(descriptor);
    return ok;
}

bool table_read_bytes(const char *name, const void *bytes, size_t size, const read_options *options,
                      table *result, io_messages *messages)
{
    *result = (table){0};
    source in = {.name = name,
                 .options = options,
                 .messages = messages,
                 .ahead = bytes,
                 .ahead_size = size,
                 .descriptor = -1};
    return read_source(&in, result);
}
