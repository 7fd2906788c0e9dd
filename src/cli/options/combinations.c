/* Refuses options that do not serve the task, or each other. */
#include "cli/options/command_line.h"

#include <string.h>

static exit_status check_task(const command_line *line)
{
    const task_info *task = line->task;
    for (size_t id = 0; id < OPTION_COUNT; id++)
        if (line->given[id] && !(option_table[id].tasks & task->bit))
            return USAGE_ERROR("--%s does not apply to %s", option_table[id].name, task->name);
    if ((task->bit & TASKS_LISTING) && line->file_count > 0)
        return USAGE_ERROR("%s reads no file, but got '%s'", task->name, line->files[0]);
    if ((task->bit & TASKS_LISTING) && !line->given[OPTION_SIZE])
        return USAGE_ERROR("%s needs -N, the number of points", task->name);
    if (task->bit == TASK_SUM && !line->given[OPTION_AT])
        return USAGE_ERROR("sum needs --at, the points at which to evaluate it");
    if (line->given[OPTION_AT_UNIT] && !line->given[OPTION_AT])
        return USAGE_ERROR("--at-unit needs --at, the points that are in that unit");
    if (line->given[OPTION_BINS] && !line->given[OPTION_AT])
        return USAGE_ERROR("--bins needs --at, the edges of the bins");
    if (line->given[OPTION_TIMES_AT] && !line->given[OPTION_TIMES])
        return USAGE_ERROR("--times-at needs --times, the order of the second Bessel function");
    if (line->given[OPTION_TIMES_AT] && line->given[OPTION_TIMES_RATIO])
        return USAGE_ERROR("--times-at and --times-ratio each say what b is: give only one");
    if (task->bit == TASK_IQDHT && line->given[OPTION_RESAMPLE] && !line->given[OPTION_RADIUS])
        return USAGE_ERROR("iqdht --resample needs -R, the radius of the result");
    if ((task->bit & TASKS_QUASI) && line->given[OPTION_DROP_NAN] && !line->given[OPTION_RESAMPLE])
        return USAGE_ERROR("%s --drop-nan needs --resample: without coordinates, leaving out a row "
                           "would move the others",
                           task->name);
    return STATUS_DONE;
}

static exit_status check_single_file(const command_line *line)
{
    static const option_id for_batches[] = {OPTION_FILES_FROM, OPTION_SHARD, OPTION_SKIP_EXISTING};
    for (size_t i = 0; i < sizeof for_batches / sizeof for_batches[0]; i++)
        if (line->given[for_batches[i]])
            return USAGE_ERROR("--%s needs -d, the folder for the results",
                               option_table[for_batches[i]].name);
    if (line->file_count > 1)
        return USAGE_ERROR("several inputs ('%s', '%s') need -d, the folder for their results",
                           line->files[0], line->files[1]);
    return STATUS_DONE;
}

bool combinations_folder_looks_like_dimension(const command_line *line)
{
    const char *folder = line->given[OPTION_OUTPUT_DIR];
    return folder && (line->task->bit & TASKS_PHYSICAL) && !line->given[OPTION_DIM] &&
           folder[0] != '0' && strlen(folder) <= 2 &&
           strspn(folder, "0123456789") == strlen(folder);
}

static exit_status check_batch(const command_line *line)
{
    const char *hint = combinations_folder_looks_like_dimension(line)
                           ? ". For the number of dimensions write --dim in place of -d"
                           : "";
    if (line->given[OPTION_OUTPUT])
        return USAGE_ERROR("-o names one result and -d a folder of them: choose one%s", hint);
    if (line->given[OPTION_PLOT])
        return USAGE_ERROR("--plot draws one file, and does not go with -d%s", hint);
    if (line->file_count == 0 && !line->given[OPTION_FILES_FROM])
        return USAGE_ERROR("-d needs input files, or --files-from%s", hint);
    return STATUS_DONE;
}

static bool same_name(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

/* No stream may have two uses. run/overwrites.c sees to the files, whatever their names. */
static exit_status check_streams(const command_line *line)
{
    const char *const *given = line->given;
    const char *input = command_line_input(line);
    const char *result = given[OPTION_OUTPUT] ? given[OPTION_OUTPUT] : "-";
    if (given[OPTION_OUTPUT_DIR]) {
        input = given[OPTION_FILES_FROM];
        result = NULL;
    }
    if (same_name(given[OPTION_AT], "-") && same_name(input, "-"))
        return USAGE_ERROR("--at and the input cannot both be standard input");
    if (same_name(given[OPTION_TIMES_AT], "-") &&
        (same_name(input, "-") || same_name(given[OPTION_AT], "-")))
        return USAGE_ERROR("--times-at cannot share standard input with --at or the input");
    if (same_name(result, given[OPTION_REPORT]) || same_name(result, given[OPTION_PLOT]) ||
        same_name(given[OPTION_REPORT], given[OPTION_PLOT]))
        return USAGE_ERROR("the result, --report and --plot each need a file of their own");
    return STATUS_DONE;
}

exit_status combinations_check(const command_line *line)
{
    exit_status status = check_task(line);
    if (status == STATUS_DONE)
        status = line->given[OPTION_OUTPUT_DIR] ? check_batch(line) : check_single_file(line);
    if (status == STATUS_DONE)
        status = check_streams(line);
    return status;
}
