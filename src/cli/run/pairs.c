/* For --read-pairs: makes one complex column of each two real ones. */
#include "cli/run/table_checks.h"

#include "cli/run/account.h"
#include "numeric/memory.h"

#include <stdlib.h>

/* `first` is 1 after a coordinate, and else 0. */
static exit_status check_counts(const table *data, const char *name, size_t first)
{
    const size_t values = data->columns - data->sigma_columns - first;
    if (data->is_complex)
        return FAILURE("%s: it is complex already; leave out --read-pairs", name);
    if (data->was_one_row && data->rows % 2)
        return FAILURE("%s: its row has %zu number%s, but --read-pairs needs two for each value",
                       name, data->rows, io_plural(data->rows));
    if (data->was_one_row)
        return STATUS_DONE;
    if (values % 2 && data->format == FORMAT_F64 && data->account.file_columns == 1)
        return FAILURE("%s: it is one vector, but --read-pairs needs two for each complex one; "
                       "give their count with --vectors or, if real and imaginary parts alternate, "
                       "--from c128 in place of --read-pairs",
                       name);
    if (values % 2)
        return FAILURE("%s: it has an odd number of columns of values (%s), but --read-pairs needs "
                       "two for each, the real and the imaginary part; -c chooses %sthe values",
                       name, account_numbers(data, first, values).text,
                       first ? "the coordinate and " : "");
    if (data->sigma_columns % 2)
        return FAILURE("%s: with --read-pairs, --sigma needs two columns for each value, for its "
                       "real and its imaginary part; one column may be listed twice",
                       name);
    return STATUS_DONE;
}

static exit_status join_columns(table *data, const char *name, size_t first)
{
    const size_t columns = first + (data->columns - first) / 2;
    const size_t skipped = data->account.indexes;
    double *values = memory_array(columns, data->rows * 2 * sizeof *values);
    size_t *origins = calloc(skipped + 2 * columns, sizeof *origins);
    if (!values || !origins) {
        free(values);
        free(origins);
        return FAILURE("%s: not enough memory", name);
    }
    for (size_t column = 0; column < columns; column++) {
        const bool is_coordinate = column < first;
        const size_t real = is_coordinate ? 0 : 2 * column - first;
        const size_t imaginary = is_coordinate ? 0 : real + 1;
        double *value = values + column * data->rows * 2;
        for (size_t row = 0; row < data->rows; row++) {
            *value++ = table_column(data, real)[row];
            *value++ = is_coordinate ? 0 : table_column(data, imaginary)[row];
        }
        origins[skipped + column] = table_file_column(data, real) - 1;
        origins[skipped + columns + column] = table_file_column(data, imaginary) - 1;
    }
    free(data->values);
    free(data->origins);
    data->values = values;
    data->origins = origins;
    data->columns = columns;
    data->sigma_columns /= 2;
    data->is_complex = true;
    data->pairs = columns - first;
    return STATUS_DONE;
}

exit_status pairs_join(table *data, const char *name, bool has_coordinate)
{
    const size_t first = has_coordinate ? 1 : 0;
    if (check_counts(data, name, first) != STATUS_DONE)
        return STATUS_FAILED;
    if (!data->was_one_row)
        return join_columns(data, name, first);
    data->rows /= 2; /* the parts already alternate */
    data->is_complex = true;
    return STATUS_DONE;
}
