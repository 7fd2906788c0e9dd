/* How reading and writing use OpenMP's threads. */
#ifndef HANKEL_IO_THREADS_H
#define HANKEL_IO_THREADS_H

#include "numeric/memory.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* Starting a thread costs about as much as copying this many bytes. */
enum { IO_THREAD_BYTES = 1 << 20 };

/* Threads worth using on `size` bytes. */
static inline int io_threads_for(size_t size, int most)
{
    return (int)size_max(1, size_min(size / IO_THREAD_BYTES, most > 0 ? (size_t)most : 1));
}

static inline size_t io_thread_number(void)
{
#ifdef _OPENMP
    return (size_t)omp_get_thread_num();
#else
    return 0;
#endif
}

#endif
