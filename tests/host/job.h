/* A job for each task and method, as a host would run it: through hankel.h alone. */
#ifndef HANKEL_TESTS_HOST_JOB_H
#define HANKEL_TESTS_HOST_JOB_H

#include "hankel.h"

#include <stdbool.h>

/* Tables with tails, geometric but for Abel's. JOB_LATE_RULE's values force a rule that is planned
 * late. */
typedef enum {
    JOB_LOG,
    JOB_LOG_DIRECT,
    JOB_SPLINE_TAILS,
    JOB_LATE_RULE,
    JOB_ABEL_TAILS,
    JOB_TABLES
} job_table_kind;

/* Every task with every method that covers it, log bands, the rules and resampling, and those
 * tables. */
enum { JOB_KINDS = 31 + JOB_TABLES };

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
job job_table(job_table_kind kind, size_t length, size_t vectors);
job job_of_kind(int kind, size_t length, size_t vectors);

/* At the least size that uses all of the method, and threads. The tables with tails are short. */
job job_small(int kind, size_t vectors);

void job_destroy(job *j);

/* Plans, executes and destroys. */
hankel_status job_run(job *j);

/* The calls that tell about a table. Each writes `out`; the judgement reads `kept`. */
typedef enum { ASK_CHOICE, ASK_NOTES, ASK_ESTIMATE, ASK_DEVIATION, QUESTIONS } job_question;
hankel_status job_ask(job *j, const hankel_plan *plan, job_question question);

/* Moves the result to `kept`; and tells whether a later one has the same bits. */
void job_keep(job *j);
bool job_repeats(const job *j);

#endif
