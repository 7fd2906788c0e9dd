/* Guesses, for the figure of progress, how long the stages of a job that lie ahead will take. */
#ifndef HANKEL_CLI_RUN_OUTLOOK_H
#define HANKEL_CLI_RUN_OUTLOOK_H

#include "cli/run/input.h"

/* `check_rows` is 0 if there is no check. */
progress_outlook outlook_after_planning(const input *source, size_t check_rows);
progress_outlook outlook_after_execution(const input *source, hankel_method method,
                                         size_t check_rows);

/* A file's part in the work of a batch, before it is read; only ratios matter. */
double outlook_file_weight(const char *path, const settings *wanted);

#endif
