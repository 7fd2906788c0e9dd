/* Rough figures will do here: each stage corrects them by its own pace once it runs. */
#include "cli/run/outlook.h"

#include <sys/stat.h>

/* From the CPU time of each call, on one thread with AVX-512 and 200,000 evenly spaced rows. */
#define SECONDS_AN_ENTRY 3e-9   /* of direct summation: 2e-9 in an execution, 4e-9 in a check */
#define TRANSFORM_ENTRIES 20.0  /* a row of its table costs as much as so many entries */
#define EXECUTION_PER_PLAN 10.0 /* for one vector: 6.5 for qdht, 12 for sum */
#define TRANSFORM_EXECUTION_PER_PLAN 2.0

/* A batch spends 0.16 ms on the smallest file, which is its time for so many bytes of text. */
#define BYTES_A_FILE 10000.0

static double direct_seconds(const input *source, size_t rows)
{
    const hankel_problem *problem = &source->problem;
    const double entries = (double)rows * (double)source->length * (double)problem->columns *
                           (problem->task == HANKEL_TRANSFORM ? TRANSFORM_ENTRIES : 1);
    return entries * SECONDS_AN_ENTRY / problem->threads;
}

progress_outlook outlook_after_planning(const input *source, size_t check_rows)
{
    if (source->problem.method == HANKEL_DIRECT)
        return (progress_outlook){0, direct_seconds(source, source->outputs + check_rows)};
    const double per_plan = source->problem.task == HANKEL_TRANSFORM ? TRANSFORM_EXECUTION_PER_PLAN
                                                                     : EXECUTION_PER_PLAN;
    return (progress_outlook){per_plan * (double)source->problem.columns,
                              direct_seconds(source, check_rows)};
}

progress_outlook outlook_after_execution(const input *source, hankel_method method,
                                         size_t check_rows)
{
    if (method == HANKEL_DIRECT) /* the check is the same work, on fewer rows */
        return (progress_outlook){(double)check_rows / (double)source->outputs, 0};
    return (progress_outlook){0, direct_seconds(source, check_rows)};
}

double outlook_file_weight(const char *path, const settings *wanted)
{
    struct stat file;
    const bool size_tells = wanted->problem.size == 0 && stat(path, &file) == 0;
    return BYTES_A_FILE + (size_tells ? (double)file.st_size : 0);
}
