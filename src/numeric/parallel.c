/* Deals a loop's pieces to a team, a chunk at a time. */
#include "numeric/parallel.h"

#include "numeric/call.h"
#include "numeric/processors.h"

#include <limits.h>

/* Starting and joining a thread takes about 70 microseconds, so a loop must take a few times that
 * to be worth a team. One that is there already takes up a loop within a few microseconds, but
 * must fetch the data into its own caches. */
static const double WORTH_A_NEW_TEAM = 2e5;
static const double WORTH_A_RUNNING_TEAM = 4e4;

/* Enough to even out cores of different speeds, and few enough that neighbours share pages. */
enum { CHUNKS_A_THREAD = 16 };

typedef struct {
    parallel_body *body;
    const void *context;
    size_t count, chunk;
    double piece_fraction; /* of the open stage */
    call_place place;      /* where the loop was started */
    atomic_size_t next;    /* the first piece that nobody has taken */
} loop;

static void run_pieces(const loop *l, size_t first, size_t end, size_t thread)
{
    for (size_t i = first; i < end && !(l->place.drops_pieces && call_cancelled()); i++) {
        l->body(l->context, i, thread);
        if (l->place.innermost && l->piece_fraction > 0.0)
            stage_advance(l->piece_fraction);
    }
}

static void take_chunks(void *context, size_t thread)
{
    loop *l = context;
    call_place *before = call_here();
    call_place place = l->place;
    place.is_caller = place.is_caller && thread == 0;
    place.shares_loop = true;
    call_move(&place);
    for (size_t first; (first = atomic_fetch_add(&l->next, l->chunk)) < l->count;)
        run_pieces(l, first, l->count - first > l->chunk ? first + l->chunk : l->count, thread);
    call_move(before);
}

static bool has_pieces(void *context)
{
    const loop *l = context;
    return l->next < l->count;
}

static void poll_host(void)
{
    (void)call_cancelled();
}

void parallel_for(size_t count, int threads, parallel_body *body, const void *context)
{
    parallel_for_metered(count, threads, body, context, 0.0);
}

void parallel_for_metered(size_t count, int threads, parallel_body *body, const void *context,
                          double fraction)
{
    if (count == 0)
        return;
    const call_place *here = call_here();
    loop l = {body, context, count, count, fraction / (double)count, here ? *here : (call_place){0},
              0};
    team *own = NULL;
    team **helpers = l.place.call ? &l.place.call->helpers : &own;
    const bool shared = threads > 1 && count > 1 && !l.place.shares_loop;
    if (shared && !*helpers)
        *helpers = team_create(l.place.call ? l.place.call->scratch : NULL);
    if (!shared || !*helpers) {
        run_pieces(&l, 0, count, 0);
        return;
    }
    const size_t most = (size_t)threads < count ? (size_t)threads : count;
    l.chunk = count / (CHUNKS_A_THREAD * most) + 1;
    team_run(*helpers, &(team_job){take_chunks, has_pieces, poll_host, &l, most});
    team_destroy(own);
}

bool parallel_drop_if_cancelled(bool drops)
{
    call_place *here = call_here();
    const bool before = here && here->drops_pieces;
    if (here)
        here->drops_pieces = drops;
    return before;
}

int parallel_worth(int threads, double nanoseconds)
{
    const call_place *here = call_here();
    const bool running = here && here->call && here->is_caller && here->call->helpers;
    return nanoseconds >= (running ? WORTH_A_RUNNING_TEAM : WORTH_A_NEW_TEAM) ? threads : 1;
}

int parallel_default(void)
{
#ifdef HANKEL_NO_THREADS
    return 1;
#else
    const size_t requested = processors_requested();
    const size_t count = requested ? requested : processors_usable();
    return count < INT_MAX ? (int)count : INT_MAX;
#endif
}
