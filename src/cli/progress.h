/* A line of progress on a terminal, for work that lasts. */
#ifndef HANKEL_CLI_PROGRESS_H
#define HANKEL_CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool enabled;
    double due; /* when the next line may be drawn */
    int width;  /* of the line on show */
    size_t files_done, file_count;
} progress;

/* Seconds on a clock that never steps. */
double progress_clock(void);

progress progress_start(bool quiet);

/* A hankel_progress whose context is a progress. */
void progress_step(void *context, double fraction);

/* Counts a file of a batch. Any thread may call it. */
void progress_file_done(progress *meter);

void progress_clear(progress *meter);

#endif
