/* Lists roots, or the grid of the quasi-discrete transform. */
#include "cli/run/session.h"

#include "cli/run/names.h"
#include "io/write.h"
#include "numeric/memory.h"

#include <stdlib.h>

static exit_status write_listing(const table_view *view, const settings *wanted)
{
    result_names names;
    exit_status status = names_choose(&names, wanted, NULL, 1, wanted->line.task->name);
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

exit_status run_listing(const session *run)
{
    const settings *wanted = run->wanted;
    const task_info *task = wanted->line.task;
    const hankel_problem problem = wanted->problem;
    const size_t columns = task->bit == TASK_GRID ? 2 : 1;
    double *values = memory_array(problem.size, columns * sizeof(double));
    hankel_status computed = HANKEL_NO_MEMORY;
    if (values)
        computed = task->bit == TASK_GRID ? hankel_grid(&problem, values, values + problem.size)
                                          : hankel_roots(problem.order, problem.size, values);

    const table_view view = {.rows = problem.size, .columns = columns, .values = values};
    exit_status status = STATUS_FAILED;
    if (computed == HANKEL_OK)
        status = write_listing(&view, wanted);
    else
        message("%s: %s", task->name, hankel_status_text(computed));
    free(values);
    return status;
}
