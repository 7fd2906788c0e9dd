/* Transforms many files in two passes. First each thread takes small files on its own, within an
 * equal share of memory. What is left then gets all threads and all memory, one file at a time. */
#include "cli/run/session.h"

#include "cli/run/batch_files.h"
#include "cli/run/job.h"
#include "numeric/parallel.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Beyond this a transform keeps many threads busy itself, and doing files in turn holds a batch's
 * memory near the figure that --explain gives for one file. */
#define SMALL_JOB_BYTES (64 * MEBIBYTE)

/* A batch spends 0.16 ms on the smallest file, which is its time for so many bytes of text. */
#define BYTES_A_FILE 10000.0

typedef struct {
    exit_status status;
    bool is_done;
    double weight; /* in the figure of progress */
} outcome;

typedef struct {
    session *run;
    batch_files list;
    outcome *outcomes;
    report *reports;     /* NULL without --report */
    double memory_share; /* of each worker in the first pass */
    atomic_size_t next;
    atomic_bool disk_is_full; /* then no further file is begun */
} batch;

static void do_file(batch *all, worker *self, size_t index)
{
    const batch_file *file = &all->list.files[index];
    const double reading = session_reading_bytes(file->input);
    if (!worker_is_alone(self) && reading > self->memory_share)
        return;
    if (worker_is_alone(self))
        plans_trim(&self->plans, session_memory(all->run) - reading);
    self->progress =
        (job_progress){.meter = &all->run->meter, .weight = all->outcomes[index].weight};
    job work;
    all->outcomes[index].status = job_run(&work, self, file->input, file->result);
    all->outcomes[index].is_done = !work.deferred;
    if (work.disk_is_full)
        all->disk_is_full = true;
    if (all->reports)
        all->reports[index] = work.checked;
    if (!work.deferred)
        progress_file_done(&self->progress);
    job_free(&work);
}

static void work_through(batch *all, int threads, double memory_share)
{
    worker self = {.run = all->run,
                   .threads = threads,
                   .memory_share = memory_share,
                   .plans = {.will_reuse = true}};
    for (size_t index = all->next++; index < all->list.count; index = all->next++)
        if (!all->outcomes[index].is_done && !all->disk_is_full)
            do_file(all, &self, index);
    plans_clear(&self.plans);
}

static void work_beside_others(const void *context, size_t index, size_t thread)
{
    (void)index;
    (void)thread;
    batch *all = *(batch *const *)context;
    work_through(all, 1, all->memory_share);
}

static void do_files(batch *all)
{
    const int threads = all->run->wanted->threads;
    const int workers = (int)fmin(threads, (double)all->list.count);
    /* Half a share is for the job, and half for reading the next beside the plans kept. */
    all->memory_share = fmin(SMALL_JOB_BYTES, session_memory(all->run) / 2 / fmax(workers, 1));
    if (workers > 1 && all->memory_share > 0) {
        parallel_for((size_t)workers, workers, work_beside_others, (const void *)&all);
        all->next = 0;
    }
    work_through(all, threads, 0);
    message_passing("");
}

static void weigh_files(batch *all)
{
    progress_meter *meter = &all->run->meter;
    meter->file_count = all->list.count;
    meter->weight = 0;
    for (size_t i = 0; meter->enabled && i < all->list.count; i++) {
        struct stat file;
        const bool size_tells =
            all->run->wanted->problem.size == 0 && stat(all->list.files[i].input, &file) == 0;
        all->outcomes[i].weight = BYTES_A_FILE + (size_tells ? (double)file.st_size : 0);
        meter->weight += all->outcomes[i].weight;
    }
}

static exit_status sum_up(const batch *all)
{
    exit_status status = STATUS_DONE;
    size_t failed = 0;
    size_t broken = 0;
    size_t untried = 0;
    for (size_t i = 0; i < all->list.count; i++) {
        status = status_worst(status, all->outcomes[i].status);
        failed += all->outcomes[i].status == STATUS_FAILED;
        untried += !all->outcomes[i].is_done;
        broken += all->outcomes[i].status == STATUS_BOUND_BROKEN;
    }
    if (failed)
        message("%zu of %zu files failed", failed, all->list.count);
    if (untried)
        message("stopped with %zu more not tried, because the disk is full. Once there is room, "
                "add --skip-existing to go on",
                untried);
    if (broken)
        message("%zu of %zu results broke the error bound", broken, all->list.count);
    return status;
}

static exit_status do_and_report(batch *all)
{
    const settings *wanted = all->run->wanted;
    const char *report_path = wanted->line.given[OPTION_REPORT];
    const size_t count = all->list.count;
    /* One more, because calloc may give NULL for none. */
    all->outcomes = calloc(count + 1, sizeof *all->outcomes);
    all->reports = report_path ? calloc(count + 1, sizeof *all->reports) : NULL;
    if (!all->outcomes || (report_path && !all->reports))
        return FAILURE("not enough memory for a batch of %zu files", count);
    io_messages messages = {0};
    output *report_file = report_path ? output_open(report_path, &messages) : NULL;
    if (report_path && !report_file)
        return message_io_failure(&messages);

    weigh_files(all);
    do_files(all);
    const exit_status status = sum_up(all);
    if (!report_file)
        return status;
    return status_worst(status, report_write(report_file, all->reports, count, wanted));
}

static void note_skipped(const batch_files *list)
{
    if (list->skipped)
        message("skipped %zu of %zu files, whose results exist", list->skipped,
                list->skipped + list->count);
    if (list->redone)
        message("redoing %zu empty result%s", list->redone, io_plural(list->redone));
}

exit_status run_batch(session *run)
{
    batch all = {.run = run};
    exit_status status = batch_files_gather(&all.list, run->wanted);
    if (status == STATUS_DONE && !run->wanted->quiet)
        note_skipped(&all.list);
    if (status == STATUS_DONE)
        status = do_and_report(&all);
    free(all.outcomes);
    free(all.reports);
    batch_files_free(&all.list);
    return status;
}
