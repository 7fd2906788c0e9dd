/* Turns the library's fractions, one for each call, into a figure for the run. The figure is the
 * share of the time that has passed: a stage's own pace says how long it will take, and its outlook
 * what follows it. The lock of stderr guards the meter. */
#include "cli/progress.h"

#include "cli/message.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Shorter work is over before anyone wonders. */
#define SILENT_SECONDS 2.0
/* Often enough to look alive, and seldom enough to read. */
#define SECONDS_BETWEEN_LINES 0.2

#define SECONDS_A_NANOSECOND 1e-9
#define MINUTE 60.0
#define HOUR 3600.0
/* A time takes the smallest unit in which it has two digits. */
#define MOST_OF_A_UNIT 99.0
/* The result is yet to be written, so 100% would never be true. */
#define MOST_PERCENT 99.0

enum { LINE_BYTES = 128 }; /* two counts of 20 digits, and the rest */

double progress_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + SECONDS_A_NANOSECOND * (double)now.tv_nsec;
}

progress_meter progress_start(bool quiet)
{
    return (progress_meter){.enabled = !quiet && isatty(STDERR_FILENO),
                            .weight = 1,
                            .due = progress_clock() + SILENT_SECONDS};
}

static void draw(const progress_meter *meter, double seconds_left)
{
    char line[LINE_BYTES];
    size_t used = (size_t)snprintf(line, sizeof line, "hankel: %2.0f%%, ",
                                   fmin(floor(100 * meter->shown), MOST_PERCENT));
    if (meter->file_count)
        used += (size_t)snprintf(line + used, sizeof line - used, "%zu of %zu files, ",
                                 meter->files_done, meter->file_count);
    if (seconds_left <= MOST_OF_A_UNIT)
        snprintf(line + used, sizeof line - used, "%.0f s left", fmax(ceil(seconds_left), 1));
    else if (seconds_left <= MOST_OF_A_UNIT * MINUTE)
        snprintf(line + used, sizeof line - used, "%.0f min left", seconds_left / MINUTE);
    else
        snprintf(line + used, sizeof line - used, "%.1f h left", seconds_left / HOUR);
    message_passing(line);
}

static void update(progress_meter *meter, double now)
{
    const double estimate = fmin(meter->weight_done / meter->weight, 1);
    if (now < meter->due || estimate <= 0 || meter->began == 0)
        return;
    const double seconds_left = (now - meter->began) * (1 - estimate) / estimate;
    /* When the work proves longer than was thought, the figure neither falls nor stands: it spreads
     * what it has left over the time left. */
    const double passed = now - meter->shown_at;
    if (estimate >= meter->shown)
        meter->shown = estimate;
    else
        meter->shown += (1 - meter->shown) * passed / (passed + seconds_left);
    meter->shown_at = now;
    meter->due = now + SECONDS_BETWEEN_LINES;
    draw(meter, seconds_left);
}

static void tell_meter(job_progress *job, double done, size_t files_done)
{
    progress_meter *meter = job->meter;
    flockfile(stderr);
    if (meter->began == 0)
        meter->began = job->began;
    meter->files_done += files_done;
    meter->weight_done += job->weight * (done - job->done);
    job->done = done;
    update(meter, progress_clock());
    funlockfile(stderr);
}

void progress_begin_stage(job_progress *job, progress_outlook outlook)
{
    job->outlook = outlook;
    job->stage_began = progress_clock();
    if (job->began == 0)
        job->began = job->stage_began;
}

void progress_step(void *context, double fraction)
{
    job_progress *job = context;
    const double now = progress_clock();
    const double age = now - job->stage_began;
    /* A stage's first moments say little of its pace, so an earlier estimate stands. */
    if (fraction <= 0 || age <= 0 || (age < SECONDS_BETWEEN_LINES && job->done > 0))
        return;
    const double stage_seconds = age / fraction;
    const double left = stage_seconds * (1 - fraction + job->outlook.times) + job->outlook.seconds;
    const double passed = now - job->began;
    tell_meter(job, passed / (passed + left), 0);
}

void progress_file_done(job_progress *job)
{
    if (job->meter->enabled)
        tell_meter(job, 1, 1);
}
