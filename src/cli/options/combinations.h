/* The rules on which options go together. */
#ifndef HANKEL_CLI_OPTIONS_COMBINATIONS_H
#define HANKEL_CLI_OPTIONS_COMBINATIONS_H

#include "cli/options/command_line.h"

/* Whether -d has a value that suits --dim, which the task takes and was not given. */
bool combinations_folder_looks_like_dimension(const command_line *line);

/* Of a line that has a task: refuses options that do not serve it, or each other. */
exit_status combinations_check(const command_line *line);

#endif
