/* Parallel loops. Work is always cut into the same pieces, whatever the number of threads, so that
 * results do not depend on it. */
#ifndef HANKEL_NUMERIC_PARALLEL_H
#define HANKEL_NUMERIC_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

/* Does piece number `index`. No two calls that run at once have the same `thread`, which is below
 * both the loop's count of threads and its count of pieces. */
typedef void parallel_body(const void *context, size_t index, size_t thread);

/* Scratch memory for a loop on up to `threads` threads. Thread t has start + t stride to itself. */
typedef struct {
    double *start;
    size_t stride;
    int threads;
} thread_scratch;

static inline double *scratch_of(thread_scratch scratch, size_t thread)
{
    return scratch.start + thread * scratch.stride;
}

/* Runs pieces 0 .. count - 1 on up to `threads` threads, of which the caller is number 0. There may
 * be fewer, or the caller alone: so a piece may wait for an earlier one, but never for a later.
 *
 * Inside a call (numeric/call.h) loops share its team. Outside, a loop starts and joins its own,
 * at some tens of microseconds a thread. A loop inside a loop that has several threads gets one. */
void parallel_for(size_t count, int threads, parallel_body *body, const void *context);

/* The same, and the pieces share equally in `fraction` of the open stage of progress. */
void parallel_for_metered(size_t count, int threads, parallel_body *body, const void *context,
                          double fraction);

/* Sets whether this thread's loops, and those inside them, drop their remaining pieces once the
 * call is cancelled, and returns the setting before. At first they do not: it suits only work in
 * which nothing but numbers can be left unset. */
bool parallel_drop_if_cancelled(bool drops);

/* How many of `threads` a loop deserves that would take one thread so many nanoseconds. */
int parallel_worth(int threads, double nanoseconds);

/* What `threads = 0` means: the count that was requested, or else the usable processors, both as
 * numeric/processors.h has them. 1 in a build without threads. */
int parallel_default(void);

#endif
