/* A public call's floating-point environment, callbacks and progress. */
#include "numeric/call.h"

#include <math.h>
#include <pthread.h>
#include <time.h>

/* Between callbacks. The eye sees no delay, and a callback that waits 5 ms for an interpreter's
 * lock costs one thread a tenth of its time. */
static const double POLL_SECONDS = 0.05;

/* Between tries at a turn that another call has: short beside POLL_SECONDS. */
static const struct timespec TURN_WAIT = {.tv_nsec = 100000};

/* Under its default model, glibc allocates a loaded library's thread-local data on first use, and
 * ends the process if it cannot. */
#ifdef __GLIBC__
__attribute__((tls_model("initial-exec")))
#endif
static _Thread_local call_place *here;

call_place *call_here(void)
{
    return here;
}

void call_move(call_place *place)
{
    here = place;
}

/* Where there is a clock that ticks every few milliseconds, it is far cheaper to read. */
#ifdef CLOCK_MONOTONIC_COARSE
#define POLL_CLOCK CLOCK_MONOTONIC_COARSE
#else
#define POLL_CLOCK CLOCK_MONOTONIC
#endif

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(POLL_CLOCK, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Tells a process from those that it was forked from, without the system call of getpid. */
static long generation = 1;

static void count_fork(void)
{
    generation++;
}

/* The C library forgets the handler when this library is unloaded. */
__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, count_fork);
}

static void take_turn(callback_turn *turn)
{
    const long self = generation;
    while (atomic_exchange(turn, self) == self)
        nanosleep(&TURN_WAIT, NULL);
}

/* The host's floating-point environment must be in force. */
static void ask_host(call *c, bool tells, double fraction, bool polls)
{
    const call_callbacks *host = &c->callbacks;
    if (host->turn)
        take_turn(host->turn);
    if (tells)
        host->progress(host->progress_context, fraction);
    if (polls && host->cancel(host->cancel_context))
        c->cancelled = true;
    if (host->turn)
        *host->turn = 0;
}

static void leave_host(call *c)
{
    fegetenv(&c->host_environment);
    fesetenv(FE_DFL_ENV);
}

/* Reports `fraction` if it is news, and polls `cancel` if asked to. What the callbacks do to the
 * floating-point environment is the host's own doing, and is kept for it. */
static void run_callbacks(call *c, double fraction, bool polls)
{
    const bool tells = c->callbacks.progress && fraction > c->told;
    polls = polls && c->callbacks.cancel;
    if (!tells && !polls)
        return;
    fesetenv(&c->host_environment);
    ask_host(c, tells, fraction, polls);
    leave_host(c);
    c->told = fmax(c->told, fraction);
}

bool call_cancelled(void)
{
    call *c = here ? here->call : NULL;
    if (!c)
        return false;
    if (here->is_caller && (c->callbacks.progress || c->callbacks.cancel) && !c->cancelled &&
        seconds_now() >= c->next_poll) {
        const double done = c->whole.done;
        run_callbacks(c, done < 1.0 ? done : 0.0, true); /* only call_end reports 1 */
        c->next_poll = seconds_now() + POLL_SECONDS;
    }
    return c->cancelled;
}

void stage_open(stage *s, double share)
{
    s->outer = here ? here->innermost : NULL;
    if (!s->outer)
        return;
    s->share = share;
    atomic_init(&s->done, 0.0);
    here->innermost = s;
}

void stage_advance(double fraction)
{
    if (!here || !here->innermost)
        return;
    for (stage *s = here->innermost; s && fraction > 0.0; s = s->outer) {
        double before = s->done;
        double after;
        do
            after = fmin(before + fraction, 1.0);
        while (!atomic_compare_exchange_weak(&s->done, &before, after));
        fraction = (after - before) * s->share;
    }
    (void)call_cancelled(); /* for the report that it makes when one is due */
}

void stage_close(stage *s)
{
    if (!s->outer)
        return;
    stage_advance(1.0);
    here->innermost = s->outer;
}

/* Whether this thread is inside a callback that has the turn. */
static bool holds_turn(const callback_turn *turn)
{
    for (const call_place *p = here; turn && p && p->call; p = p->call->outer_place) {
        if (p->call->callbacks.turn == turn)
            return true;
    }
    return false;
}

void call_begin(call *c, const call_callbacks *callbacks)
{
    *c = (call){.place = {.call = c, .is_caller = true}, .outer_place = here};
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &c->host_cancel_state);
    if (callbacks && !holds_turn(callbacks->turn))
        c->callbacks = *callbacks;
    if (c->callbacks.progress)
        c->place.innermost = &c->whole;
    here = &c->place;
    if (c->callbacks.cancel)
        ask_host(c, false, 0.0, true);
    leave_host(c);
    if (c->callbacks.progress || c->callbacks.cancel)
        c->next_poll = seconds_now() + POLL_SECONDS;
}

bool call_end(call *c, bool succeeded)
{
    team_destroy(c->helpers);
    pool_release(c->scratch);
    c->scratch = NULL;
    if (succeeded && !c->cancelled && c->told > 0.0)
        run_callbacks(c, 1.0, false);
    here = c->outer_place;
    pthread_setcancelstate(c->host_cancel_state, &c->host_cancel_state);
    fesetenv(&c->host_environment);
    return c->cancelled;
}
