/* Prints U in seconds: one in-place complex FFTW transform of length 2^20, planned with
 * FFTW_ESTIMATE, best of nine. */
#include "bench/clock.h"

#include <fftw3.h>
#include <math.h>
#include <stdio.h>

enum { LENGTH = 1 << 20, TRIES = 9 };

int main(void)
{
    fftw_complex *data = fftw_alloc_complex(LENGTH);
    if (!data)
        return 1;
    fftw_plan plan = fftw_plan_dft_1d(LENGTH, data, data, FFTW_FORWARD, FFTW_ESTIMATE);
    for (int i = 0; i < LENGTH; i++) {
        data[i][0] = i % 7;
        data[i][1] = i % 11;
    }
    double best = INFINITY;
    for (int i = 0; i < TRIES; i++) {
        const double start = clock_seconds();
        fftw_execute(plan);
        best = fmin(best, clock_seconds() - start);
    }
    printf("%.9f\n", best);
    fftw_destroy_plan(plan);
    fftw_free(data);
    return 0;
}
