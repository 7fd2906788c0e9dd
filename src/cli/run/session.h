/* A run: what all its files share, and its three kinds. */
#ifndef HANKEL_CLI_RUN_SESSION_H
#define HANKEL_CLI_RUN_SESSION_H

#include "cli/options/settings.h"
#include "cli/progress.h"
#include "cli/resources/resources.h"

typedef struct {
    const settings *wanted;
    double *at; /* the points of --at, or NULL */
    size_t at_count;
    double *times_at; /* those of --times-at, or NULL */
    double *orders;   /* with both lists, the order of each column of a result */
    memory_limit memory;
    progress_meter meter;
} session;

/* Refuses at once a job whose options alone make it too large, and loads --at, and --times-at
 * into the settings. Close it whatever the status. */
exit_status session_open(session *run, settings *wanted);
void session_close(session *run);

/* The bytes that the points of --at hold. */
double session_at_bytes(const session *run);

/* The bytes that jobs may take at once. */
double session_memory(session *run);

/* Whether a job of `need` bytes fits. The second says so if it does not. */
bool session_fits(session *run, double need);
exit_status session_admit(session *run, const char *name, double need);

/* The bytes that reading `path` may hold, for read_options: 0 if they need no limit. */
size_t session_reading_limit(session *run, const char *path);

/* The most that reading `path` can take; infinite unless it is a regular file. */
double session_reading_bytes(const char *path);

/* ---- The three kinds of run: listing.c, single.c and batch.c */

/* `grid` and `roots`, which read nothing. */
exit_status run_listing(const session *run);
size_t listing_columns(const settings *wanted);

/* One file or pipe, with its report and plot. */
exit_status run_single(session *run);

/* Many files into the folder of -d. */
exit_status run_batch(session *run);

#endif
