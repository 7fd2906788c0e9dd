/* The owner posts a job and works on it. Helpers count themselves in and out, so the owner waits
 * only for those who came, never for one that is asleep or has no processor. */
#include "numeric/team.h"

#include "numeric/processors.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/resource.h>
#include <time.h>

enum {
    /* A pause takes 10 to 50 ns, so a thread watches for 0.2 to 1 ms before it sleeps. That bridges
     * the steps between a transform's loops, which are too short to share. */
    SPINS = 20000,
    /* Stacks take at most one part in this many of a limited address space. */
    STACKS_PART = 8,
    /* The waiting owner wakes this often: several times between two callbacks of numeric/call.c. */
    IDLE_NANOSECONDS = 10000000,
    SECOND = 1000000000
};

typedef struct helper {
    team *owner;
    size_t number; /* from 1 */
    pthread_t id;
    struct helper *next;
} helper;

struct team {
    _Atomic(const team_job *) job; /* NULL between jobs */
    atomic_size_t posts;           /* rises with each job, and at the end */
    atomic_size_t inside;          /* helpers who may be reading the job */
    atomic_size_t sleepers;
    atomic_bool owner_sleeps, ending;
    atomic_int spins;
    pthread_mutex_t lock; /* for sleeping only */
    pthread_cond_t posted, emptied;

    /* The owner's alone. Counts include the owner. */
    pool *scratch;
    helper *helpers;
    size_t size, most, processors;
};

static void pause_briefly(void)
{
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb");
#endif
}

static void wake(team *t, pthread_cond_t *condition)
{
    pthread_mutex_lock(&t->lock);
    pthread_cond_broadcast(condition);
    pthread_mutex_unlock(&t->lock);
}

static size_t await_post(team *t, size_t seen)
{
    for (int spins = t->spins; spins > 0 && t->posts == seen; spins--)
        pause_briefly();
    if (t->posts == seen) {
        pthread_mutex_lock(&t->lock);
        t->sleepers++;
        while (t->posts == seen)
            pthread_cond_wait(&t->posted, &t->lock);
        t->sleepers--;
        pthread_mutex_unlock(&t->lock);
    }
    return t->posts;
}

static void *help(void *argument)
{
    const helper *self = argument;
    team *t = self->owner;
    for (size_t seen = t->posts; !t->ending; seen = await_post(t, seen)) {
        t->inside++;
        const team_job *job = t->job;
        if (job && self->number < job->threads)
            job->work(job->context, self->number);
        if (--t->inside == 0 && t->owner_sleeps)
            wake(t, &t->emptied);
    }
    return NULL;
}

/* Signals sent to the process are for the host's threads. A helper takes only those that its own
 * actions raise. */
static bool start_thread(helper *h)
{
#ifdef HANKEL_NO_THREADS
    (void)h;
    (void)help;
    return false;
#else
    static const int OWN_SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGSYS, SIGPIPE, SIGXFSZ};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof OWN_SIGNALS / sizeof *OWN_SIGNALS; i++)
        sigdelset(&blocked, OWN_SIGNALS[i]);

    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    processors_unpin(&attributes);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = pthread_attr_setstacksize(&attributes, TEAM_STACK_BYTES) == 0 &&
                         pthread_create(&h->id, &attributes, help, h) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
#endif
}

static void add_helper(team *t)
{
    helper *h = pool_allocate(t->scratch, sizeof *h);
    if (h)
        *h = (helper){.owner = t, .number = t->size, .next = t->helpers};
    if (!h || !start_thread(h)) {
        pool_free(t->scratch, h);
        t->most = t->size;
        return;
    }
    t->helpers = h;
    if (++t->size > t->processors)
        t->spins = 0; /* a thread that spins would keep another from working */
}

static size_t most_threads(void)
{
#ifdef HANKEL_NO_THREADS
    return 1;
#else
    struct rlimit space;
    if (processors_are_taken())
        return 1;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur == RLIM_INFINITY)
        return SIZE_MAX;
    return 1 + (size_t)(space.rlim_cur / STACKS_PART / TEAM_STACK_BYTES);
#endif
}

team *team_create(pool *scratch)
{
    const size_t most = most_threads();
    team *t = most > 1 ? pool_allocate(scratch, sizeof *t) : NULL;
    if (t)
        *t = (team){.spins = SPINS,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .posted = PTHREAD_COND_INITIALIZER,
                    .emptied = PTHREAD_COND_INITIALIZER,
                    .scratch = scratch,
                    .size = 1,
                    .most = most,
                    .processors = processors_allowed()};
    return t;
}

static void post(team *t)
{
    t->posts++;
    if (t->sleepers > 0)
        wake(t, &t->posted);
}

static void await_helpers(team *t, void (*idle)(void))
{
    for (int spins = t->spins; spins > 0 && t->inside > 0; spins--)
        pause_briefly();
    while (t->inside > 0) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec += (until.tv_nsec + IDLE_NANOSECONDS) / SECOND;
        until.tv_nsec = (until.tv_nsec + IDLE_NANOSECONDS) % SECOND;
        pthread_mutex_lock(&t->lock);
        t->owner_sleeps = true;
        if (t->inside > 0)
            pthread_cond_timedwait(&t->emptied, &t->lock, &until);
        t->owner_sleeps = false;
        pthread_mutex_unlock(&t->lock);
        idle();
    }
}

void team_run(team *t, const team_job *job)
{
    t->job = job;
    post(t);
    /* The first helpers work while the next are started, so a short job starts only a few. */
    while (t->size < job->threads && t->size < t->most && job->has_pieces(job->context))
        add_helper(t);
    job->work(job->context, 0);
    t->job = NULL;
    await_helpers(t, job->idle);
}

void team_destroy(team *t)
{
    if (!t)
        return;
    t->ending = true;
    post(t);
    while (t->helpers) {
        helper *h = t->helpers;
        t->helpers = h->next;
        pthread_join(h->id, NULL);
        pool_free(t->scratch, h);
    }
    pthread_cond_destroy(&t->posted);
    pthread_cond_destroy(&t->emptied);
    pthread_mutex_destroy(&t->lock);
    pool_free(t->scratch, t);
}
