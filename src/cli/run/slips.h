/* Command lines that are valid, but unlikely to do what was meant. */
#ifndef HANKEL_CLI_RUN_SLIPS_H
#define HANKEL_CLI_RUN_SLIPS_H

#include "cli/options/settings.h"

/* Refuses to write binary data to a terminal, and prints a note on each lesser slip. */
exit_status slips_check(const settings *wanted);

#endif
