/* Guesses, for the figure of progress, how long the stages of a job that lie ahead will take. */
#ifndef HANKEL_CLI_RUN_OUTLOOK_H
#define HANKEL_CLI_RUN_OUTLOOK_H

#include "cli/run/input.h"

/* The calls of the library that a job makes, in their order. */
typedef enum {
    STAGE_PLAN,
    STAGE_TRANSFORM,
    STAGE_ESTIMATE,
    STAGE_DEVIATION,
    STAGE_CHECK
} job_stage;

/* `method` is the plan's or, before there is one, the problem's. */
progress_outlook outlook_after(job_stage stage, const input *source, const settings *wanted,
                               hankel_method method);

/* A file's part in the work of a batch, before it is read; only ratios matter. */
double outlook_file_weight(const char *path, const settings *wanted);

#endif
