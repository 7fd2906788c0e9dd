/* The largest input that the readers take, and the least that is worth a thread. Each limit is far
 * above what users bring, and input past one is refused as soon as that is known. */
#ifndef HANKEL_IO_SIZES_H
#define HANKEL_IO_SIZES_H

#include <stddef.h>

#include "numeric/memory.h"
#include "numeric/parallel.h"

/* The largest transform. */
#define IO_MAX_ROWS ((size_t)4000000000U)

/* A vector may come as one row, so this is a size of transform too: 800 MB of doubles. */
#define IO_MAX_COLUMNS ((size_t)100000000U)

/* Stops an endless line from a pipe. A row of IO_MAX_COLUMNS numbers of 17 digits fits. */
#define IO_MAX_LINE_BYTES ((size_t)3 << 30)

/* NumPy writes about 128 bytes for a table, and itself refuses more than 10,000 by default. */
#define IO_MAX_NPY_HEADER_BYTES ((size_t)1 << 20)

/* ---- How many threads reading and writing deserve */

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
