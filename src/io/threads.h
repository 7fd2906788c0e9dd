/* How many threads reading and writing deserve. */
#ifndef HANKEL_IO_THREADS_H
#define HANKEL_IO_THREADS_H

#include "numeric/memory.h"
#include "numeric/parallel.h"

/* The least work for one thread. Each is about a millisecond's, which hides the thread's start. */
enum {
    IO_LEAST_BYTES_COPIED = 2 << 20,
    IO_LEAST_BYTES_PARSED = 512 << 10,
    IO_LEAST_CELLS_PRINTED = 50000
};

/* As many threads as each get `least` of the `work`: at least 1, and otherwise at most `most`. */
static inline int io_threads_for(size_t work, size_t least, int most)
{
    return (int)size_max(1, size_min(work / least, most > 0 ? (size_t)most : 1));
}

#endif
