/* Reads, admits, plans, transforms, checks and writes one file. */
#include "cli/run/job.h"

#include "cli/run/outlook.h"
#include "io/write.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Plans kept for later files may hold this much, or as much as the job in hand if that is more:
 * enough for every shape of small file, without pinning memory that large ones have left. */
#define KEPT_PLANS_BYTES (64 * MEBIBYTE)

typedef struct {
    double plan, total; /* bytes */
} memory_need;

const double *job_coordinates(const job *work)
{
    return work->source.problem.at ? work->source.problem.at : work->coordinates;
}

static bool wants_plan_coordinates(const input *source, const settings *wanted)
{
    return !source->problem.at && (wanted->with_grid || wanted->line.given[OPTION_PLOT]);
}

static memory_need estimate_memory(const input *source, const settings *wanted)
{
    const table *data = &source->data;
    const double vectors = (double)source->problem.columns; /* a complex one counts twice */
    const double outputs = (double)source->outputs;
    double doubles = (double)data->rows * (double)(data->columns * table_parts(data));
    doubles += vectors * outputs;
    if (source->length > data->rows)
        doubles += vectors * (double)source->length;
    if (source->default_at || wants_plan_coordinates(source, wanted))
        doubles += outputs;
    if (wanted->line.given[OPTION_PLOT])
        doubles += outputs + (double)source->length; /* errors, and the input's grid */
    const double plan = hankel_problem_memory(&source->problem) +
                        (double)source->problem.point_count * sizeof(double);
    return (memory_need){plan, plan + doubles * sizeof(double)};
}

static void explain(const job *work, const worker *self, const hankel_plan *plan, double need)
{
    const size_t capacity = hankel_plan_explain(plan, NULL, 0) + 1;
    char *text = malloc(capacity);
    if (!text)
        return;
    hankel_plan_explain(plan, text, capacity);
    const double bytes = memory_limit_process_bytes(need + session_at_bytes(self->run));
    flockfile(stderr);
    progress_clear();
    if (self->run->wanted->line.given[OPTION_OUTPUT_DIR])
        fprintf(stderr, "input = %s\n", work->source.name);
    fprintf(stderr, "%sthreads = %d\nmemory = %.0f MiB\n", text, self->threads,
            ceil(bytes / MEBIBYTE));
    funlockfile(stderr);
    free(text);
}

static hankel_status get_plan(job *work, worker *self, memory_need need, const hankel_plan **plan)
{
    hankel_problem *problem = &work->source.problem;
    double spare = 0;
    if (self->plans.will_reuse) {
        const double share = worker_is_alone(self) ? session_memory(self->run) : self->memory_share;
        spare = fmin(share - need.total, fmax(KEPT_PLANS_BYTES, need.total));
    }
    if (self->run->meter.enabled) {
        problem->progress = progress_step;
        problem->progress_context = &self->progress;
    }
    return plans_get(&self->plans, problem, need.plan, spare, plan);
}

static hankel_status transform(job *work, const settings *wanted, const hankel_plan *plan)
{
    input *source = &work->source;
    work->result = memory_array(source->problem.columns, source->outputs * sizeof(double));
    if (!work->result || !input_fit_length(source))
        return HANKEL_NO_MEMORY;
    const hankel_status status =
        (source->data.is_complex ? hankel_execute_complex : hankel_execute)(
            plan, input_vectors(source), work->result, source->vectors);
    if (status != HANKEL_OK || !wants_plan_coordinates(source, wanted))
        return status;
    work->coordinates = memory_doubles(source->outputs);
    return work->coordinates ? hankel_plan_coordinates(plan, work->coordinates) : HANKEL_NO_MEMORY;
}

static exit_status check(job *work, const settings *wanted, const hankel_plan *plan, size_t rows,
                         double seconds)
{
    const input *source = &work->source;
    report checked = {.input = source->name,
                      .inputs = source->length,
                      .outputs = source->outputs,
                      .vectors = source->vectors,
                      .method = hankel_plan_method(plan),
                      .seconds = seconds};
    if (wanted->line.given[OPTION_PLOT])
        work->errors = memory_doubles(source->outputs);
    const hankel_status status = (source->data.is_complex ? hankel_check_complex : hankel_check)(
        plan, input_vectors(source), work->result, source->vectors, rows, &checked.found,
        work->errors);
    if (status != HANKEL_OK)
        return FAILURE("%s: cannot check: %s", source->name, hankel_status_text(status));
    work->checked = checked;
    return checked.found.passed ? STATUS_DONE : STATUS_BOUND_BROKEN;
}

/* Sets has_result if there is one to write, as there is when only its check fails. */
static exit_status compute(job *work, worker *self, memory_need need)
{
    const settings *wanted = self->run->wanted;
    const double start = progress_clock();
    const size_t check_rows = size_min(wanted->check_rows, work->source.outputs);
    const hankel_plan *plan = NULL;
    progress_begin_stage(&self->progress, outlook_after_planning(&work->source, check_rows));
    hankel_status status = get_plan(work, self, need, &plan);
    if (status == HANKEL_OK && wanted->line.given[OPTION_EXPLAIN])
        explain(work, self, plan, need.total);
    if (status == HANKEL_OK) {
        progress_begin_stage(
            &self->progress,
            outlook_after_execution(&work->source, hankel_plan_method(plan), check_rows));
        status = transform(work, wanted, plan);
    }
    if (status != HANKEL_OK)
        return FAILURE("%s: %s", work->source.name, hankel_status_text(status));
    work->has_result = true;
    if (check_rows == 0)
        return STATUS_DONE;
    progress_begin_stage(&self->progress, (progress_outlook){0});
    return check(work, wanted, plan, check_rows, progress_clock() - start);
}

static exit_status load(job *work, worker *self, const char *path, io_format format,
                        memory_need *need)
{
    const settings *wanted = self->run->wanted;
    input *source = &work->source;
    const exit_status status = input_load(source, self->run, path, self->threads);
    if (status == STATUS_DONE) {
        *need = estimate_memory(source, wanted);
        work->deferred = !worker_is_alone(self) && need->total > self->memory_share;
    }
    if (work->deferred)
        return STATUS_DONE;
    input_print_notes(source, wanted);
    if (status != STATUS_DONE)
        return status;
    if (source->data.is_complex && !write_takes_complex(format))
        return FAILURE("%s: it is complex, which %s cannot hold; write c128, npy or text",
                       source->name, format_name(format));
    return session_admit(self->run, source->name, need->total);
}

/* Commits or discards `out`. */
static exit_status write_result(job *work, const worker *self, output *out, io_format format)
{
    const input *source = &work->source;
    const table_view view = {source->outputs, source->vectors, source->data.is_complex,
                             work->result,
                             self->run->wanted->with_grid ? job_coordinates(work) : NULL};
    io_messages messages = {0};
    work->has_result = table_write_to(out, format, &view, self->threads, &messages);
    if (work->has_result)
        work->has_result = output_commit(out, &messages);
    else
        output_discard(out);
    return work->has_result ? STATUS_DONE : message_io_failure(&messages);
}

exit_status job_run(job *work, worker *self, const char *input_path, const char *output_path)
{
    const settings *wanted = self->run->wanted;
    *work = (job){0};
    /* Opened first, so that a missing folder is found before the work and not after it. */
    output *out = output_open(output_path, &work->source.messages);
    if (!out)
        return message_io_failure(&work->source.messages);
    const io_format format = wanted->to ? wanted->to : format_from_path(output_path);
    memory_need need = {0};
    exit_status status = load(work, self, input_path, format, &need);
    if (status == STATUS_DONE && !work->deferred)
        status = compute(work, self, need);
    if (!wanted->line.given[OPTION_OUTPUT_DIR])
        progress_clear(); /* the result may go to the same terminal */
    if (work->has_result)
        status = status_worst(status, write_result(work, self, out, format));
    else
        output_discard(out);
    if (work->has_result && work->checked.input)
        report_print(&work->checked, wanted);
    return status;
}

void job_free(job *work)
{
    input_free(&work->source);
    free(work->result);
    free(work->coordinates);
    free(work->errors);
    work->result = work->coordinates = work->errors = NULL;
}
