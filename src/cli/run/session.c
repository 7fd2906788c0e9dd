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
        return (double)listing_columns(wanted) * size * sizeof(double);
    /* The library estimates up to its limit. Past that, the need grows in proportion. The input
     * and the result add a double each. */
    hankel_problem problem = wanted->problem;
    problem.size = size_min(problem.size, HANKEL_MAX_SIZE);
    problem.memory_limit = 0;
    return (hankel_problem_memory(&problem) / (double)problem.size + 2 * sizeof(double)) * size;
}

static exit_status admit_count(session *run, const char *option, size_t count, double need)
{
    char name[sizeof "--times-at with COUNT 18446744073709551615"];
    snprintf(name, sizeof name, "%s %zu", option, count);
    const exit_status status = session_admit(run, name, need);
    if (status == STATUS_DONE && count > HANKEL_MAX_SIZE)
        return FAILURE("%s: the limit is %zu", name, HANKEL_MAX_SIZE);
    return status;
}

static exit_status generate_points(session *run, const char *option, const point_range *range,
                                   double **points)
{
    char name[sizeof "--times-at with COUNT"];
    snprintf(name, sizeof name, "--%s with COUNT", option);
    /* Three doubles a point at the very least: the point, its result, and the plan's copy. */
    const double need = 3 * sizeof(double) * (double)range->count;
    const exit_status status = admit_count(run, name, range->count, need);
    if (status != STATUS_DONE)
        return status;
    *points = point_range_generate(range);
    return *points ? STATUS_DONE
                   : FAILURE("--%s: not enough memory for %zu points", option, range->count);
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

static exit_status read_points(session *run, const char *option, const char *path, double **points,
                               size_t *count)
{
    table data = {0};
    io_messages messages = {0};
    if (!read_points_table(run, path, &data, &messages))
        return message_io_failure(&messages);
    if (!run->wanted->quiet)
        account_print(&data, read_name(path), false, &messages);
    if (data.columns > 1 && !run->wanted->quiet)
        message("%s: --%s takes the first of its %zu columns", read_name(path), option,
                data.columns);
    const exit_status status = coordinates_take(&data, read_name(path), COORDINATES_OF_AT);
    *points = data.values;
    *count = data.rows;
    data.values = NULL;
    table_free(&data);
    return status;
}

static exit_status load_points(session *run, option_id id, const point_range *range,
                               double **points, size_t *count)
{
    const char *given = run->wanted->line.given[id], *option = option_table[id].name;
    *count = range->count;
    if (range->count)
        return generate_points(run, option, range, points);
    return given ? read_points(run, option, given, points, count) : STATUS_DONE;
}

static exit_status check_edges(const session *run)
{
    if (run->at_count < 2)
        return USAGE_ERROR("--bins: --at has one point, and a bin needs two edges");
    for (size_t i = 1; i < run->at_count; i++)
        if (run->at[i] <= run->at[i - 1])
            return USAGE_ERROR(
                "--bins: the edges of --at must ascend, but number %zu is %.15g, after %.15g",
                i + 1, run->at[i], run->at[i - 1]);
    return STATUS_DONE;
}

static exit_status load_points_b(session *run, settings *wanted)
{
    hankel_problem *problem = &wanted->problem;
    const exit_status status =
        load_points(run, OPTION_TIMES_AT, &wanted->times_at, &run->times_at, &problem->times_count);
    problem->times_at = run->times_at;
    if (status != STATUS_DONE || !run->times_at)
        return status;
    const size_t orders = size_max(problem->order_count, 1);
    if (problem->times_count > HANKEL_MAX_ORDER_COUNT / orders)
        return USAGE_ERROR(
            "--times-at: a result may have at most %d columns, one for each point at each order",
            HANKEL_MAX_ORDER_COUNT);
    if (!wanted->orders)
        return STATUS_DONE;
    wanted->orders = run->orders = memory_doubles(orders * problem->times_count);
    for (size_t i = 0; run->orders && i < orders * problem->times_count; i++)
        run->orders[i] = problem->orders[i / problem->times_count];
    return run->orders ? STATUS_DONE : FAILURE("--times-at: not enough memory");
}

exit_status session_open(session *run, settings *wanted)
{
    *run = (session){.wanted = wanted, .meter = progress_start(wanted->quiet)};
    exit_status status = wanted->problem.size
                             ? admit_count(run, "-N", wanted->problem.size, need_of_size(wanted))
                             : STATUS_DONE;
    if (status == STATUS_DONE)
        status = load_points(run, OPTION_AT, &wanted->at, &run->at, &run->at_count);
    if (status == STATUS_DONE && wanted->problem.bins)
        status = check_edges(run);
    return status == STATUS_DONE ? load_points_b(run, wanted) : status;
}

void session_close(session *run)
{
    message_passing("");
    free(run->at);
    free(run->times_at);
    free(run->orders);
}
