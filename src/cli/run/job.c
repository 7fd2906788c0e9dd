/* Reads, admits, plans, transforms, checks and writes one file. */
#include "cli/run/job.h"

#include "api/front.h"
#include "io/write.h"
#include "numeric/memory.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Plans kept for later files may hold this much, or as much as the job in hand if that is more:
 * enough for every shape of small file, without pinning memory that large ones have left. */
#define KEPT_PLANS_BYTES (64 * MEBIBYTE)

/* For the figure of progress. Rough times will do, since each stage corrects them by its own pace.
 * They are CPU times on one thread with AVX-512 and 200,000 evenly spaced rows. */
#define SECONDS_AN_ENTRY 3e-9   /* of direct summation */
#define TRANSFORM_ENTRIES 20.0  /* a row of its table costs as much as so many entries */
#define EXECUTION_PER_PLAN 10.0 /* for one vector */
#define TRANSFORM_EXECUTION_PER_PLAN 2.0
/* The costs of --sigma and --estimate, from docs/tables.md. */
#define SECONDS_A_WEIGHT 1.5e-8
#define ESTIMATE_EXECUTIONS 2.0
/* What each thread of --sigma takes, from hankel(3). */
#define DEVIATION_THREAD_BYTES 2e6
#define DEVIATION_ROW_BYTES 40.0

typedef struct {
    double plan, total; /* bytes */
} memory_need;

static memory_need estimate_memory(const input *source, const settings *wanted)
{
    const table *data = &source->data;
    const double vectors =
        (double)(source->vectors * table_parts(data)); /* a complex one counts twice */
    const double outputs = (double)source->outputs;
    double doubles = (double)data->rows * (double)(data->columns * table_parts(data));
    doubles += result_doubles(source, wanted);
    if (source->length > data->rows)
        doubles += vectors * (double)source->length;
    if (wanted->line.task->bit & TASKS_TABLE)
        doubles += (double)(input_real_results(source) * sizeof(hankel_choice)) / sizeof(double);
    if (source->default_at)
        doubles += outputs;
    if (wanted->line.given[OPTION_PLOT])
        doubles += outputs * (double)input_orders(source) +
                   (double)source->length; /* errors, and the input's grid */
    const double plan = hankel_problem_memory(&source->problem) +
                        (double)source->problem.point_count * sizeof(double);
    /* The library's figure is for a plan and its execution, and leaves the deviations out. */
    const double thread = DEVIATION_THREAD_BYTES + DEVIATION_ROW_BYTES * (double)data->rows;
    const double deviations =
        wanted->reading.sigma ? 2 * plan + thread * fmin(source->problem.threads, outputs) : 0;
    return (memory_need){plan, plan + deviations + doubles * sizeof(double)};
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
    message_passing("");
    if (self->run->wanted->line.given[OPTION_OUTPUT_DIR])
        fprintf(stderr, "input = %s\n", work->source.name);
    fputs(text, stderr);
    choices_explain(&work->chosen, stderr);
    fprintf(stderr, "threads = %d\nmemory = %.0f MiB\n", self->threads, ceil(bytes / MEBIBYTE));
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

/* Where a high tail diverges at k = 0, the default points lose that one, and are planned again. */
static hankel_status plan_and_choose(job *work, worker *self, memory_need need,
                                     const hankel_plan **plan)
{
    const settings *wanted = self->run->wanted;
    input *source = &work->source;
    for (;;) {
        hankel_status status = get_plan(work, self, need, plan);
        if (status == HANKEL_OK)
            status = choices_make(&work->chosen, *plan, source, wanted);
        if (status != HANKEL_OK ||
            choices_find(&work->chosen, HANKEL_HIGH_TAIL_DIVERGES) == work->chosen.count ||
            !input_drop_zero(source))
            return status;
        if (!wanted->quiet)
            message("%s: k = 0 is left out, because the integral of the high tail diverges there",
                    source->name);
    }
}

/* The calls of the library that a job makes, in their order. */
typedef enum {
    STAGE_PLAN,
    STAGE_TRANSFORM,
    STAGE_ESTIMATE,
    STAGE_DEVIATION,
    STAGE_CHECK
} job_stage;

/* Tells the figure of progress what will follow `stage`. There is no plan before the first. */
static void begin_stage(const job *work, worker *self, job_stage stage, const hankel_plan *plan)
{
    const settings *wanted = self->run->wanted;
    const input *source = &work->source;
    const bool is_table = wanted->line.task->bit & TASKS_TABLE;
    const bool is_direct =
        (plan ? hankel_plan_method(plan) : source->problem.method) == HANKEL_DIRECT;
    const double results = (double)input_real_results(source);
    const double entries =
        results * (double)source->outputs * (double)source->length / self->threads;
    const double direct_seconds = entries * SECONDS_AN_ENTRY * (is_table ? TRANSFORM_ENTRIES : 1);
    const double checked = fmin((double)wanted->check_rows / (double)source->outputs, 1);

    progress_outlook ahead = {0};
    if (stage < STAGE_ESTIMATE && wanted->estimate)
        ahead.times += ESTIMATE_EXECUTIONS;
    if (stage < STAGE_DEVIATION && wanted->reading.sigma)
        ahead.seconds += entries * SECONDS_A_WEIGHT;
    if (stage == STAGE_TRANSFORM && is_direct) /* the check is like it, but shorter */
        ahead.times += checked;
    else if (stage < STAGE_CHECK)
        ahead.seconds += checked * direct_seconds;
    /* So far `times` counts executions, which the planning is not. */
    if (stage == STAGE_PLAN && is_direct)
        ahead = (progress_outlook){0, ahead.seconds + (1 + ahead.times) * direct_seconds};
    else if (stage == STAGE_PLAN)
        ahead.times = (1 + ahead.times) * results *
                      (is_table ? TRANSFORM_EXECUTION_PER_PLAN : EXECUTION_PER_PLAN);
    progress_begin_stage(&self->progress, ahead);
}

static hankel_status add_uncertainties(job *work, worker *self, const hankel_plan *plan)
{
    const settings *wanted = self->run->wanted;
    hankel_status status = HANKEL_OK;
    if (wanted->estimate) {
        begin_stage(work, self, STAGE_ESTIMATE, plan);
        status = result_estimate(&work->found, plan, &work->source);
    }
    if (status == HANKEL_OK && wanted->reading.sigma) {
        begin_stage(work, self, STAGE_DEVIATION, plan);
        status = result_deviate(&work->found, plan, &work->source);
    }
    return status;
}

static exit_status check(job *work, const settings *wanted, const hankel_plan *plan, size_t rows,
                         double seconds)
{
    const input *source = &work->source;
    report checked = {.input = source->name,
                      .inputs = source->length,
                      .outputs = source->outputs,
                      .vectors = source->results,
                      .method = hankel_plan_method(plan),
                      .seconds = seconds};
    if (wanted->line.given[OPTION_PLOT])
        work->errors = memory_array(input_orders(source), source->outputs * sizeof(double));
    const hankel_status status = (source->data.is_complex ? hankel_check_complex : hankel_check)(
        plan, input_vectors(source), work->found.values, input_library_vectors(source), rows,
        &checked.found, work->errors);
    if (status != HANKEL_OK)
        return FAILURE("%s: cannot check: %s", source->name, hankel_status_text(status));
    for (size_t i = source->outputs; work->errors && i < input_orders(source) * source->outputs;
         i++)
        work->errors[i % source->outputs] =
            fmax(work->errors[i % source->outputs], work->errors[i]);
    if (work->chosen.count > 0)
        checked.rule =
            work->chosen.each[checked.found.worst_column * table_parts(&source->data)].rule;
    work->checked = checked;
    return checked.found.passed ? STATUS_DONE : STATUS_BOUND_BROKEN;
}

/* Sets has_result if there is one to write, as there is when only its check fails. */
static exit_status compute(job *work, worker *self, memory_need need)
{
    const settings *wanted = self->run->wanted;
    input *source = &work->source;
    const double start = progress_clock();
    const hankel_plan *plan = NULL;
    begin_stage(work, self, STAGE_PLAN, NULL);
    hankel_status status = plan_and_choose(work, self, need, &plan);
    if (status != HANKEL_OK)
        return FAILURE("%s: %s", source->name, hankel_status_text(status));
    if (wanted->line.given[OPTION_EXPLAIN])
        explain(work, self, plan, need.total);
    if (choices_refuse_tails(&work->chosen, plan, source) != STATUS_DONE)
        return STATUS_FAILED;

    begin_stage(work, self, STAGE_TRANSFORM, plan);
    status = input_fit_length(source) ? result_transform(&work->found, plan, source, wanted)
                                      : HANKEL_NO_MEMORY;
    const double seconds = progress_clock() - start;
    if (status == HANKEL_OK)
        status = add_uncertainties(work, self, plan);
    if (status != HANKEL_OK)
        return FAILURE("%s: %s", source->name, hankel_status_text(status));
    work->has_result = true;
    if (!wanted->quiet && (wanted->line.task->bit & (TASKS_PHYSICAL | TASKS_TABLE)))
        result_judge(&work->found, plan, source);
    if (wanted->check_rows == 0)
        return STATUS_DONE;
    begin_stage(work, self, STAGE_CHECK, plan);
    return check(work, wanted, plan, size_min(wanted->check_rows, source->outputs), seconds);
}

static exit_status admit(input *source, session *run, memory_need *need)
{
    if (!session_fits(run, need->total)) { /* it may if its plan stores nothing */
        source->problem.memory_limit = 0;
        *need = estimate_memory(source, run->wanted);
    }
    return session_admit(run, source->name, need->total);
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
    if (wanted->write_pairs && format == FORMAT_C128)
        return FAILURE("%s: --write-pairs gives real columns, but c128 holds complex ones; leave "
                       "it out, or give --to f64",
                       source->name);
    if (source->data.is_complex && !wanted->write_pairs && !write_takes_complex(format))
        return FAILURE("%s: %s complex, which %s cannot hold; write c128, npy or text, or "
                       "give --write-pairs",
                       source->name,
                       front_is_complex(&source->problem)
                           ? "--phase at an odd order makes its result"
                           : "it is",
                       format_name(format));
    if (admit(source, self->run, need) != STATUS_DONE)
        return STATUS_FAILED;
    return names_choose(&work->found.names, wanted, &source->data, source->results, source->name);
}

static exit_status fail_to_write(job *work, const io_messages *messages)
{
    work->disk_is_full = messages->code == ENOSPC || messages->code == EDQUOT;
    return message_io_failure(messages);
}

/* Finishes `out`. */
static exit_status write_result(job *work, const worker *self, output *out, io_format format)
{
    io_messages messages = {0};
    const bool written =
        result_write(&work->found, &work->source, self->run->wanted, out, format, &messages);
    work->has_result = output_finish(out, written, &messages);
    return work->has_result ? STATUS_DONE : fail_to_write(work, &messages);
}

exit_status job_run(job *work, worker *self, const char *input_path, const char *output_path)
{
    const settings *wanted = self->run->wanted;
    *work = (job){0};
    /* Opened first, so that a missing folder is found before the work and not after it. */
    output *out = output_open(output_path, &work->source.messages);
    if (!out)
        return fail_to_write(work, &work->source.messages);
    const io_format format = settings_format(wanted, output_path);
    memory_need need = {0};
    exit_status status = load(work, self, input_path, format, &need);
    if (status == STATUS_DONE && !work->deferred)
        status = compute(work, self, need);
    if (!wanted->line.given[OPTION_OUTPUT_DIR])
        message_passing(""); /* the result may go to the same terminal */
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
    result_free(&work->found);
    free(work->chosen.each);
    free(work->errors);
}
