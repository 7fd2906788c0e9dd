/* Lists roots, or the grid of the quasi-discrete transform. */
#include "cli/run/session.h"

#include "cli/run/names.h"
#include "io/write.h"
#include "numeric/memory.h"

#include <stdlib.h>

size_t listing_columns(const settings *wanted)
{
    return wanted->line.task->bit == TASK_ROOTS ? 1 : wanted->line.given[OPTION_WEIGHTS] ? 4 : 2;
}

static exit_status write_listing(const table_view *view, const settings *wanted)
{
    result_names names;
    const size_t values = size_max(view->columns - 1, 1); /* the roots have no coordinate */
    exit_status status = names_choose(&names, wanted, NULL, values, wanted->line.task->name);
    if (status == STATUS_DONE) {
        const char *path = wanted->line.given[OPTION_OUTPUT];
        const io_format format = settings_format(wanted, path);
        io_messages messages = {0};
        output *out = output_open(path, &messages);
        const bool written = out &&
                             names_write_header(&names, wanted, NULL, out, format, &messages) &&
                             table_write_to(out, format, view, wanted->threads, &messages);
        status =
            output_finish(out, written, &messages) ? STATUS_DONE : message_io_failure(&messages);
    }
    names_free(&names);
    return status;
}

static hankel_status list_grid(const hankel_problem *problem, bool with_weights, double *values)
{
    const size_t size = problem->size;
    const hankel_status status = hankel_grid(problem, values, values + size);
    return status == HANKEL_OK && with_weights
               ? hankel_grid_weights(problem, values + 2 * size, values + 3 * size)
               : status;
}

exit_status run_listing(const session *run)
{
    const settings *wanted = run->wanted;
    const task_info *task = wanted->line.task;
    const hankel_problem problem = wanted->problem;
    const bool with_weights = wanted->line.given[OPTION_WEIGHTS] != NULL;
    const size_t columns = listing_columns(wanted);
    double *values = memory_array(problem.size, columns * sizeof(double));
    hankel_status computed = HANKEL_NO_MEMORY;
    if (values && task->bit == TASK_GRID)
        computed = list_grid(&problem, with_weights, values);
    else if (values)
        computed = (problem.boundary == HANKEL_NEUMANN ? hankel_slope_roots : hankel_roots)(
            problem.order, problem.size, values);

    const table_view view = {.rows = problem.size, .columns = columns, .values = values};
    exit_status status = STATUS_FAILED;
    if (computed == HANKEL_OK)
        status = write_listing(&view, wanted);
    else
        message("%s: %s", task->name, hankel_status_text(computed));
    free(values);
    return status;
}
