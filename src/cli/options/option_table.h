/* Every option: its spelling, the tasks it serves, and its line of help. */
#ifndef HANKEL_CLI_OPTIONS_OPTION_TABLE_H
#define HANKEL_CLI_OPTIONS_OPTION_TABLE_H

#include <stdbool.h>
#include <stddef.h>

/* In the order of the help. */
typedef enum {
    OPTION_SIZE,
    OPTION_ORDER,
    OPTION_PHASE,
    OPTION_SHIFT,
    OPTION_ROOTS,
    OPTION_AT,
    OPTION_AT_UNIT,
    OPTION_RADIUS,
    OPTION_RESAMPLE,
    OPTION_CONVENTION,
    OPTION_DIM,
    OPTION_SCALE,
    OPTION_DERIVATIVE,
    OPTION_BOUNDARY,
    OPTION_WEIGHTS,
    OPTION_RESOLUTION,

    OPTION_TAILS,
    OPTION_RANGE,
    OPTION_RULE,
    OPTION_SUBTRACT,
    OPTION_TAPER,
    OPTION_POWER,
    OPTION_OUTPUT_POWER,
    OPTION_ADD,
    OPTION_SIGMA,
    OPTION_ESTIMATE,
    OPTION_RTOL,
    OPTION_ATOL,

    OPTION_KERNEL,
    OPTION_BINS,
    OPTION_TIMES,
    OPTION_TIMES_AT,
    OPTION_TIMES_RATIO,

    OPTION_EPSILON,
    OPTION_METHOD,
    OPTION_PARTITIONS,
    OPTION_EXPLAIN,
    OPTION_CHECK,
    OPTION_REPORT,

    OPTION_FROM,
    OPTION_VECTORS,
    OPTION_COLUMNS,
    OPTION_BLOCK,
    OPTION_LINES,
    OPTION_SKIP_LINES,
    OPTION_DROP_NAN,
    OPTION_DELIMITER,
    OPTION_DECIMAL_COMMA,
    OPTION_READ_PAIRS,

    OPTION_OUTPUT,
    OPTION_TO,
    OPTION_WITH_GRID,
    OPTION_WRITE_PAIRS,
    OPTION_HEADER,
    OPTION_NAMES,
    OPTION_PLOT,

    OPTION_OUTPUT_DIR,
    OPTION_FILES_FROM,
    OPTION_SHARD,
    OPTION_SKIP_EXISTING,

    OPTION_THREADS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,

    OPTION_COUNT
} option_id;

typedef struct {
    const char *name;
    const char *argument; /* NULL: none. One that starts with '[' may be left out */
    char letter;          /* 0: none */
    int tasks;            /* the bits of those that it serves */
    const char *group;
    const char *help;
} option_info;

static inline bool option_value_is_optional(const option_info *option)
{
    return option->argument && option->argument[0] == '[';
}

extern const option_info option_table[OPTION_COUNT];

/* The option that these `length` letters stood for in the first release that had any which starts
 * with them; OPTION_COUNT if none, or several. So a later option takes no abbreviation away. */
size_t option_once_abbreviated(const char *start, size_t length);

#endif
