/* The largest input that the readers take. Each limit is far above what users bring, and input
 * past one is refused as soon as that is known. */
#ifndef HANKEL_IO_INPUT_LIMITS_H
#define HANKEL_IO_INPUT_LIMITS_H

#include <stddef.h>

/* The largest transform. */
#define IO_MAX_ROWS ((size_t)4000000000U)

/* A vector may come as one row, so this is a size of transform too: 800 MB of doubles. */
#define IO_MAX_COLUMNS ((size_t)100000000U)

/* A row of IO_MAX_COLUMNS numbers of 17 digits fits; an endless line from a pipe is stopped. */
#define IO_MAX_LINE_BYTES ((size_t)3 << 30)

/* NumPy writes about 128 bytes for a table, and itself refuses more than 10,000 by default. */
#define IO_MAX_NPY_HEADER_BYTES ((size_t)1 << 20)

#endif
