/* Decides what the charts of a plot show, and how they are labelled. */
#include "cli/plot/plot.h"

#include "cli/plot/chart.h"
#include "cli/plot/gnuplot.h"
#include "io/path.h"
#include "numeric/memory.h"

#include <stdlib.h>
#include <string.h>

enum { TITLE_BYTES = 128 }; /* a task's name and two numbers */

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

static const char *header_or(const table *data, size_t column, const char *otherwise)
{
    const char *name = data->names ? data->names[column] : NULL;
    return name && *name ? name : otherwise;
}

static const char *coordinate_label(const axis_names *names, const hankel_problem *problem)
{
    const bool in_cycles = problem->convention == HANKEL_CYCLES;
    return in_cycles && strcmp(names->coordinate, "k") == 0 ? "k / 2 pi" : names->coordinate;
}

static chart input_chart(const input *source, const task_info *task, const double *x)
{
    const table *data = &source->data;
    chart shown = {.title = source->name + path_folder_length(source->name),
                   .x_label = coordinate_label(&task->input, &source->problem),
                   .y_label = task->input.value,
                   .x = x,
                   .y = input_vectors(source),
                   .rows = source->length,
                   .columns = source->vectors,
                   .is_complex = data->is_complex,
                   .first_number = source->first_column + 1,
                   .names = data->names ? data->names + source->first_column : NULL};
    if (source->first_column)
        shown.x_label = header_or(data, 0, shown.x_label);
    if (source->vectors == 1)
        shown.y_label = header_or(data, source->first_column, shown.y_label);
    return shown;
}

static void write_charts(FILE *script, const job *work, const task_info *task, const double *x,
                         bool has_errors)
{
    const input *source = &work->source;
    chart shown = input_chart(source, task, x);
    chart_write(script, &shown);

    char title[TITLE_BYTES];
    const hankel_problem *problem = &source->problem;
    snprintf(title, sizeof title, problem->dimension == 2 ? "%s, order %g" : "%s, order %g, D = %g",
             task->name, problem->order, problem->dimension);
    shown.title = title;
    shown.x_label = coordinate_label(&task->output, problem);
    shown.y_label = task->output.value;
    shown.x = job_coordinates(work);
    shown.y = work->result;
    shown.rows = source->outputs;
    chart_write(script, &shown);
    if (!has_errors)
        return;

    const bool is_inverse = task->bit & TASKS_INVERSE;
    const chart errors = {.title = "against direct summation",
                          .x_label = shown.x_label,
                          .y_label = is_inverse ? "|residual|" : "|error|",
                          .x = shown.x,
                          .y = work->errors,
                          .rows = shown.rows,
                          .columns = 1,
                          .shows_errors = true,
                          .bound = work->checked.found.bound};
    chart_write(script, &errors);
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
        write_charts(script, work, wanted->line.task, implied ? implied : source->problem.points,
                     has_errors);
        fputs("unset multiplot\n", script);
    }
    free(implied);
    return script ? gnuplot_finish(script, path) : STATUS_FAILED;
}
