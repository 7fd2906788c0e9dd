/* The work on one file, from reading it to writing its result. */
#ifndef HANKEL_CLI_RUN_JOB_H
#define HANKEL_CLI_RUN_JOB_H

#include "cli/report.h"
#include "cli/run/plans.h"
#include "cli/run/result.h"

/* Does jobs one after another. */
typedef struct {
    session *run;
    int threads;
    double memory_share; /* among other workers, the bytes that it may take; 0 if it is alone */
    plan_store plans;
    job_progress progress; /* of the job in hand. It is here because kept plans point to it */
} worker;

static inline bool worker_is_alone(const worker *self)
{
    return self->memory_share == 0;
}

typedef struct {
    input source;
    choices chosen;
    result found;
    double *errors; /* of each row at any order, for the plot: -1 if it was not checked */
    report checked;
    bool has_result;   /* and it is written */
    bool deferred;     /* nothing was done or said: it needs more than the worker's share */
    bool disk_is_full; /* that is why the result is not written */
} job;

/* Paths may be NULL for the standard streams. Free `work` whatever the status. */
exit_status job_run(job *work, worker *self, const char *input_path, const char *output_path);

void job_free(job *work);

/* For --plot (cli/plot/): draws the input, the result, and the error if it was checked. */
exit_status plot_job(const job *work, const settings *wanted);

#endif
