/* Lists roots, or the grid of the quasi-discrete transform. */
#include "cli/run/run.h"

#include "io/write.h"
#include "numeric/memory.h"

#include <stdlib.h>

exit_status run_listing(const session *run)
{
    const settings *wanted = run->wanted;
    const task_info *task = wanted->line.task;
    hankel_problem problem = wanted->problem;
    problem.threads = wanted->threads;
    const size_t columns = task->bit == TASK_GRID ? 2 : 1;
    double *values = memory_array(problem.size, columns * sizeof(double));
    hankel_status computed = HANKEL_NO_MEMORY;
    if (values)
        computed = task->bit == TASK_GRID ? hankel_grid(&problem, values, values + problem.size)
                                          : hankel_roots(problem.order, problem.size, values);

    const table_view view = {.rows = problem.size, .columns = columns, .values = values};
    io_messages messages = {0};
    exit_status status = STATUS_DONE;
    if (computed != HANKEL_OK)
        status = FAILURE("%s: %s", task->name, hankel_status_text(computed));
    else if (!table_write(wanted->line.given[OPTION_OUTPUT], wanted->to, &view, wanted->threads,
                          &messages))
        status = message_io_failure(&messages);
    free(values);
    return status;
}
