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

/* Sets a flag for each row, and returns how many are set. */
static size_t find_masked(const table *data, bool *masked)
{
    memset(masked, 0, data->rows * sizeof *masked);
    const size_t parts = table_parts(data);
    size_t count = 0;
    for (size_t column = 0; column < data->columns; column++) {
        const double *value = table_column(data, column);
        for (size_t row = 0; row < data->rows; row++, value += parts) {
            if (!masked[row] && (isnan(value[0]) || isnan(value[parts - 1]))) {
                masked[row] = true;
                count++;
            }
        }
    }
    return count;
}

/* Each row that goes may split a stretch in two. A binary file is one stretch of rows. */
static bool renew_stretches(source *in, table *data, const bool *masked, size_t dropped)
{
    table_stretch *renewed =
        source_allocate(in, data->stretch_count + dropped + 1, sizeof *renewed);
    if (!renewed)
        return false;
    size_t count = 0;
    size_t kept = 0;
    size_t next = 0; /* of the old stretches */
    size_t line = 1;
    for (size_t row = 0; row < data->rows; row++, line++) {
        const bool starts = next < data->stretch_count && data->stretches[next].row == row;
        if (starts)
            line = data->stretches[next++].line;
        if (masked[row])
            continue;
        if (starts || row == 0 || masked[row - 1])
            renewed[count++] = (table_stretch){kept, line};
        kept++;
    }
    source_release(in, data->stretches, data->stretch_count * sizeof *renewed);
    data->stretches = renewed;
    data->stretch_count = count;
    return true;
}

static void close_up(table *data, const bool *masked, size_t dropped)
{
    const size_t parts = table_parts(data);
    double *to = data->values;
    for (size_t column = 0; column < data->columns; column++)
        for (size_t row = 0; row < data->rows; row++)
            for (size_t part = 0; part < parts && !masked[row]; part++)
                *to++ = table_column(data, column)[row * parts + part];
    data->rows -= dropped;
    data->account.dropped_rows = dropped;
}

/* Takes out each row that holds a NaN. The others keep their places in the file. */
static bool mask_drop_rows(source *in, table *result)
{
    const size_t rows = result->rows;
    bool *masked = source_allocate(in, rows, sizeof *masked);
    if (!masked)
        return false;
    const size_t dropped = find_masked(result, masked);
    bool ok =
        dropped < rows ||
        SOURCE_FAIL(in, "--drop-nan leaves no row: each has a NaN or an empty cell; choose the "
                        "columns to read with --columns");
    ok = ok && (dropped == 0 || renew_stretches(in, result, masked, dropped));
    if (ok && dropped > 0)
        close_up(result, masked, dropped);
    source_release(in, masked, rows * sizeof *masked);
    return ok;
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
static bool holds_row_numbers(const table *data)
{
    for (size_t row = 0; row < data->rows; row++) {
        const double value = real_at(data, 0, row);
        if (value < 0 || value != floor(value))
            return false;
    }
    return true;
}

/* Strictly, from 0 or more. A masked row plays no part. */
static bool second_column_ascends(const table *data)
{
    double previous = -1;
    for (size_t row = 0; row < data->rows; row++) {
        if (isnan(table_column(data, 1)[row * table_parts(data)]))
            continue;
        const double value = real_at(data, 1, row);
        if (!(value >= 0 && value > previous))
            return false;
        previous = value;
    }
    return true;
}

/* pandas gives the first to an index that it has read as a column. */
static bool is_counter_name(const char *name)
{
    static const char *const names[] = {"Unnamed: 0", "index", "row", "chunk", "bin"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strcasecmp(name, names[i]) == 0)
            return true;
    return false;
}

static bool leave_out_first(source *in, table *data)
{
    if (!data->origins) {
        data->origins = source_allocate(in, data->columns, sizeof *data->origins);
        if (!data->origins)
            return false;
        for (size_t column = 0; column < data->columns; column++)
            data->origins[column] = column;
    }
    const size_t kept = --data->columns;
    memmove(data->values, table_column(data, 1),
            kept * data->rows * table_parts(data) * sizeof *data->values);
    memmove(data->origins, data->origins + 1, kept * sizeof *data->origins);
    memmove((void *)data->names, (void *)(data->names + 1), kept * sizeof *data->names);
    data->account.index_left_out = true;
    return true;
}

/* pandas and R write a first column that only counts the rows. Leaves such a column out where it
 * would be taken for the coordinate, and the next column is fit to be that. Otherwise it stays,
 * with a note. Rows that --drop-nan will drop are still there. */
static bool index_settle(source *in, table *result)
{
    const size_t columns = result->columns - result->sigma_columns;
    if (in->options->columns || !result->names || columns < 2 || table_file_column(result, 0) != 1)
        return true;
    const bool unnamed = result->names[0][0] == '\0';
    if (!(unnamed || is_counter_name(result->names[0])) || !holds_row_numbers(result))
        return true;
    const bool has_coordinate = in->options->has_coordinate;
    if (has_coordinate && unnamed && columns > 2 && counts_rows(result) &&
        second_column_ascends(result))
        return leave_out_first(in, result);
    io_note(in->messages, in->name, "column 1 may only number the rows, but is read as %s; %s",
            has_coordinate ? "the coordinate" : "values",
            has_coordinate && columns == 2 ? "if that is meant, -c 1,2 says so"
                                           : "to leave it out, give -c 2-");
    return true;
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
    if (!ok || !index_settle(in, result) ||
        (mask_is_allowed(in->options) && !mask_drop_rows(in, result))) {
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
