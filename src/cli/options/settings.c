/* Interprets each option's value. */
#include "cli/options/settings.h"

#include "cli/options/number.h"
#include "cli/options/orders.h"
#include "cli/options/tails.h"
#include "cli/plot/gnuplot.h"
#include "cli/resources/threads.h"
#include "io/columns.h"
#include "io/input_limits.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* They cost about as much as a fast transform does. */
enum { DEFAULT_CHECK_ROWS = 32 };

/* What a plan may store, for files of many columns and for batches: 32 MiB. It must not depend on
 * the machine, or shards would differ in their last bits. */
#define STORED_BYTES 33554432.0

/* Each take_ function leaves its value alone if the option is absent, and is false once it has
 * said what is wrong. */

static bool refuse(const command_line *line, option_id id, const char *expected)
{
    message_usage("--%s %s: expected %s", option_table[id].name, line->given[id], expected);
    return false;
}

static bool take_real(const command_line *line, option_id id, double *value)
{
    const char *text = line->given[id];
    if (text && (!number_real(&text, '\0', value) || *value == HANKEL_DEFAULT))
        return refuse(line, id, "a finite number");
    return true;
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

static bool take_int(const command_line *line, option_id id, int least, int most, int *value)
{
    size_t count = 0;
    if (!take_count(line, id, (size_t)least, (size_t)most, &count))
        return false;
    if (line->given[id])
        *value = (int)count;
    return true;
}

/* `choices` is "a, b, c", in the order of the enumeration's values. */
static bool take_choice(const command_line *line, option_id id, const char *choices, int *value)
{
    const char *word = line->given[id];
    if (!word)
        return true;
    const char *choice = choices;
    for (*value = 0; *choice; ++*value) {
        const size_t length = strcspn(choice, ",");
        if (strlen(word) == length && strncmp(word, choice, length) == 0)
            return true;
        choice += length + strspn(choice + length, ", ");
    }
    message_usage("--%s %s: expected one of %s", option_table[id].name, word, choices);
    return false;
}

static bool take_format(const command_line *line, option_id id, io_format *format)
{
    if (!line->given[id])
        return true;
    *format = format_from_name(line->given[id]);
    return *format != FORMAT_AUTO || refuse(line, id, "one of text, csv, npy, f64, f32, c128");
}

static bool take_choices(const command_line *line, hankel_problem *problem)
{
    int method = HANKEL_AUTO;
    int convention = HANKEL_ANGULAR;
    int rule = HANKEL_RULE_AUTO;
    if (!take_choice(line, OPTION_METHOD, "auto, multilevel, townsend, direct", &method) ||
        !take_choice(line, OPTION_CONVENTION, "angular, cycles, fourier, inverse-fourier",
                     &convention) ||
        !take_choice(line, OPTION_RULE, "spline, linear, trapezoid, log, auto", &rule))
        return false;
    problem->method = (hankel_method)method;
    problem->convention = (hankel_convention)convention;
    problem->rule = (hankel_rule)rule;
    if (line->given[OPTION_PARTITIONS] && method != HANKEL_TOWNSEND) {
        message_usage("--partitions needs --method townsend");
        return false;
    }
    return true;
}

/* A number, or the `word` that sets *is_word. */
static bool take_real_or_word(const command_line *line, option_id id, double *value,
                              const char *word, int *is_word)
{
    const char *text = line->given[id];
    *is_word = text && strcmp(text, word) == 0;
    if (!text || *is_word || number_real(&text, '\0', value))
        return true;
    message_usage("--%s %s: expected a finite number, or %s", option_table[id].name, text, word);
    return false;
}

static bool take_table_options(const command_line *line, hankel_problem *problem)
{
    const char *tails = line->given[OPTION_TAILS];
    return (!tails || tails_parse(tails, &problem->low_tail, &problem->high_tail)) &&
           take_real_or_word(line, OPTION_SUBTRACT, &problem->subtract, "last",
                             &problem->subtract_last) &&
           take_real_or_word(line, OPTION_TAPER, &problem->taper, "lorch", &problem->lorch) &&
           take_real(line, OPTION_POWER, &problem->power) &&
           take_real(line, OPTION_OUTPUT_POWER, &problem->output_power) &&
           take_real(line, OPTION_ADD, &problem->add);
}

/* Ranges are the library's to judge: see check_problem. */
static bool take_problem(const command_line *line, hankel_problem *problem)
{
    problem->task = line->task->library_task;
    problem->memory_limit = STORED_BYTES;
    problem->phase = line->given[OPTION_PHASE] != NULL;
    return take_count(line, OPTION_SIZE, 1, SIZE_MAX, &problem->size) &&
           take_real(line, OPTION_EPSILON, &problem->epsilon) &&
           take_real(line, OPTION_SHIFT, &problem->shift) &&
           take_real(line, OPTION_ROOTS, &problem->roots_order) &&
           take_real(line, OPTION_RADIUS, &problem->radius) &&
           take_real(line, OPTION_DIM, &problem->dimension) && take_table_options(line, problem) &&
           take_real(line, OPTION_SCALE, &problem->scale) &&
           take_int(line, OPTION_PARTITIONS, 0, INT_MAX, &problem->partitions) &&
           take_choices(line, problem);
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

/* Any TRIAL_ROWS of these in a row are enough for every rule and tail. */
enum { TRIAL_ROWS = 5 };
static const double trial_points[TRIAL_ROWS + 1] = {0, 1, 2, 3, 4, 5};

hankel_problem settings_trial_problem(const settings *wanted)
{
    const double *points = trial_points + 1;
    const size_t count = TRIAL_ROWS;
    hankel_problem problem = wanted->problem;
    problem.threads = wanted->threads;
    if (problem.size == 0)
        problem.size = count;
    if (wanted->has_coordinate) {
        problem.points = points;
        problem.point_count = count;
    }
    if (wanted->line.task->bit & TASKS_ANY_POINTS) {
        problem.at = points;
        problem.at_count = count;
    }
    return problem;
}

/* A fault that no input could mend is wrong usage, and is found without waiting for a pipe. */
static exit_status check_problem(const settings *wanted)
{
    hankel_problem problem = settings_trial_problem(wanted);
    /* A size past the limit is refused later, with the memory it would take. */
    if (problem.size > HANKEL_MAX_SIZE)
        problem.size = 1;
    const char *fault = hankel_problem_fault(&problem);
    if (!fault)
        return STATUS_DONE;
    problem.points = trial_points; /* a table from 0 has no low tail to be at fault */
    if (wanted->has_coordinate && !hankel_problem_fault(&problem))
        return STATUS_DONE;
    return USAGE_ERROR("%s: %s%s", wanted->line.task->name, orders_blame(&problem).text, fault);
}

exit_status settings_read(const command_line *line, settings *wanted)
{
    const bool any_points = line->task->bit & TASKS_ANY_POINTS;
    *wanted = (settings){.line = *line,
                         .problem = HANKEL_PROBLEM_INIT,
                         .share = {0, 1},
                         .has_coordinate = any_points || line->given[OPTION_RESAMPLE],
                         .with_grid = any_points || line->task->bit == TASK_GRID ||
                                      line->given[OPTION_WITH_GRID],
                         .estimate = line->given[OPTION_ESTIMATE] != NULL,
                         .quiet = line->given[OPTION_QUIET] != NULL};
    wanted->reading.has_coordinate = wanted->has_coordinate;
    wanted->reading.row_is_vector = !wanted->has_coordinate;
    if (!take_problem(line, &wanted->problem) || !take_reading(line, &wanted->reading) ||
        !take_format(line, OPTION_TO, &wanted->to) || !take_check(line, &wanted->check_rows) ||
        !take_int(line, OPTION_THREADS, 1, HANKEL_MAX_THREADS, &wanted->threads) ||
        !take_names(line) || !take_plot(line))
        return STATUS_USAGE;
    const char *at = line->given[OPTION_AT];
    exit_status status = orders_take(line, &wanted->problem, &wanted->orders);
    if (status == STATUS_DONE && at)
        status = point_range_parse(at, &wanted->at);
    if (status != STATUS_DONE)
        return status;
    if (line->given[OPTION_SHARD] && !shard_parse(line->given[OPTION_SHARD], &wanted->share))
        return STATUS_USAGE;
    wanted->threads = threads_choose(wanted->threads);
    return check_problem(wanted);
}

void settings_free(settings *wanted)
{
    free(wanted->orders);
}
