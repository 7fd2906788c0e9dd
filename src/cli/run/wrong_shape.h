/* Notes on a table that seems to be laid out for another task, or the wrong way round. */
#ifndef HANKEL_CLI_RUN_WRONG_SHAPE_H
#define HANKEL_CLI_RUN_WRONG_SHAPE_H

#include "cli/options/settings.h"
#include "io/table.h"

/* Returns whether it printed one. The table may be one that its task has refused. */
bool wrong_shape_note(const table *data, const char *name, const settings *wanted);

#endif
