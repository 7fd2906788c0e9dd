/* Turns a table into a problem: coordinates, sizes, and the defaults that depend on the data. */
#include "cli/run/input.h"

#include "api/front.h"
#include "cli/run/account.h"
#include "cli/run/table_checks.h"
#include "io/read.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool input_drop_zero(input *source)
{
    hankel_problem *problem = &source->problem;
    if (!source->default_at || problem->at[0] != 0)
        return false;
    problem->at++;
    source->outputs = --problem->at_count;
    return true;
}

static exit_status choose_output_points(input *source, const session *run)
{
    hankel_problem *problem = &source->problem;
    problem->at = run->at;
    problem->at_count = run->at_count;
    if (!run->at && (run->wanted->line.task->bit & TASKS_ABEL)) {
        problem->at = problem->points;
        problem->at_count = problem->point_count;
    } else if (!run->at) {
        const point_range range = point_range_reciprocal(
            point_range_survey(problem->points, problem->point_count), problem->convention);
        if (!isfinite(range.last))
            return FAILURE("%s: its coordinates are too small for a default --at", source->name);
        problem->at = source->default_at = point_range_generate(&range);
        problem->at_count = range.count;
    }
    source->outputs = problem->at_count - (problem->bins != 0);
    if (!problem->at)
        return FAILURE("%s: not enough memory", source->name);
    if (front_excludes_zero(problem))
        input_drop_zero(source);
    return STATUS_DONE;
}

static exit_status take_coordinates(input *source, const session *run)
{
    const command_line *line = &run->wanted->line;
    table *data = &source->data;
    hankel_problem *problem = &source->problem;
    const bool interpolates = line->task->bit != TASK_SUM;
    if (data->sigma_columns > 0 && data->columns - data->sigma_columns < 2)
        return FAILURE("%s: --sigma leaves no column of values; it lists only their standard "
                       "deviations",
                       source->name);
    if (data->columns < 2)
        return FAILURE("%s: it has one column, but %s%s needs rows of a coordinate and values%s",
                       source->name, line->task->name,
                       line->given[OPTION_RESAMPLE] ? " --resample" : "",
                       format_is_raw(data->format) ? "; give their count with --vectors" : "");
    if (interpolates && data->rows < 2)
        return FAILURE("%s: it has one row, and a function needs at least two", source->name);
    if (run->wanted->estimate && data->rows < HANKEL_MIN_ESTIMATE_ROWS)
        return FAILURE("%s: it has %zu rows, and --estimate needs at least %d", source->name,
                       data->rows, HANKEL_MIN_ESTIMATE_ROWS);
    exit_status status = error_bars_check(data, source->name);
    if (status == STATUS_DONE)
        status = coordinates_take(data, source->name,
                                  interpolates ? COORDINATES_TO_INTERPOLATE : COORDINATES_OF_TERMS);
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

static exit_status share_orders(input *source)
{
    hankel_problem *problem = &source->problem;
    source->results = (problem->order_count ? problem->order_count : source->vectors) *
                      size_max(problem->times_count, 1);
    if (problem->order_count &&
        !front_pairs(source->vectors, problem->order_count, &problem->paired))
        return FAILURE("%s: it has %zu columns of values (%s), but --order lists %zu orders, which "
                       "need one column for all or one each; -c chooses the coordinate and the "
                       "values",
                       source->name, source->vectors,
                       account_numbers(&source->data, source->first_column, source->vectors).text,
                       problem->order_count);
    return STATUS_DONE;
}

phrase input_describe_result(const input *source, size_t result)
{
    const size_t points_b = size_max(source->problem.times_count, 1);
    const size_t vector = source->vectors > 1 ? result / points_b : 0;
    phrase words = account_column(&source->data, source->first_column + vector);
    if (source->problem.order_count)
        phrase_add(&words, ", order %.15g", source->problem.orders[result / points_b]);
    if (source->problem.times_count)
        phrase_add(&words, ", b = %.15g", source->problem.times_at[result % points_b]);
    return words;
}

/* Names a point of --at that lies beyond the Bessel grid; else it is empty. */
static phrase point_beyond(const hankel_problem *problem)
{
    phrase words = {0};
    const double end = problem->uses_at ? front_grid_end(problem) / problem->at_unit : 0.0;
    const double largest =
        end > 0.0 ? point_range_survey(problem->at, problem->at_count).last : 0.0;
    if (largest > end)
        phrase_add(&words, ". --at has %.15g, and the grid ends at %.17g", largest, end);
    return words;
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
    if (run->at && (run->wanted->line.task->bit & TASKS_QUASI)) {
        problem->uses_at = 1;
        problem->at = run->at;
        source->outputs = problem->at_count = run->at_count;
    }
    source->vectors = source->data.columns - source->data.sigma_columns - source->first_column;
    problem->columns = input_library_vectors(source) * table_parts(&source->data);
    if (share_orders(source) != STATUS_DONE)
        return STATUS_FAILED;
    const char *fault = hankel_problem_fault(problem);
    return fault ? FAILURE("%s: %s%s", source->name, fault, point_beyond(problem).text)
                 : STATUS_DONE;
}

static exit_status join_pairs(input *source, session *run)
{
    table *data = &source->data;
    /* The table, and its copy in which a coordinate is complex too. */
    const double need = (double)data->rows * (double)(2 * data->columns + 1) * sizeof(double);
    if (session_admit(run, source->name, need) != STATUS_DONE)
        return STATUS_FAILED;
    return pairs_join(data, source->name, run->wanted->has_coordinate);
}

/* Gives each value an imaginary part of 0. */
static exit_status make_complex(input *source, session *run)
{
    table *data = &source->data;
    const size_t count = data->rows * data->columns;
    if (session_admit(run, source->name, 3.0 * (double)count * sizeof(double)) != STATUS_DONE)
        return STATUS_FAILED;
    double *pairs = memory_zeroed(count, 2 * sizeof *pairs);
    if (!pairs)
        return FAILURE("%s: not enough memory", source->name);
    for (size_t i = 0; i < count; i++)
        pairs[2 * i] = data->values[i];
    free(data->values);
    data->values = pairs;
    data->is_complex = true;
    return STATUS_DONE;
}

exit_status input_load(input *source, session *run, const char *path, int threads)
{
    *source = (input){.path = path, .name = read_name(path), .problem = run->wanted->problem};
    source->problem.threads = threads;
    read_options reading = run->wanted->reading;
    reading.threads = threads;
    reading.memory_limit = session_reading_limit(run, path);
    if (!table_read(path, &reading, &source->data, &source->messages))
        return message_io_failure(&source->messages);
    if (run->wanted->read_pairs && join_pairs(source, run) != STATUS_DONE)
        return STATUS_FAILED;
    if (!source->data.is_complex && front_is_complex(&source->problem) &&
        make_complex(source, run) != STATUS_DONE)
        return STATUS_FAILED;
    return pose_problem(source, run);
}

static void note_ignored_options(const input *source, const read_options *reading)
{
    const io_format format = source->data.format;
    if (reading->vectors && !format_is_raw(format))
        message("%s: --vectors is ignored, because this is %s and not a raw file", source->name,
                format_name(format));
    if ((reading->block || reading->first_line) && (format == FORMAT_NPY || format_is_raw(format)))
        message("%s: --%s is ignored, because this is %s and not text", source->name,
                reading->block ? "block" : "lines", format_name(format));
}

void input_print_notes(const input *source, const settings *wanted)
{
    if (wanted->quiet)
        return;
    const table *data = &source->data;
    account_print(data, source->name, wanted->has_coordinate, &source->messages);
    if (data->rows == 0)
        return; /* it was not read */
    note_ignored_options(source, &wanted->reading);
    const bool is_mislaid = wrong_shape_note(data, source->name, wanted);
    if (source->vectors == 0)
        return; /* it poses no problem */
    if (wanted->has_coordinate && !is_mislaid)
        error_bars_note(data, source->name, wanted);
    if (source->length < data->rows)
        message("%s: -N %zu cuts its %zu rows to the first %zu", source->name, source->length,
                data->rows, source->length);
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
}
