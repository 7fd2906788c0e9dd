/* Complex FFTs that fit the caches, X_k = sum over n of x_n exp(2 pi i k n / length), by Stockham's
 * passes on the vector kernels. They need no planner and allocate nothing as they run, and the sine
 * transform relies on how they round. */
#ifndef HANKEL_METHOD_SHORT_FFT_H
#define HANKEL_METHOD_SHORT_FFT_H

#include "method/cache.h"
#include "simd/kernels.h"

typedef struct short_fft short_fft;

/* Whether there is one of this length: from 2 up, with no prime factor above MOST_RADIX. */
bool short_fft_takes(size_t length);

/* The plan's FFT of the columns of a matrix, which has `length` rows of `count` complex numbers.
 * Its tables hold `length` complex numbers. NULL when out of memory. */
const short_fft *short_fft_cached(plan_cache *cache, size_t length, size_t count,
                                  const kernels *simd);

/* `spare` is as large as the matrix, and is overwritten. `in` may be either `out` or `spare`, and
 * is otherwise preserved. */
void short_fft_run(const short_fft *fft, const double *in, double *out, double *spare);

#endif
