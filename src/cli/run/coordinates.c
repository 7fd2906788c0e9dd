/* Checks a table's coordinates, and names the line of one that will not do. */
#include "cli/run/table_checks.h"

#include "cli/run/account.h"
#include "numeric/repeats.h"

static exit_status refuse_repeats(const table *data, const char *name)
{
    const double *points = data->values;
    repeats seen;
    if (!repeats_find(points, data->rows, &seen))
        return FAILURE("%s: not enough memory to sort its %zu rows", name, data->rows);
    if (seen.found)
        return FAILURE("%s: %s: the coordinate %.15g is repeated from %s; only a jump may do that, "
                       "as two neighbouring rows of a table that ascends or descends",
                       name, table_place_of(data, seen.later).text, points[seen.later],
                       table_place_of(data, seen.earlier).text);
    return STATUS_DONE;
}

/* Whether the rows with a coordinate from 0 lie together, and are at least two. */
static bool find_half(const table *data, size_t *first, size_t *last)
{
    size_t count = 0;
    for (size_t row = 0; row < data->rows; row++) {
        if (data->values[row] < 0)
            continue;
        if (count++ == 0)
            *first = row;
        *last = row;
    }
    return count > 1 && *last - *first + 1 == count;
}

static phrase how_to_keep_half(const table *data)
{
    phrase advice = {0};
    size_t first = 0;
    size_t last = 0;
    if (!find_half(data, &first, &last) || table_line(data, first) == 0) {
        phrase_add(&advice, ". A radius is needed: of a cut through the centre, save only the rows "
                            "from 0 on, as NumPy's a[a[:, 0] >= 0] does");
        return advice;
    }
    phrase_add(&advice, ". If this is a cut through the centre, keep one half with --lines %zu-%zu",
               table_line(data, first), table_line(data, last));
    /* Those lines have no header, by which columns were found or an index was known. */
    if (data->names) {
        const size_t others = data->columns - data->sigma_columns;
        phrase_add(&advice, " -c %s", account_numbers(data, 0, others).text);
        if (data->sigma_columns > 0)
            phrase_add(&advice, " --sigma %s",
                       account_numbers(data, others, data->sigma_columns).text);
    }
    if (data->account.block > 0)
        phrase_add(&advice, " in place of --block");
    return advice;
}

exit_status coordinates_take(table *data, const char *name, coordinates_use use)
{
    double *points = data->values;
    for (size_t row = 0; data->is_complex && row < data->rows; row++) {
        if (points[2 * row + 1] != 0)
            return FAILURE("%s: %s: the coordinate is complex", name,
                           table_place_of(data, row).text);
        points[row] = points[2 * row];
    }
    for (size_t row = 0; row < data->rows; row++)
        if (points[row] < 0)
            return FAILURE("%s: %s: the coordinate %.15g is negative%s", name,
                           table_place_of(data, row).text, points[row],
                           use == COORDINATES_OF_AT ? "" : how_to_keep_half(data).text);
    return use == COORDINATES_TO_INTERPOLATE ? refuse_repeats(data, name) : STATUS_DONE;
}
