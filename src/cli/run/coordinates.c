/* Checks a table's coordinates, and names the line of one that will not do. */
#include "cli/run/coordinates.h"

#include "numeric/memory.h"

#include <stdlib.h>

typedef struct {
    double value;
    size_t row;
} numbered_point;

static int compare_points(const void *left, const void *right)
{
    const numbered_point *a = left;
    const numbered_point *b = right;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static bool is_strictly_monotonic(const double *points, size_t count)
{
    size_t rises = 0;
    size_t falls = 0;
    for (size_t i = 1; i < count; i++) {
        rises += points[i] > points[i - 1];
        falls += points[i] < points[i - 1];
    }
    return rises == count - 1 || falls == count - 1;
}

static exit_status refuse_repeats(const table *data, const char *name)
{
    numbered_point *sorted = memory_array(data->rows, sizeof *sorted);
    if (!sorted)
        return FAILURE("%s: not enough memory to sort its %zu rows", name, data->rows);
    for (size_t row = 0; row < data->rows; row++)
        sorted[row] = (numbered_point){data->values[row], row};
    qsort(sorted, data->rows, sizeof *sorted, compare_points);
    size_t repeat = 0; /* in `sorted`, the repeat that comes first in the file */
    for (size_t i = 1; i < data->rows; i++)
        if (sorted[i].value == sorted[i - 1].value &&
            (repeat == 0 || sorted[i].row < sorted[repeat].row))
            repeat = i;
    if (repeat)
        message("%s: %s: the coordinate %.15g is repeated from %s", name,
                table_place_of(data, sorted[repeat].row).text, sorted[repeat].value,
                table_place_of(data, sorted[repeat - 1].row).text);
    free(sorted);
    return repeat ? STATUS_FAILED : STATUS_DONE;
}

exit_status coordinates_take(table *data, const char *name, bool distinct)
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
    if (distinct && !is_strictly_monotonic(points, data->rows))
        return refuse_repeats(data, name);
    return STATUS_DONE;
}
