/* The files of a batch: each input with the name of its result. */
#ifndef HANKEL_CLI_RUN_BATCH_FILES_H
#define HANKEL_CLI_RUN_BATCH_FILES_H

#include "cli/options/settings.h"

typedef struct {
    char *input;
    char *result;
} batch_file;

typedef struct {
    batch_file *files;
    size_t count, capacity;
    size_t skipped, redone; /* by --skip-existing: whose result exists, and whose is empty */
} batch_files;

/* Gathers the inputs, refuses names that collide with each other or the report, makes the folder,
 * and keeps the files that this process has to do. Free `list` whatever the status. */
exit_status batch_files_gather(batch_files *list, const settings *wanted);

void batch_files_free(batch_files *list);

#endif
