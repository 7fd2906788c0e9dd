/* A line of progress on a terminal, for work that lasts: one rising figure for the whole run, and
 * the time left. */
#ifndef HANKEL_CLI_PROGRESS_H
#define HANKEL_CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

/* Of a run. The jobs of several threads may share it. */
typedef struct {
    bool enabled;
    size_t files_done, file_count; /* 0 files: the run is no batch */
    double weight, weight_done;    /* of all jobs, and the part that is estimated to be done */
    double began;                  /* when the first job began to plan; 0 until then */
    double due;                    /* when the next line may be drawn */
    double shown, shown_at;        /* the fraction last drawn, and when */
} progress_meter;

/* What is expected to follow a stage of a job: so many times that stage's own time, and so many
 * seconds more. */
typedef struct {
    double times, seconds;
} progress_outlook;

/* Of one job, whose stages are calls of the library. Set the first two fields, and leave 0 in the
 * others. */
typedef struct {
    progress_meter *meter;
    double weight;
    double done; /* the fraction that the meter has been told */
    double began, stage_began;
    progress_outlook outlook;
} job_progress;

/* Seconds on a clock that never steps. */
double progress_clock(void);

/* For one job of weight 1. A batch then sets `file_count` and `weight`. */
progress_meter progress_start(bool quiet);

void progress_begin_stage(job_progress *job, progress_outlook outlook);

/* A hankel_progress whose context is a job_progress, and whose fraction is of the stage. */
void progress_step(void *context, double fraction);

/* Counts the job as a file of the batch that is done. */
void progress_file_done(job_progress *job);

#endif
