/* Reads --shard, and turns a Slurm array task's number into its rank in the array. */
#include "cli/options/settings.h"

#include "cli/message.h"
#include "cli/options/number.h"

#include <stdlib.h>
#include <string.h>

/* Slurm tells a task the array's ends, step and count, but not a list such as 1,5,7,8. In a list
 * this short, the ends still settle every rank. */
enum { LONGEST_UNEVEN_LIST = 3 };

typedef struct {
    size_t id, first, last, step, count;
} job_array;

static bool read_variable(const char *name, size_t *value)
{
    if (number_from_environment(name, value))
        return true;
    if (getenv(name))
        message_usage("--shard slurm: %s is not a whole number", name);
    else
        message_usage("--shard slurm: %s is not set; submit the job with sbatch --array", name);
    return false;
}

static bool read_optional(const char *name, size_t *value)
{
    return !getenv(name) || read_variable(name, value);
}

static bool read_array(job_array *array)
{
    array->step = 1;
    if (!read_variable("SLURM_ARRAY_TASK_ID", &array->id) ||
        !read_variable("SLURM_ARRAY_TASK_MIN", &array->first) ||
        !read_variable("SLURM_ARRAY_TASK_MAX", &array->last) ||
        !read_optional("SLURM_ARRAY_TASK_STEP", &array->step))
        return false;
    if (array->step == 0 || array->id < array->first || array->id > array->last) {
        message_usage("--shard slurm: task %zu is no part of an array %zu-%zu:%zu", array->id,
                      array->first, array->last, array->step);
        return false;
    }
    array->count = (array->last - array->first) / array->step + 1;
    return read_optional("SLURM_ARRAY_TASK_COUNT", &array->count);
}

static bool shard_of_array(shard *share)
{
    job_array array;
    if (!read_array(&array))
        return false;
    const size_t offset = array.id - array.first;
    const bool is_even = array.count == (array.last - array.first) / array.step + 1;
    share->count = array.count;
    if (is_even && offset % array.step == 0) {
        share->index = offset / array.step;
        return true;
    }
    if (array.count > 1 && array.count <= LONGEST_UNEVEN_LIST) {
        share->index = array.id == array.last ? array.count - 1 : offset > 0;
        return true;
    }
    message_usage("--shard slurm: the array's %zu tasks from %zu to %zu are a list, in which a "
                  "task cannot know its place. Submit a range (--array=FIRST-LAST:STEP), or give "
                  "--shard I/COUNT",
                  array.count, array.first, array.last);
    return false;
}

bool shard_parse(const char *text, shard *share)
{
    if (strcmp(text, "slurm") == 0)
        return shard_of_array(share);
    const char *rest = text;
    if (number_count(&rest, '/', &share->index) && number_count(&rest, '\0', &share->count) &&
        share->index < share->count)
        return true;
    message_usage("--shard %s: expected I/COUNT with I from 0 to COUNT - 1, or slurm", text);
    return false;
}
