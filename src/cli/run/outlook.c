/* Rough figures will do here: each stage corrects them by its own pace once it runs. */
#include "cli/run/outlook.h"

#include "numeric/memory.h"

#include <sys/stat.h>

/* From the CPU time of each call, on one thread with AVX-512 and 200,000 evenly spaced rows. */
#define SECONDS_AN_ENTRY 3e-9   /* of direct summation: 2e-9 in an execution, 4e-9 in a check */
#define TRANSFORM_ENTRIES 20.0  /* a row of its table costs as much as so many entries */
#define EXECUTION_PER_PLAN 10.0 /* for one vector: 6.5 for qdht, 12 for sum */
#define TRANSFORM_EXECUTION_PER_PLAN 2.0
/* --sigma takes 4e-8 for each row and point by the log rule, and 4e-7 by the spline. */
#define SECONDS_A_WEIGHT 3e-7
/* --estimate takes 1.2 executions for the spline, and next to none for the log rule. */
#define ESTIMATE_EXECUTIONS 1.0

/* A batch spends 0.16 ms on the smallest file, which is its time for so many bytes of text. */
#define BYTES_A_FILE 10000.0

static double direct_seconds(const input *source, size_t rows)
{
    const hankel_problem *problem = &source->problem;
    const double entries = (double)rows * (double)source->length *
                           (double)input_real_results(source) *
                           (problem->task == HANKEL_TRANSFORM ? TRANSFORM_ENTRIES : 1);
    return entries * SECONDS_AN_ENTRY / problem->threads;
}

static double deviation_seconds(const input *source, const settings *wanted)
{
    const double entries =
        (double)source->outputs * (double)source->length * (double)input_real_results(source);
    return wanted->reading.sigma ? entries * SECONDS_A_WEIGHT / source->problem.threads : 0;
}

progress_outlook outlook_after(job_stage stage, const input *source, const settings *wanted,
                               hankel_method method)
{
    if (stage == STAGE_CHECK)
        return (progress_outlook){0};
    const size_t check_rows = size_min(wanted->check_rows, source->outputs);
    const double check = direct_seconds(source, check_rows);
    if (stage == STAGE_DEVIATION)
        return (progress_outlook){0, check};
    const double deviation = deviation_seconds(source, wanted);
    if (stage == STAGE_ESTIMATE)
        return (progress_outlook){0, deviation + check};
    const double estimate = wanted->estimate ? ESTIMATE_EXECUTIONS : 0;
    if (stage == STAGE_TRANSFORM && method == HANKEL_DIRECT) /* the check is like it, but shorter */
        return (progress_outlook){estimate + (double)check_rows / (double)source->outputs,
                                  deviation};
    if (stage == STAGE_TRANSFORM)
        return (progress_outlook){estimate, deviation + check};
    if (method == HANKEL_DIRECT)
        return (progress_outlook){0, (1 + estimate) * direct_seconds(source, source->outputs) +
                                         deviation + check};
    const double per_plan = source->problem.task == HANKEL_TRANSFORM ? TRANSFORM_EXECUTION_PER_PLAN
                                                                     : EXECUTION_PER_PLAN;
    return (progress_outlook){(1 + estimate) * per_plan * (double)input_real_results(source),
                              deviation + check};
}

double outlook_file_weight(const char *path, const settings *wanted)
{
    struct stat file;
    const bool size_tells = wanted->problem.size == 0 && stat(path, &file) == 0;
    return BYTES_A_FILE + (size_tells ? (double)file.st_size : 0);
}
