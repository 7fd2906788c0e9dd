/* What --help and --version print. */
#ifndef HANKEL_CLI_OPTIONS_HELP_H
#define HANKEL_CLI_OPTIONS_HELP_H

#include "cli/message.h"
#include "cli/options/tasks.h"

/* With NULL, the help for all tasks. */
exit_status help_print(const task_info *task);

/* For a command line with no task: says on standard error which there are, and returns
 * STATUS_USAGE. */
exit_status help_ask_for_task(void);

exit_status help_print_version(void);

/* Says so if HANKEL_SIMD names kernels that cannot run here. */
exit_status help_check_instruction_set(void);

#endif
