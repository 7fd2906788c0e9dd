/* The three kinds of run. */
#ifndef HANKEL_CLI_RUN_RUN_H
#define HANKEL_CLI_RUN_RUN_H

#include "cli/run/session.h"

/* `grid` and `roots`, which read nothing. */
exit_status run_listing(const session *run);

/* One file or pipe, with its report and plot. */
exit_status run_single(session *run);

/* Many files into the folder of -d. */
exit_status run_batch(session *run);

#endif
