/* How much memory the process may take, so that a job too large is refused before it starts, and
 * how many threads it runs. */
#ifndef HANKEL_CLI_RESOURCES_RESOURCES_H
#define HANKEL_CLI_RESOURCES_RESOURCES_H

#include "cli/message.h"

#include <stdbool.h>

#define KIBIBYTE 1024.0
#define MEBIBYTE (1024 * KIBIBYTE)

/* The tightest of the limits. Start from {0}; it is measured when first needed. */
typedef struct {
    const char *source; /* what sets the limit */
    double limit;       /* bytes */
    double taken;       /* of it, by the program itself */
} memory_limit;

/* The lower of `ulimit -v` and `ulimit -d` in bytes; infinite without either. */
double memory_limit_address_space(void);

/* The bytes left for a job, beside `stack_bytes` for threads. Once this has been called, threads
 * may share `tightest`. */
double memory_limit_available(memory_limit *tightest, double stack_bytes);

/* True for a need so small that measuring would cost more than the job. */
bool memory_limit_is_surely_enough(double need);

/* What the whole process holds with a job of `need` bytes: the figure to give a scheduler. */
double memory_limit_process_bytes(double need);

/* Says, with both figures, that `need` bytes do not fit. `tightest` has been measured. */
exit_status memory_limit_refuse(const memory_limit *tightest, const char *name, double need);

/* ---- threads.c */

/* `requested`, or with 0 the default; fewer if their stacks would crowd a limited address space.
 * The result of a transform does not depend on it. Call once, before any thread starts. */
int threads_choose(int requested);

/* The address space that a team of `threads` adds to the process. */
double threads_stack_bytes(int threads);

#endif
