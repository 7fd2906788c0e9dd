/* One call of a public function. It keeps the library and its host apart: it has its own
 * floating-point environment and its own threads, and it alone runs the host's callbacks.
 *
 * Code at any depth, on any of the call's threads, reaches it through the functions below, with no
 * argument to pass down. Outside a call they do nothing. */
#ifndef HANKEL_NUMERIC_CALL_H
#define HANKEL_NUMERIC_CALL_H

#include "numeric/pool.h"
#include "numeric/team.h"

#include <fenv.h>
#include <stdatomic.h>
#include <stdbool.h>

/* ---- Cancellation */

/* Whether the host has asked the call to end; once true it stays true. Long work asks at least
 * every tenth of a second, frees what it holds, and returns any status: the public function
 * returns HANKEL_CANCELLED. Asking costs a reading of the clock at most. */
bool call_cancelled(void);

/* The same, for step number `index` of a pass over an array. It asks only now and then: a stretch
 * takes a millisecond at 15 ns a step. */
enum { CALL_STRETCH = 1 << 16 };
static inline bool call_cancelled_at(size_t index)
{
    return (index + 1) % CALL_STRETCH == 0 && call_cancelled();
}

/* A loop over costlier points asks once in so many, which take well under a millisecond. */
enum { CALL_POINTS = 1024 };

/* ---- Progress
 *
 * Work counts in fractions of the innermost open stage, which at first is the whole call. A
 * function that meters its work, as engine_apply and block_add do, fills that stage. So a caller
 * with several steps opens a stage around each:
 *
 *     stage first;
 *     stage_open(&first, 0.25);
 *     status = engine_apply(...);
 *     stage_close(&first);
 *
 * A stage never overflows, so a wrong share makes the figure uneven, but never makes it fall. The
 * body of a parallel loop starts in the stage in which the loop did. */

typedef struct stage {
    struct stage *outer;
    double share;        /* of the outer one */
    _Atomic double done; /* from 0 to 1 */
} stage;

/* Opens a stage that is worth `share` of the innermost one. */
void stage_open(stage *s, double share);

/* Counts a further `fraction` of the innermost stage as done. */
void stage_advance(double fraction);

/* Counts the rest of the stage as done. It must be the innermost. */
void stage_close(stage *s);

/* ---- For the public functions */

/* The process in which a callback is running, or 0. Calls that share a turn run their callbacks one
 * at a time. Unlike a mutex, it cannot stay locked in the child of a fork. */
typedef atomic_long callback_turn;

typedef struct {
    void (*progress)(void *context, double fraction);
    void *progress_context;
    int (*cancel)(void *context);
    void *cancel_context;
    callback_turn *turn; /* NULL if no other call has these callbacks */
} call_callbacks;

/* Where one thread stands in a call. */
typedef struct {
    struct call *call;  /* NULL in a loop outside any call */
    stage *innermost;   /* NULL if nobody listens to progress */
    bool is_caller;     /* this is the host's own thread */
    bool shares_loop;   /* it is in a loop that has the team */
    bool outlives_call; /* see memory_will_outlive_call */
    bool drops_pieces;  /* see parallel_drop_if_cancelled */
} call_place;

typedef struct call {
    call_callbacks callbacks;
    call_place place, *outer_place;
    fenv_t host_environment;
    int host_cancel_state; /* of pthread_cancel */
    team *helpers;         /* NULL until a loop wants them */
    pool *scratch;         /* NULL, or one that is claimed, which call_end releases */
    stage whole;
    double told;      /* the last fraction reported */
    double next_poll; /* in seconds */
    atomic_bool cancelled;
} call;

/* `callbacks` may be NULL. */
void call_begin(call *c, const call_callbacks *callbacks);

/* Joins the threads and gives the host its environment back. If the work `succeeded`, progress that
 * has begun ends at 1. Returns whether the call was cancelled. */
bool call_end(call *c, bool succeeded);

/* ---- For numeric/parallel.c */

/* This thread's place, or NULL. */
call_place *call_here(void);
void call_move(call_place *place);

#endif
