/* The command line, split into its task, options and files, and what can be done with it before any
 * value is interpreted. */
#ifndef HANKEL_CLI_OPTIONS_COMMAND_LINE_H
#define HANKEL_CLI_OPTIONS_COMMAND_LINE_H

#include "cli/message.h"
#include "cli/options/option_table.h"
#include "cli/options/tasks.h"

enum { TYPED_BYTES = 4096 }; /* what is longer ends in "..." */

typedef struct {
    const task_info *task;           /* NULL if none was named */
    const char *given[OPTION_COUNT]; /* the last value of each: NULL if absent, "" if it has none */
    char **files;
    size_t file_count;
    char typed[TYPED_BYTES]; /* the task and the options, as a shell would read them */
} command_line;

/* The input of a run that is no batch: "-" if none is named. */
static inline const char *command_line_input(const command_line *line)
{
    return line->file_count ? line->files[0] : "-";
}

/* Reorders argv, and points into it. */
exit_status command_line_split(int argc, char **argv, command_line *line);

/* Appends a space and `word` to `text`, in quotes if a shell needs them. */
void command_line_append(char text[TYPED_BYTES], const char *word);

/* ---- combinations.c: which options go together */

/* Whether -d has a value that suits --dim, which the task takes and was not given. */
bool combinations_folder_looks_like_dimension(const command_line *line);

/* Of a line that has a task: refuses options that do not serve it, or each other. */
exit_status combinations_check(const command_line *line);

/* ---- help.c: what --help and --version print */

/* With NULL, the help for all tasks. */
exit_status help_print(const task_info *task);

/* For a command line with no task: says on standard error which there are, and returns
 * STATUS_USAGE. */
exit_status help_ask_for_task(void);

exit_status help_print_version(void);

/* Says so if HANKEL_SIMD names kernels that cannot run here. */
exit_status help_check_instruction_set(void);

#endif
