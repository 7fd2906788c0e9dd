/* Looks for a coordinate where the task expects none. */
#include "cli/run/table_checks.h"

#include "cli/run/account.h"

enum { LEAST_RUN = 3 }; /* two numbers ascend as often as not */

/* Whether `count` values, `stride` doubles apart, are real and strictly ascend from 0 or more. */
static bool is_like_coordinate(const table *data, size_t count, size_t stride)
{
    const double *x = data->values;
    if (count < LEAST_RUN || x[0] < 0)
        return false;
    for (size_t i = 1; i < count; i++)
        if (x[i * stride] <= x[(i - 1) * stride] || (data->is_complex && x[i * stride + 1] != 0))
            return false;
    return true;
}

static void note_coordinate(const table *data, const char *name, const task_info *task)
{
    const char *cure = "'hankel transform' and 'hankel qdht --resample' take rows \"r f\"";
    if (task->bit == TASK_QDHT)
        cure = "--resample takes rows \"r f\", as 'hankel transform' does";
    if (task->bit & TASKS_INVERSE)
        cure = "'hankel transform' and 'hankel iqdht --resample -R RADIUS' take rows \"k F\"";
    message("%s: %s ascends like a coordinate, but %s transforms it as values. %s; -c %s leaves "
            "it out",
            name, account_column(data, 0).text, task->name, cure,
            account_numbers(data, 1, data->columns - 1).text);
}

bool wrong_shape_note(const table *data, const char *name, const settings *wanted)
{
    if (wanted->reading.columns || data->sigma_columns > 0 || data->columns < 2 || data->rows < 2)
        return false;
    const size_t parts = table_parts(data);
    const bool may_be_index = data->names && !account_name(data, 0); /* the reader has said so */
    if (!wanted->has_coordinate && !may_be_index && is_like_coordinate(data, data->rows, parts)) {
        note_coordinate(data, name, wanted->line.task);
        return true;
    }
    if (!wanted->has_coordinate || data->columns <= data->rows ||
        !is_like_coordinate(data, data->columns, data->rows * parts))
        return false;
    message("%s: the table looks transposed: it has %zu rows of %zu numbers, and the first ascends "
            "like a coordinate. Each row should be one point, \"r f\"; in NumPy, save "
            "np.column_stack((r, f))",
            name, data->rows, data->columns);
    return true;
}
