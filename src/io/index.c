/* Tells an index from a coordinate, by its name and its values. */
#include "io/index.h"

#include <math.h>
#include <string.h>
#include <strings.h>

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

bool index_settle(source *in, table *result)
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
