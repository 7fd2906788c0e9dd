/* Draws progress on standard error. The cursor is left at the start of the line, so a message
 * from any thread simply writes over it. */
#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Shorter work is over before anyone wonders. */
#define SILENT_SECONDS 2.0
#define SECONDS_BETWEEN_LINES 0.2

/* The fraction between two files of a batch. */
#define NO_STEP (-1.0)

double progress_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

progress progress_start(bool quiet)
{
    return (progress){.enabled = !quiet && isatty(STDERR_FILENO),
                      .due = progress_clock() + SILENT_SECONDS};
}

static void draw(progress *meter, double fraction)
{
    const double now = progress_clock();
    if (now < meter->due)
        return;
    meter->due = now + SECONDS_BETWEEN_LINES;
    char files[64] = "";
    char percent[8] = "";
    if (meter->file_count)
        snprintf(files, sizeof files, "%zu of %zu files ", meter->files_done, meter->file_count);
    if (fraction >= 0)
        snprintf(percent, sizeof percent, "%.0f%%", 100 * fraction);
    meter->width = fprintf(stderr, "hankel: %s%4s\r", files, percent);
}

void progress_step(void *context, double fraction)
{
    draw(context, fraction);
}

void progress_file_done(progress *meter)
{
    if (!meter->enabled)
        return;
    flockfile(stderr);
    meter->files_done++;
    draw(meter, NO_STEP);
    funlockfile(stderr);
}

void progress_clear(progress *meter)
{
    if (meter->width > 0)
        fprintf(stderr, "%*s\r", meter->width, "");
    meter->width = 0;
}
