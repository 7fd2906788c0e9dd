/* Closes up a table over its masked rows. */
#include "io/mask.h"

#include <math.h>
#include <string.h>

void mask_advise(source *in)
{
    if (in->options->has_coordinate && !in->options->drop_nan) {
        io_advise(in->messages, "; to leave out such rows, give --drop-nan");
        in->messages->cures |= IO_CURE_DROP_NAN;
    }
}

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

bool mask_drop_rows(source *in, table *result)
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
