/* A job for each task and method, as a host would run it: through hankel.h alone. */
#ifndef HANKEL_TESTS_HOST_JOB_H
#define HANKEL_TESTS_HOST_JOB_H

#include "hankel.h"

#include <stdbool.h>

/* Every task with every method that covers it, and the rules and resampling. */
enum { JOB_KINDS = 25 };

/* At this size multilevel has corners, panels and leaves. */
enum { JOB_SIZE = 1501 };

typedef struct {
    hankel_problem problem;
    size_t length; /* of a vector, in and out */
    size_t vectors;
    double *in, *out;
    double *kept; /* a result to compare with */
} job;

/* The points of `sum` are unsorted, and those of `transform` uneven. Both start at 0. */
job job_create(hankel_task task, hankel_method method, size_t length, size_t vectors);
job job_of_kind(int kind, size_t length, size_t vectors);

/* At the least size that uses all of the method, and threads. */
job job_small(int kind, size_t vectors);

void job_destroy(job *j);

/* Plans, executes and destroys. */
hankel_status job_run(job *j);

/* Moves the result to `kept`; and tells whether a later one has the same bits. */
void job_keep(job *j);
bool job_repeats(const job *j);

#endif
