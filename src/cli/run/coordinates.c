/* Checks a table's coordinates, and names the line of one that will not do. */
#include "cli/run/coordinates.h"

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

exit_status coordinates_take(table *data, const char *name, bool interpolated)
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
            return FAILURE("%s: %s: the coordinate %.15g is negative", name,
                           table_place_of(data, row).text, points[row]);
    return interpolated ? refuse_repeats(data, name) : STATUS_DONE;
}
