/* A team of POSIX threads that helps the thread that owns it. Helpers start when there is work for
 * them, and end with the team, so none is left to trouble fork or dlclose. Loops go through
 * numeric/parallel.h. */
#ifndef HANKEL_NUMERIC_TEAM_H
#define HANKEL_NUMERIC_TEAM_H

#include "numeric/pool.h"

#include <stdbool.h>
#include <stddef.h>

/* A helper's stack. The library needs a quarter of it at most (see hankel(3)); the rest
 * is for sanitizers, for the host's thread-local data, and for the command's jobs. */
enum { TEAM_STACK_BYTES = 1 << 20 };

typedef struct team team;

typedef struct {
    /* Takes pieces of the job until none is left. The owner is thread 0. A helper may come late,
     * or twice, or never. */
    void (*work)(void *context, size_t thread);
    bool (*has_pieces)(void *context); /* that nobody has taken */
    void (*idle)(void);                /* called by the owner now and then, while it waits */
    void *context;
    size_t threads; /* at most, with the owner */
} team_job;

/* NULL when out of memory, or where no helper may start. Its memory comes from `scratch`, which
 * may be NULL. */
team *team_create(pool *scratch);

/* Returns when the job is done. A helper that cannot start leaves its share to the others. */
void team_run(team *t, const team_job *job);

/* Joins the helpers. Takes NULL too. */
void team_destroy(team *t);

#endif
