/* What the options ask for, interpreted and checked before any file is opened. */
#ifndef HANKEL_CLI_OPTIONS_SETTINGS_H
#define HANKEL_CLI_OPTIONS_SETTINGS_H

#include "cli/options/command_line.h"
#include "cli/options/point_range.h"
#include "cli/run/shard.h"
#include "hankel.h"
#include "io/read_options.h"

#include <stdbool.h>

typedef struct {
    command_line line;
    hankel_problem problem; /* without what the input decides; size is 0 without -N */
    read_options reading;
    io_format to;
    point_range at; /* count is 0 unless --at is lin: or log: */
    shard share;
    size_t check_rows; /* 0: no check */
    int threads;
    bool has_coordinate; /* input rows start with one */
    bool with_grid;      /* output rows do */
    bool quiet;
} settings;

exit_status settings_read(const command_line *line, settings *wanted);

/* The problem, with stand-ins for what the input will decide. */
hankel_problem settings_trial_problem(const settings *wanted);

#endif
