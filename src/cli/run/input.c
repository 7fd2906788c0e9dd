/* Turns a table into a problem: coordinates, sizes, and the defaults that depend on the data. */
#include "cli/run/input.h"

#include "cli/run/coordinates.h"
#include "io/read.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A table that ends above this share of its peak makes ripples that show in a plot. */
#define DECAYED_SHARE 1e-3

static exit_status choose_output_points(input *source, const session *run)
{
    hankel_problem *problem = &source->problem;
    problem->at = run->at;
    problem->at_count = run->at_count;
    if (!run->at) {
        const point_range range = point_range_reciprocal(
            point_range_survey(problem->points, problem->point_count), problem->convention);
        if (!isfinite(range.last))
            return FAILURE("%s: its coordinates are too small for a default --at", source->name);
        problem->at = source->default_at = point_range_generate(&range);
        problem->at_count = range.count;
    }
    source->outputs = problem->at_count;
    return problem->at ? STATUS_DONE : FAILURE("%s: not enough memory", source->name);
}

static exit_status take_coordinates(input *source, const session *run)
{
    const command_line *line = &run->wanted->line;
    table *data = &source->data;
    hankel_problem *problem = &source->problem;
    const bool interpolates = line->task->bit != TASK_SUM;
    if (data->columns < 2)
        return FAILURE("%s: it has one column, but %s%s needs rows of a coordinate and values%s",
                       source->name, line->task->name,
                       line->given[OPTION_RESAMPLE] ? " --resample" : "",
                       format_is_raw(data->format) ? "; give their count with --vectors" : "");
    if (interpolates && data->rows < 2)
        return FAILURE("%s: it has one row, and a function needs at least two", source->name);
    const exit_status status = coordinates_take(data, source->name, interpolates);
    if (status != STATUS_DONE)
        return status;
    source->first_column = 1;
    source->length = data->rows;
    problem->points = data->values;
    problem->point_count = data->rows;
    if (line->task->bit & TASKS_ANY_POINTS)
        return choose_output_points(source, run);
    if (!line->given[OPTION_RADIUS])
        problem->radius = point_range_survey(data->values, data->rows).last;
    return STATUS_DONE;
}

static exit_status pose_problem(input *source, const session *run)
{
    hankel_problem *problem = &source->problem;
    if (problem->size == 0)
        problem->size = source->data.rows;
    source->length = source->outputs = problem->size;
    if (run->wanted->has_coordinate) {
        const exit_status status = take_coordinates(source, run);
        if (status != STATUS_DONE)
            return status;
    }
    source->vectors = source->data.columns - source->first_column;
    problem->columns = source->vectors * table_parts(&source->data);
    const char *fault = hankel_problem_fault(problem);
    return fault ? FAILURE("%s: %s", source->name, fault) : STATUS_DONE;
}

exit_status input_load(input *source, session *run, const char *path, int threads)
{
    *source = (input){.name = read_name(path), .problem = run->wanted->problem};
    source->problem.threads = threads;
    read_options reading = run->wanted->reading;
    reading.threads = threads;
    reading.memory_limit = session_reading_limit(run, path);
    if (!table_read(path, &reading, &source->data, &source->messages))
        return message_io_failure(&source->messages);
    return pose_problem(source, run);
}

static double modulus(const table *data, size_t column, size_t row)
{
    const double *value = table_column(data, column) + row * table_parts(data);
    return data->is_complex ? hypot(value[0], value[1]) : fabs(value[0]);
}

/* The integrand's envelope is |f| r^exponent. This is its value in row `end` as a share of its
 * peak, or any value below DECAYED_SHARE once that is certain. */
static double share_left_at(const table *data, size_t column, size_t end, double exponent)
{
    const double *r = data->values;
    const double last = modulus(data, column, end);
    double peak = last;
    for (size_t row = 0; row < data->rows && last >= DECAYED_SHARE * peak && last > 0; row++) {
        const double value = modulus(data, column, row);
        if (value > peak) /* the factor is at most 1, so only then is pow worth its time */
            peak = fmax(peak, value * pow(r[row] / r[end], exponent));
    }
    return last > 0 ? last / peak : 0;
}

static void note_slow_decay(const input *source)
{
    const hankel_problem *problem = &source->problem;
    const double *r = problem->points;
    size_t end = 0; /* the row of the largest r */
    for (size_t row = 1; row < problem->point_count; row++)
        end = r[row] > r[end] ? row : end;
    /* The kernel falls as r^((1 - D) / 2). */
    const double power = problem->power == HANKEL_DEFAULT ? problem->dimension - 1 : problem->power;
    const double exponent = fmax(0, power - (problem->dimension - 1) / 2);
    for (size_t column = 1; column < source->data.columns; column++) {
        const double share = share_left_at(&source->data, column, end, exponent);
        if (share >= DECAYED_SHARE) {
            message("%s: f has not decayed at the table's end, r = %g: the integrand is still "
                    "%.3g%% of its peak. Unless f stops there, the result rings; --taper 0.2 "
                    "smooths the cut",
                    source->name, r[end], 100 * share);
            return;
        }
    }
}

void input_print_notes(const input *source, const settings *wanted)
{
    if (wanted->quiet)
        return;
    if (source->messages.note[0])
        message("%s", source->messages.note);
    if (source->vectors == 0)
        return; /* it did not load */
    if (wanted->reading.vectors && !format_is_raw(source->data.format))
        message("%s: --vectors is ignored, because this is %s and not a raw file", source->name,
                format_name(source->data.format));
    if (source->length < source->data.rows)
        message("%s: -N %zu cuts its %zu rows to the first %zu", source->name, source->length,
                source->data.rows, source->length);
    if (source->problem.task == HANKEL_TRANSFORM && source->problem.taper == 0)
        note_slow_decay(source);
}

bool input_fit_length(input *source)
{
    table *data = &source->data;
    if (source->length == data->rows)
        return true;
    const size_t doubles = source->length * table_parts(data);
    const size_t kept = size_min(source->length, data->rows) * table_parts(data);
    const bool in_place = source->length < data->rows;
    double *values =
        in_place ? data->values : memory_array(data->columns, doubles * sizeof *values);
    if (!values)
        return false;
    for (size_t column = 0; column < data->columns; column++) {
        double *vector = values + column * doubles;
        if (vector != table_column(data, column))
            memmove(vector, table_column(data, column), kept * sizeof *values);
        memset(vector + kept, 0, (doubles - kept) * sizeof *values);
    }
    if (!in_place)
        free(data->values);
    data->values = values;
    data->rows = source->length;
    return true;
}

void input_free(input *source)
{
    table_free(&source->data);
    free(source->default_at);
    source->default_at = NULL;
}
