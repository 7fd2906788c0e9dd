/* Looks at where a run will read and write, before it does either. */
#ifndef HANKEL_CLI_RUN_PATHS_H
#define HANKEL_CLI_RUN_PATHS_H

#include "cli/options/settings.h"
#include "io/identity.h"

/* ---- overwrites.c keeps --report and --plot from overwriting a file that the run reads or writes,
 * by whatever name. Each refusal is wrong usage. */

/* The file of --report or of --plot. */
typedef struct {
    option_id option;
    const char *path; /* NULL if the option is not given */
    file_identity identity;
} side_output;

void overwrites_identify(const command_line *line, option_id option, side_output *side);

/* Against one input and its result; NULL or "-" is the standard stream. */
exit_status overwrites_check_job(const side_output *side, const char *input, const char *result);

/* Both options against each other, and against every file but a batch's inputs and results. */
exit_status overwrites_check(const settings *wanted);

/* ---- slips.c */

/* Refuses to write binary data to a terminal, and prints a note on each lesser slip. */
exit_status slips_check(const settings *wanted);

#endif
