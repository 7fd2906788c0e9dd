/* A long complex FFT, X_k = sum over n of x_n exp(2 pi i (k + shift) n / length), in two steps of
 * short ones. Those stay in the cache, spread over threads, and let a call be cancelled between
 * them.
 *
 * The x_n fill a matrix row by row. Its columns are transformed and multiplied by twiddle factors,
 * and then its rows are transformed. That leaves X_k in row k % rows and column k / rows. The same
 * steps in the opposite order make the transpose, which takes that layout back to the first. */
#ifndef HANKEL_METHOD_LONG_FFT_H
#define HANKEL_METHOD_LONG_FFT_H

#include "method/short_fft.h"
#include "numeric/parallel.h"

/* Complex numbers in a cache line. Rows that are padded by one line do not compete for the same
 * cache sets. */
enum { LINE_NUMBERS = 4 };

typedef struct {
    size_t rows, columns; /* with one row, it is a single short FFT */
    size_t pitch;         /* complex numbers from one row to the next */
    size_t bunch;         /* columns that are transformed together; it divides `columns` */
    /* 0 or 1/4. With 1/4 the caller first multiplies the x_n by `turns`: each row by one of them
     * or, if there is only one row, each x_n. */
    double shift;
    /* long_fft_cached sets the rest. */
    size_t length;
    const short_fft *down, *along; /* for a bunch of columns, and for one row */
    const double *fine;            /* the twiddle factors within a bunch */
    const double *turns;
    const kernels *simd;
} long_fft;

/* The fastest shape for a length: unshifted, with padded rows. If it has several rows, it is of use
 * only where rows times bunch divides the length, as it does 2^i times 1, 3, 5 or 25. */
long_fft long_fft_shape(size_t length);
/* The plan's FFT of that shape. NULL when out of memory. */
const long_fft *long_fft_cached(plan_cache *cache, long_fft shape, const kernels *simd);

/* Doubles in the data of one transform, and in one thread's scratch. A shape is enough. */
size_t long_fft_doubles(const long_fft *fft);
size_t long_fft_scratch(const long_fft *fft);

static inline double *long_fft_row(const long_fft *fft, double *data, size_t row)
{
    return data + 2 * row * fft->pitch;
}

/* The first step, in place. It reads the first and the last `live` rows, and takes those between
 * for zero. */
void long_fft_down(const long_fft *fft, double *data, size_t live, thread_scratch scratch);
/* The first step's transpose, on all rows. */
void long_fft_up(const long_fft *fft, double *data, thread_scratch scratch);
/* The second step, which is its own transpose. `in` may be `out`. */
void long_fft_along(const long_fft *fft, double *in, double *out, thread_scratch scratch);

/* Prefetches `count` complex numbers: rows are too many and too short for the hardware to foresee.
 */
static inline void long_fft_prefetch(const double *from, size_t count)
{
    for (size_t i = 0; i < count; i += LINE_NUMBERS) {
        __builtin_prefetch(from + 2 * i, 0, 2);
        __asm__ volatile(""); /* or gcc takes the function for one without effect, and drops it */
    }
}

#endif
