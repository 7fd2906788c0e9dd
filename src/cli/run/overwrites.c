/* Compares files by identity, so that no spelling and no link hides that two are one. */
#include "cli/run/paths.h"

#include "io/path.h"

#include <unistd.h>

void overwrites_identify(const command_line *line, option_id option, side_output *side)
{
    side->option = option;
    side->path = line->given[option];
    if (side->path)
        identity_find(side->path, STDOUT_FILENO, &side->identity);
}

/* `stream` is what "-" means for `path`, and so says whether it is read or written. */
static exit_status spare(const side_output *side, const char *role, const char *path, int stream)
{
    if (!side->path || !side->identity.keeps_data)
        return STATUS_DONE;
    file_identity other;
    identity_find(path, stream, &other);
    if (!identity_is_same(&side->identity, &other) ||
        (stream == STDOUT_FILENO && identity_appends(&side->identity, &other)))
        return STATUS_DONE;
    const char *option = option_table[side->option].name;
    if (path_is_standard_stream(path))
        return USAGE_ERROR("--%s %s would overwrite %s, because standard %s is that file; give "
                           "--%s a file of its own",
                           option, side->path, role, stream == STDIN_FILENO ? "input" : "output",
                           option);
    return USAGE_ERROR("--%s %s would overwrite %s '%s'; give --%s a file of its own", option,
                       side->path, role, path, option);
}

exit_status overwrites_check_job(const side_output *side, const char *input, const char *result)
{
    const exit_status status = spare(side, "the input", input, STDIN_FILENO);
    return status == STATUS_DONE ? spare(side, "the result", result, STDOUT_FILENO) : status;
}

static exit_status check_option(const settings *wanted, option_id option)
{
    const command_line *line = &wanted->line;
    const char *const *given = line->given;
    side_output side;
    overwrites_identify(line, option, &side);
    exit_status status = STATUS_DONE;
    if (!given[OPTION_OUTPUT_DIR])
        status = overwrites_check_job(&side, command_line_input(line), given[OPTION_OUTPUT]);
    if (status == STATUS_DONE && given[OPTION_FILES_FROM])
        status = spare(&side, "the list of --files-from", given[OPTION_FILES_FROM], STDIN_FILENO);
    if (status == STATUS_DONE && given[OPTION_AT] && wanted->at.count == 0)
        status = spare(&side, "the points of --at", given[OPTION_AT], STDIN_FILENO);
    if (status == STATUS_DONE && given[OPTION_TIMES_AT] && wanted->times_at.count == 0)
        status = spare(&side, "the points of --times-at", given[OPTION_TIMES_AT], STDIN_FILENO);
    if (status == STATUS_DONE && option == OPTION_PLOT && given[OPTION_REPORT])
        status = spare(&side, "the report", given[OPTION_REPORT], STDOUT_FILENO);
    return status;
}

exit_status overwrites_check(const settings *wanted)
{
    const exit_status status = check_option(wanted, OPTION_REPORT);
    return status == STATUS_DONE ? check_option(wanted, OPTION_PLOT) : status;
}
