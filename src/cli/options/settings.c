/* Interprets each option's value. */
#include "cli/options/settings.h"

#include "api/front.h"
#include "cli/options/command_line.h"
#include "cli/options/number.h"
#include "cli/plot/gnuplot.h"
#include "cli/resources/resources.h"
#include "hankel.h"
#include "io/columns.h"
#include "io/sizes.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Summing these rows directly costs about as much as the fast transform does. */
enum { DEFAULT_CHECK_ROWS = 32 };

/* Each take_ function leaves its value alone if the option is absent, and is false once it has
 * said what is wrong. */

static bool refuse(const command_line *line, option_id id, const char *expected)
{
    message_usage("--%s %s: expected %s", option_table[id].name, line->given[id], expected);
    return false;
}

static bool take_count(const command_line *line, option_id id, size_t least, size_t most,
                       size_t *value)
{
    const char *text = line->given[id];
    if (!text || (number_count(&text, '\0', value) && *value >= least && *value <= most))
        return true;
    if (most == SIZE_MAX)
        return refuse(line, id, least ? "a whole number above 0" : "a whole number from 0");
    message_usage("--%s %s: expected a whole number from %zu to %zu", option_table[id].name,
                  line->given[id], least, most);
    return false;
}

static bool take_format(const command_line *line, option_id id, io_format *format)
{
    if (!line->given[id])
        return true;
    *format = format_from_name(line->given[id]);
    return *format != FORMAT_AUTO || refuse(line, id, "one of text, csv, npy, f64, f32, c128");
}

/* Hands the library each option that its table has, but for those that mean more, or something
 * else, in the command. */
static bool take_problem(const command_line *line, hankel_problem *problem)
{
    static const bool is_own[OPTION_COUNT] = {
        [OPTION_SIZE] = true,     [OPTION_ORDER] = true,   [OPTION_AT] = true,
        [OPTION_TIMES_AT] = true, [OPTION_VECTORS] = true, [OPTION_THREADS] = true};
    if (line->task->bit != TASK_ROOTS) /* which has the limits of the default task */
        hankel_problem_set(problem, "task",
                           line->task->bit == TASK_GRID ? "qdht" : line->task->name);
    problem->memory_limit = FRONT_BATCH_MEMORY_LIMIT;
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const char *text = line->given[id];
        const problem_option *option =
            text && !is_own[id] ? option_named(option_table[id].name) : NULL;
        if (option && hankel_problem_set(problem, option->name, *text ? text : "1") != HANKEL_OK)
            return refuse(line, (option_id)id, option_expects(option).text);
    }
    if (line->given[OPTION_PARTITIONS] && problem->method != HANKEL_TOWNSEND) {
        message_usage("--partitions needs --method townsend");
        return false;
    }
    return take_count(line, OPTION_SIZE, 1, SIZE_MAX, &problem->size);
}

/* --order takes a number, or a list of numbers and ranges such as 0,2,10:20:5. The list is read
 * twice: to count its orders, and then to write them out.
 *
 * A range reaches its end if it comes within this share of a step, as 0:0.3:0.1 does. */
#define END_SLACK 1e-9

enum { RANGE_NUMBERS = 3 };

typedef struct {
    double first, step;
    double count; /* a double, since a tiny step makes it any size */
} order_range;

/* Reads one item, and moves *text past it and its comma; to NULL after the last. Returns NULL or
 * the fault. */
static const char *read_range(const char **text, order_range *range)
{
    double numbers[RANGE_NUMBERS] = {0, 0, 1};
    size_t count = 0;
    char stop = ':';
    while (stop == ':') {
        stop = (*text)[strcspn(*text, ":,")];
        if (count == RANGE_NUMBERS || !number_real(text, stop, &numbers[count++]))
            return "expected a finite number; transform and sum also take 0,2,4 or A:B[:STEP]";
    }
    if (stop == '\0')
        *text = NULL;
    const double steps = count == 1 ? 0 : (numbers[1] - numbers[0]) / numbers[2];
    if (numbers[2] == 0 || steps < 0)
        return "the STEP of A:B[:STEP], which is 1 unless given, must lead from A to B";
    *range = (order_range){numbers[0], numbers[2], floor(steps + END_SLACK) + 1};
    return NULL;
}

/* The order that the user would have typed: 0.3, and not 3 times 0.1. */
static double order_at(const order_range *range, size_t index)
{
    const double order = range->first + (double)index * range->step;
    if (index == 0 || order == floor(order))
        return order;
    char text[sizeof "-1.2345678901234e-308"];
    snprintf(text, sizeof text, "%.14g", order);
    return fabs(order) < END_SLACK * fabs(range->step) ? 0 : strtod(text, NULL);
}

/* The orders go to `orders` unless that is NULL. */
static const char *read_list(const char *text, double *orders, double *count)
{
    *count = 0;
    while (text) {
        order_range range;
        const char *fault = read_range(&text, &range);
        if (fault)
            return fault;
        for (size_t i = 0; orders && i < (size_t)range.count; i++)
            *orders++ = order_at(&range, i);
        *count += range.count;
    }
    return NULL;
}

/* Sets the problem's order or, if there are several, its list, and *list to the same array. Release
 * that with free(). Says what is wrong, if anything is. */
static exit_status orders_take(const command_line *line, hankel_problem *problem, double **list)
{
    const char *text = line->given[OPTION_ORDER];
    if (!text)
        return STATUS_DONE;
    double count = 0;
    const char *fault = read_list(text, NULL, &count);
    if (fault)
        return USAGE_ERROR("--order %s: %s", text, fault);
    if (count > 1 && !(line->task->bit & TASKS_ANY_POINTS))
        return USAGE_ERROR("--order %s: %s takes one order; transform and sum take several", text,
                           line->task->name);
    if (count > HANKEL_MAX_ORDER_COUNT)
        return USAGE_ERROR("--order %s: that is %.15g orders, and the limit is %d", text, count,
                           HANKEL_MAX_ORDER_COUNT);
    if (count > 1) {
        problem->orders = *list = memory_doubles((size_t)count);
        problem->order_count = (size_t)count;
        if (!*list)
            return FAILURE("--order: not enough memory for %.0f orders", count);
    }
    read_list(text, count > 1 ? *list : &problem->order, &count);
    return STATUS_DONE;
}

static bool take_dialect(const command_line *line, read_options *reading)
{
    reading->skip_given = line->given[OPTION_SKIP_LINES] != NULL;
    reading->decimal_comma = line->given[OPTION_DECIMAL_COMMA] != NULL;
    if (line->given[OPTION_DELIMITER]) {
        reading->delimiter = read_delimiter(line->given[OPTION_DELIMITER]);
        if (!reading->delimiter)
            return refuse(line, OPTION_DELIMITER,
                          "tab, space, or one punctuation mark that is no part of a number");
    }
    return take_count(line, OPTION_SKIP_LINES, 0, SIZE_MAX, &reading->skip_lines);
}

static bool suits_format(const command_line *line, const read_options *reading)
{
    const io_format format = reading->format;
    const bool has_dialect = reading->skip_given || reading->decimal_comma || reading->delimiter ||
                             reading->block || reading->first_line;
    if (line->given[OPTION_READ_PAIRS] && format == FORMAT_C128)
        return refuse(line, OPTION_FROM, "a format of real numbers with --read-pairs");
    if (reading->vectors && format != FORMAT_AUTO && !format_is_raw(format))
        return refuse(line, OPTION_FROM, "f64, f32 or c128 with --vectors");
    if (has_dialect && (format == FORMAT_NPY || format_is_raw(format)))
        return refuse(line, OPTION_FROM,
                      "text or csv with --block, --lines, --skip-lines, --delimiter or "
                      "--decimal-comma");
    return true;
}

/* `fault` is NULL, or what is wrong with the option's value. */
static bool is_sound(const command_line *line, option_id id, const char *fault)
{
    if (fault)
        message_usage("--%s %s: %s", option_table[id].name, line->given[id], fault);
    return !fault;
}

static bool take_columns(const command_line *line, option_id id, const char **list)
{
    *list = line->given[id];
    return !*list || is_sound(line, id, columns_fault(*list));
}

static bool take_reading(const command_line *line, read_options *reading)
{
    const char *block = line->given[OPTION_BLOCK];
    const char *lines = line->given[OPTION_LINES];
    reading->drop_nan = line->given[OPTION_DROP_NAN] != NULL;
    return take_columns(line, OPTION_COLUMNS, &reading->columns) &&
           take_columns(line, OPTION_SIGMA, &reading->sigma) &&
           (!block || is_sound(line, OPTION_BLOCK, read_block(block, reading))) &&
           (!lines || is_sound(line, OPTION_LINES, read_lines(lines, reading))) &&
           take_format(line, OPTION_FROM, &reading->format) &&
           take_count(line, OPTION_VECTORS, 1, IO_MAX_COLUMNS, &reading->vectors) &&
           take_dialect(line, reading) && suits_format(line, reading);
}

static bool take_names(const command_line *line)
{
    const char *list = line->given[OPTION_NAMES];
    while (list) {
        const size_t length = strcspn(list, ",");
        if (strspn(list, " ") == length)
            return is_sound(line, OPTION_NAMES, "a name is empty");
        list = list[length] ? list + length + 1 : NULL;
    }
    return true;
}

static bool take_check(const command_line *line, size_t *rows)
{
    const char *text = line->given[OPTION_CHECK];
    if (text || line->given[OPTION_REPORT])
        *rows = DEFAULT_CHECK_ROWS;
    if (!text || !*text)
        return true;
    *rows = SIZE_MAX;
    return strcmp(text, "all") == 0 || (number_count(&text, '\0', rows) && *rows > 0) ||
           refuse(line, OPTION_CHECK, "a number of rows above 0, or all");
}

static bool take_plot(const command_line *line)
{
    const char *path = line->given[OPTION_PLOT];
    return !path || gnuplot_terminal_for(path) ||
           refuse(line, OPTION_PLOT, "a name that ends in .png, .svg or .pdf");
}

/* A fault that no input could mend is wrong usage, and is found without waiting for a pipe. */
static exit_status check_problem(const settings *wanted)
{
    const char *name = wanted->line.task->name;
    size_t blamed = 0;
    const char *fault = front_option_fault(&wanted->problem, &blamed);
    if (blamed < wanted->problem.order_count)
        return USAGE_ERROR("%s: order %.15g: %s", name, wanted->orders[blamed], fault);
    return fault ? USAGE_ERROR("%s: %s", name, fault) : STATUS_DONE;
}

exit_status settings_read(const command_line *line, settings *wanted)
{
    const bool any_points = line->task->bit & TASKS_ANY_POINTS;
    *wanted = (settings){.line = *line,
                         .problem = front_problem(),
                         .share = {0, 1},
                         .has_coordinate = any_points || line->given[OPTION_RESAMPLE],
                         .with_grid = any_points || line->task->bit == TASK_GRID ||
                                      line->given[OPTION_WITH_GRID] || line->given[OPTION_AT],
                         .read_pairs = line->given[OPTION_READ_PAIRS] != NULL,
                         .write_pairs = line->given[OPTION_WRITE_PAIRS] != NULL,
                         .estimate = line->given[OPTION_ESTIMATE] != NULL,
                         .quiet = line->given[OPTION_QUIET] != NULL};
    wanted->reading.has_coordinate = wanted->has_coordinate;
    wanted->reading.row_is_vector = wanted->reading.needs_all_rows = !wanted->has_coordinate;
    size_t threads = 0;
    if (!take_problem(line, &wanted->problem) || !take_reading(line, &wanted->reading) ||
        !take_format(line, OPTION_TO, &wanted->to) || !take_check(line, &wanted->check_rows) ||
        !take_count(line, OPTION_THREADS, 1, HANKEL_MAX_THREADS, &threads) || !take_names(line) ||
        !take_plot(line))
        return STATUS_USAGE;
    const char *at = line->given[OPTION_AT];
    exit_status status = orders_take(line, &wanted->problem, &wanted->order_list);
    wanted->orders = wanted->order_list;
    if (status == STATUS_DONE && at)
        status = point_range_parse("--at", at, &wanted->at);
    if (status == STATUS_DONE && line->given[OPTION_TIMES_AT])
        status = point_range_parse("--times-at", line->given[OPTION_TIMES_AT], &wanted->times_at);
    if (status != STATUS_DONE)
        return status;
    if (line->given[OPTION_SHARD] && !shard_parse(line->given[OPTION_SHARD], &wanted->share))
        return STATUS_USAGE;
    wanted->threads = wanted->problem.threads = threads_choose((int)threads);
    return check_problem(wanted);
}

bool settings_checks_residual(const settings *wanted)
{
    const bool is_inverse = wanted->line.task->bit & TASKS_INVERSE;
    const bool is_series = wanted->line.given[OPTION_AT] || wanted->problem.derivative != 0;
    return !is_series && is_inverse != (wanted->problem.boundary == HANKEL_NEUMANN);
}

void settings_free(settings *wanted)
{
    free(wanted->order_list);
}
