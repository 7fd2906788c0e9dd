/* Sets up a run: the early check of its size, and the points of --at. */
#include "cli/run/session.h"

#include "cli/resources/resources.h"
#include "cli/run/account.h"
#include "cli/run/table_checks.h"
#include "io/path.h"
#include "io/read.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The worst case is text: two bytes, "1\n", become a complex number of 16, and perhaps a record of
 * its line as large. The text itself is held too. */
#define MEMORY_PER_FILE_BYTE 24.0

double session_at_bytes(const session *run)
{
    return (double)run->at_count * sizeof(double);
}

double session_memory(session *run)
{
    return memory_limit_available(&run->memory, threads_stack_bytes(run->wanted->threads)) -
           session_at_bytes(run);
}

bool session_fits(session *run, double need)
{
    return memory_limit_is_surely_enough(need) || need <= session_memory(run);
}

exit_status session_admit(session *run, const char *name, double need)
{
    if (session_fits(run, need))
        return STATUS_DONE;
    return memory_limit_refuse(&run->memory, name, need + session_at_bytes(run));
}

double session_reading_bytes(const char *path)
{
    struct stat file;
    const bool is_stream = path_is_standard_stream(path);
    if ((is_stream ? fstat(STDIN_FILENO, &file) : stat(path, &file)) != 0 || !S_ISREG(file.st_mode))
        return INFINITY;
    return MEMORY_PER_FILE_BYTE * (double)file.st_size;
}

size_t session_reading_limit(session *run, const char *path)
{
    if (memory_limit_is_surely_enough(session_reading_bytes(path)))
        return 0;
    return (size_t)fmin(fmax(session_memory(run), 1), (double)(SIZE_MAX / 2));
}

/* What one real vector of the size that -N asks for takes. */
static double need_of_size(const settings *wanted)
{
    const double size = (double)wanted->problem.size;
    if (wanted->line.task->bit & TASKS_LISTING)
        return (wanted->line.task->bit == TASK_GRID ? 2 : 1) * size * sizeof(double);
    /* The library estimates up to its limit. Past that, the need grows in proportion. The input
     * and the result add a double each. */
    hankel_problem problem = wanted->problem;
    problem.size = size_min(problem.size, HANKEL_MAX_SIZE);
    problem.memory_limit = 0;
    return (hankel_problem_memory(&problem) / (double)problem.size + 2 * sizeof(double)) * size;
}

static exit_status admit_count(session *run, const char *option, size_t count, double need)
{
    char name[sizeof "--at with COUNT 18446744073709551615"];
    snprintf(name, sizeof name, "%s %zu", option, count);
    const exit_status status = session_admit(run, name, need);
    if (status == STATUS_DONE && count > HANKEL_MAX_SIZE)
        return FAILURE("%s: the limit is %zu", name, HANKEL_MAX_SIZE);
    return status;
}

static exit_status generate_points(session *run)
{
    const point_range *range = &run->wanted->at;
    /* Three doubles a point at the very least: the point, its result, and the plan's copy. */
    const double need = 3 * sizeof(double) * (double)range->count;
    const exit_status status = admit_count(run, "--at with COUNT", range->count, need);
    if (status != STATUS_DONE)
        return status;
    run->at = point_range_generate(range);
    run->at_count = range->count;
    return run->at ? STATUS_DONE : FAILURE("--at: not enough memory for %zu points", range->count);
}

/* The options that settle the input's text also serve this file, should it need them. */
static bool read_points_table(session *run, const char *path, table *data, io_messages *messages)
{
    const read_options *input = &run->wanted->reading;
    read_options reading = {.row_is_vector = true,
                            .threads = run->wanted->threads,
                            .memory_limit = session_reading_limit(run, path)};
    if (table_read(path, &reading, data, messages))
        return true;
    if ((!input->delimiter && !input->decimal_comma) || path_is_standard_stream(path) ||
        !isfinite(session_reading_bytes(path)))
        return false;
    reading.delimiter = input->delimiter;
    reading.decimal_comma = input->decimal_comma;
    *messages = (io_messages){0};
    return table_read(path, &reading, data, messages);
}

static exit_status read_points(session *run, const char *path)
{
    table data = {0};
    io_messages messages = {0};
    if (!read_points_table(run, path, &data, &messages))
        return message_io_failure(&messages);
    if (!run->wanted->quiet)
        account_print(&data, read_name(path), false, &messages);
    if (data.columns > 1 && !run->wanted->quiet)
        message("%s: --at takes the first of its %zu columns", read_name(path), data.columns);
    const exit_status status = coordinates_take(&data, read_name(path), COORDINATES_OF_AT);
    run->at = data.values;
    run->at_count = data.rows;
    data.values = NULL;
    table_free(&data);
    return status;
}

exit_status session_open(session *run, const settings *wanted)
{
    *run = (session){.wanted = wanted, .meter = progress_start(wanted->quiet)};
    if (wanted->problem.size &&
        admit_count(run, "-N", wanted->problem.size, need_of_size(wanted)) != STATUS_DONE)
        return STATUS_FAILED;
    if (wanted->at.count)
        return generate_points(run);
    if (wanted->line.given[OPTION_AT])
        return read_points(run, wanted->line.given[OPTION_AT]);
    return STATUS_DONE;
}

void session_close(session *run)
{
    message_passing("");
    free(run->at);
    run->at = NULL;
}
