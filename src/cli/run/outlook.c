/* Rough figures will do here: each stage corrects them by its own pace once it runs. */
#include "cli/run/outlook.h"

#include <sys/stat.h>

/* Measured on one thread with AVX-512, by the seconds with and without --check. */
#define SECONDS_AN_ENTRY 2e-9   /* of direct summation */
#define ENTRIES_AN_INTERVAL 4.0 /* `transform` has several nodes between two rows */

/* One vector of `dht` or `transform` with 1e5 to 1e6 rows takes about this many times its plan. */
#define EXECUTION_PER_PLAN 3.0

/* Opening, planning and writing the smallest file cost as much as this many bytes of a large one.
 */
#define BYTES_A_FILE 4096.0

static double direct_seconds(const input *source, size_t rows)
{
    const hankel_problem *problem = &source->problem;
    const double entries = (double)rows * (double)source->length * (double)problem->columns *
                           (problem->task == HANKEL_TRANSFORM ? ENTRIES_AN_INTERVAL : 1);
    return entries * SECONDS_AN_ENTRY / problem->threads;
}

progress_outlook outlook_after_planning(const input *source, size_t check_rows)
{
    if (source->problem.method == HANKEL_DIRECT)
        return (progress_outlook){0, direct_seconds(source, source->outputs + check_rows)};
    return (progress_outlook){EXECUTION_PER_PLAN * (double)source->problem.columns,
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
