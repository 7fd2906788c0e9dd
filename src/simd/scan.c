/* Shares a scan among threads. */
#include "simd/scan.h"

#include "numeric/parallel.h"

/* More pieces would allow more threads, but this many already read as fast as memory delivers. */
enum { PIECES = 16 };

/* For each value, when it comes from memory and not from a cache. */
static const double VALUE_NANOSECONDS = 1.0;

typedef struct {
    const kernels *simd;
    const double *values;
    size_t count;
    double *largest; /* of each piece */
} scan_job;

static void scan_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const scan_job *job = context;
    const size_t first = job->count * piece / PIECES;
    const size_t end = job->count * (piece + 1) / PIECES;
    job->largest[piece] = job->simd->largest(job->values + first, end - first);
}

double scan_largest(const kernels *simd, const double *values, size_t count, int threads)
{
    threads = parallel_worth(threads, VALUE_NANOSECONDS * (double)count);
    if (threads <= 1)
        return simd->largest(values, count);
    double largest[PIECES] = {0};
    parallel_for(PIECES, threads, scan_piece, &(scan_job){simd, values, count, largest});
    return simd->largest(largest, PIECES);
}
