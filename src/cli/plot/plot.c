/* Decides what the charts of a plot show, and how they are labelled. */
#include "cli/run/job.h"

#include "cli/plot/chart.h"
#include "cli/plot/gnuplot.h"
#include "cli/run/account.h"
#include "io/path.h"
#include "numeric/memory.h"

#include <stdlib.h>
#include <string.h>

/* Where an input without coordinates lies: on the Bessel grid, or else at 1 ... N. */
static double *implied_coordinates(const input *source)
{
    const hankel_task task = source->problem.task;
    double *x = memory_doubles(source->length);
    if (!x)
        return NULL;
    if (task != HANKEL_QDHT && task != HANKEL_IQDHT) {
        for (size_t row = 0; row < source->length; row++)
            x[row] = (double)(row + 1);
        return x;
    }
    const bool is_forward = task == HANKEL_QDHT;
    if (hankel_grid(&source->problem, is_forward ? x : NULL, is_forward ? NULL : x) == HANKEL_OK)
        return x;
    free(x);
    return NULL;
}

static phrase coordinate_label(const char *symbol, const hankel_problem *problem)
{
    phrase label = {0};
    const bool in_cycles = problem->convention == HANKEL_CYCLES && strcmp(symbol, "k") == 0;
    phrase_add(&label, "%s%s", symbol, in_cycles ? " / 2 pi" : "");
    return label;
}

/* Adds the reciprocal of the unit that ends `name`, where that is plain: " (Mpc/h)" for "k
 * (h/Mpc)", " (nm)" for "q [nm^-1]", " (1/A)" for "r(A)". */
static void add_reciprocal_unit(phrase *label, const char *name)
{
    static const char *const inverses[] = {"^-1", "^{-1}", "-1", "⁻¹"};
    const char *bracket = name ? strpbrk(name, "([") : NULL;
    if (!bracket)
        return;
    const char *unit = bracket + 1;
    const size_t length = strcspn(unit, ")]");
    const char *superscript = strstr(unit, "⁻");
    const size_t above =
        size_min(strcspn(unit, ")]([/^*.- "), superscript ? (size_t)(superscript - unit) : length);
    if (above == 0 || unit[length] == '\0' || unit[length + 1] != '\0')
        return;
    const char *rest = unit + above;
    const size_t rest_length = length - above;
    if (rest_length == 0) {
        phrase_add(label, " (1/%.*s)", (int)above, unit);
    } else if (*rest == '/' && strcspn(rest + 1, ")]([/^*.- ") == rest_length - 1) {
        const bool is_one = above == 1 && *unit == '1';
        phrase_add(label, " (%.*s%s%.*s)", (int)rest_length - 1, rest + 1, is_one ? "" : "/",
                   is_one ? 0 : (int)above, unit);
    }
    for (size_t i = 0; i < sizeof inverses / sizeof inverses[0]; i++)
        if (strlen(inverses[i]) == rest_length && strncmp(rest, inverses[i], rest_length) == 0)
            phrase_add(label, " (%.*s)", (int)above, unit);
}

/* Returns whether its x axis is logarithmic. */
static bool write_input_chart(FILE *script, const input *source, axis_names usual, const double *x)
{
    const table *data = &source->data;
    const phrase coordinate = coordinate_label(usual.coordinate, &source->problem);
    chart shown = {.title = source->name + path_folder_length(source->name),
                   .x_label = coordinate.text,
                   .y_label = usual.value,
                   .x = x,
                   .y = input_vectors(source),
                   .bands = {[BAND_DEVIATION] = input_sigma(source)},
                   .rows = source->length,
                   .columns = source->vectors,
                   .is_complex = data->is_complex};
    phrase numbered[MOST_CURVES];
    for (size_t i = 0; i < size_min(source->vectors, MOST_CURVES); i++) {
        const char *name = account_name(data, source->first_column + i);
        numbered[i] = account_column(data, source->first_column + i);
        shown.names[i] = name ? name : numbered[i].text;
    }
    if (source->first_column && account_name(data, 0))
        shown.x_label = account_name(data, 0);
    if (source->vectors == 1 && account_name(data, source->first_column))
        shown.y_label = shown.names[0];
    return chart_write(script, &shown);
}

/* The task, and the options that say which transform it is. */
static phrase result_title(const settings *wanted)
{
    static const option_id telling[] = {OPTION_CONVENTION, OPTION_TAILS, OPTION_TAPER,
                                        OPTION_RESOLUTION};
    phrase title = {0};
    if (wanted->line.task->bit & TASKS_ABEL)
        phrase_add(&title, "%s", wanted->line.task->name);
    else if (wanted->orders)
        phrase_add(&title, "%s, orders %.40s", wanted->line.task->name,
                   wanted->line.given[OPTION_ORDER]);
    else
        phrase_add(&title, "%s, order %g", wanted->line.task->name, wanted->problem.order);
    if (wanted->problem.dimension != 2)
        phrase_add(&title, ", D = %g", wanted->problem.dimension);
    for (size_t i = 0; i < sizeof telling / sizeof telling[0]; i++)
        if (wanted->line.given[telling[i]])
            phrase_add(&title, ", %s %s", option_table[telling[i]].name,
                       wanted->line.given[telling[i]]);
    return title;
}

static void write_error_chart(FILE *script, const job *work, const settings *wanted,
                              const chart *above, bool log_x)
{
    const chart errors = {.title = "against direct summation",
                          .x_label = above->x_label,
                          .y_label = settings_checks_residual(wanted) ? "|residual|" : "|error|",
                          .x = above->x,
                          .y = work->errors,
                          .rows = above->rows,
                          .columns = 1,
                          .prefers_log_x = log_x,
                          .shows_errors = true,
                          .bound = work->checked.found.bound};
    chart_write(script, &errors);
}

static void write_charts(FILE *script, const job *work, const settings *wanted, const double *x,
                         bool has_errors)
{
    const input *source = &work->source;
    const result_names *names = &work->found.names;
    axis_names of_input;
    axis_names of_result;
    names_of_axes(wanted, &source->data, &of_input, &of_result);
    const bool input_is_logarithmic = write_input_chart(script, source, of_input, x);

    const phrase title = result_title(wanted);
    phrase coordinate = coordinate_label(of_result.coordinate, &source->problem);
    if (source->first_column && !(wanted->line.task->bit & TASKS_ABEL))
        add_reciprocal_unit(&coordinate, account_name(&source->data, 0));
    phrase value = {0};
    if (wanted->line.given[OPTION_OUTPUT_POWER]) {
        const char *symbol = names->all[0];
        phrase_add(&value, "%.*s^%s ", (int)strcspn(symbol, " (["), symbol,
                   wanted->line.given[OPTION_OUTPUT_POWER]);
    }
    if (names->has_coordinate) /* then "F(k)" would belie the axis below it */
        phrase_add(&value, "%.*s", (int)strcspn(of_result.value, "("), of_result.value);
    else
        phrase_add(&value, "%s", of_result.value);
    chart shown = {
        .title = title.text,
        .x_label = names->has_coordinate ? names->all[0] : coordinate.text,
        .y_label = source->results == 1 && names->given > 1 ? names->all[1] : value.text,
        .x = result_coordinates(&work->found, source),
        .y = work->found.values,
        .bands =
            {[BAND_ESTIMATE] = work->found.estimates, [BAND_DEVIATION] = work->found.deviations},
        .rows = source->outputs,
        .columns = source->results,
        .is_complex = source->data.is_complex,
        .prefers_log_x = input_is_logarithmic && source->default_at};
    for (size_t i = 0; i < size_min(source->results, MOST_CURVES); i++)
        shown.names[i] = names->all[1 + i * settings_columns_a_vector(wanted)];
    const bool log_x = chart_write(script, &shown);
    if (has_errors)
        write_error_chart(script, work, wanted, &shown, log_x);
}

exit_status plot_job(const job *work, const settings *wanted)
{
    const char *path = wanted->line.given[OPTION_PLOT];
    const input *source = &work->source;
    double *implied = source->first_column ? NULL : implied_coordinates(source);
    if (!source->first_column && !implied)
        return FAILURE("%s: not enough memory to plot", path);
    const bool has_errors = work->checked.input && work->errors;
    const int charts = has_errors ? 3 : 2; /* the input, the result, the errors */
    FILE *script = gnuplot_begin(path, charts);
    if (script) {
        fprintf(script,
                "set grid\nset format '%%g'\nset lmargin 14\nset rmargin 4\nset key opaque\n"
                "set multiplot layout %d,1\n",
                charts);
        write_charts(script, work, wanted, implied ? implied : source->problem.points, has_errors);
        fputs("unset multiplot\n", script);
    }
    free(implied);
    return script ? gnuplot_finish(script, path) : STATUS_FAILED;
}
