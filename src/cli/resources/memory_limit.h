/* How much memory the process may take, so that a job too large is refused before it starts. */
#ifndef HANKEL_CLI_RESOURCES_MEMORY_LIMIT_H
#define HANKEL_CLI_RESOURCES_MEMORY_LIMIT_H

#include "cli/message.h"

#include <stdbool.h>

#define MEBIBYTE 1048576.0

/* The tightest of the limits. Start from {0}; it is measured when first needed. */
typedef struct {
    const char *source; /* what sets the limit */
    double limit;
    double taken; /* of it, by the program itself */
} room;

/* The lower of `ulimit -v` and `ulimit -d` in bytes; infinite without either. */
double room_address_limit(void);

/* The bytes left for a job, beside `stack_bytes` for threads. Once this has been called, threads
 * may share `space`. */
double room_available(room *space, double stack_bytes);

/* True for a need so small that measuring would cost more than the job. */
bool room_is_surely_enough(double need);

/* What the whole process holds with a job of `need` bytes: the figure to give a scheduler. */
double room_process_bytes(double need);

/* Says, with both figures, that `need` bytes do not fit. `space` has been measured. */
exit_status room_refuse(const room *space, const char *name, double need);

#endif
