/* OpenMP loops. Work is always cut into the same pieces, whatever the number of threads, so that
 * results do not depend on it. */
#ifndef HANKEL_NUMERIC_PARALLEL_H
#define HANKEL_NUMERIC_PARALLEL_H

#include <stddef.h>

/* Does piece number `index`. No two calls that run at once have the same `thread`, which is below
 * the loop's thread count. */
typedef void parallel_body(const void *context, size_t index, size_t thread);

/* Runs pieces 0 .. count - 1 in any order. One thread or one piece starts no team. */
void parallel_for(size_t count, int threads, parallel_body *body, const void *context);

/* How many of `threads` a loop deserves that would take one thread so many nanoseconds. */
int parallel_worth(int threads, double nanoseconds);

/* OpenMP's default. */
int parallel_default(void);

#endif
