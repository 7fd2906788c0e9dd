/* What the options ask for, interpreted and checked before any file is opened. */
#ifndef HANKEL_CLI_OPTIONS_SETTINGS_H
#define HANKEL_CLI_OPTIONS_SETTINGS_H

#include "cli/options/command_line.h"
#include "cli/options/point_range.h"
#include "hankel.h"
#include "io/read_options.h"

#include <stdbool.h>

/* A share of a batch. Input i, from 0, belongs to the shard whose index is i modulo count. */
typedef struct {
    size_t index, count;
} shard;

/* Reads "I/COUNT" or "slurm". False once it has said what is wrong. */
bool shard_parse(const char *text, shard *share);

typedef struct {
    command_line line;
    hankel_problem problem; /* without what the input decides; size is 0 without -N */
    double *order_list;     /* the problem's, or NULL if there is one order */
    const double *orders;   /* NULL likewise, or the order of each column of a result */
    read_options reading;
    io_format to;
    point_range at;       /* count is 0 if --at is absent or a file */
    point_range times_at; /* likewise. session_open gives the problem its points */
    shard share;
    size_t check_rows; /* 0: no check */
    int threads;
    bool has_coordinate; /* input rows start with one */
    bool with_grid;      /* output rows do */
    bool read_pairs, write_pairs;
    bool estimate;
    bool quiet;
} settings;

/* Each vector gives a column of the result, and one more each for --sigma and --estimate. */
static inline size_t settings_columns_a_vector(const settings *wanted)
{
    return 1U + (wanted->reading.sigma != NULL) + wanted->estimate;
}

/* A product has a result for each point b. */
static inline size_t settings_points_b(const settings *wanted)
{
    return wanted->problem.times_count ? wanted->problem.times_count : 1;
}

/* Of the result that goes to `path`, which may be NULL. */
static inline io_format settings_format(const settings *wanted, const char *path)
{
    return wanted->to ? wanted->to : format_from_path(path);
}

/* Free them whatever the status. */
exit_status settings_read(const command_line *line, settings *wanted);
/* Whether the task solves a system, so that --check measures its residual. Behind an insulated wall
 * that is qdht, and not iqdht. */
bool settings_checks_residual(const settings *wanted);

void settings_free(settings *wanted);

#endif
