/* The picture of --plot. */
#ifndef HANKEL_CLI_PLOT_PLOT_H
#define HANKEL_CLI_PLOT_PLOT_H

#include "cli/run/job.h"

/* Draws the input, the result, and the error if it was checked. */
exit_status plot_job(const job *work, const settings *wanted);

#endif
