/* Measures the constants of multilevel's cost model on this machine, on one thread, and prints each
 * beside its value in src/method/prices.h, corners/budget.h or bands/prices.h. HANKEL_SIMD chooses
 * the instruction set.
 *
 * Only their ratios matter to a plan, so look for a ratio that stands out from the others. Several
 * constants are differences of timings, and mean little unless the machine is idle. */
#include "calibrate/calibrate.h"

#include "numeric/memory.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A timing repeats its work for this long, against the microsecond that reading the clock takes. */
static const double LEAST_TIMING = 1e5;

/* All measurements are made in several rounds, and each keeps its least time, so that a slow spell
 * of the machine does not spoil a difference. In a round each takes this long, or two timings. */
static const double TIME_A_ROUND = 2e7;
enum { ROUNDS = 12, MOST_MEASUREMENTS = 64 };

static struct {
    int round;
    size_t next; /* measurement of this round */
    double least[MOST_MEASUREMENTS];
} rounds;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

static double mean_time(void (*work)(void *context), void *context, size_t repeats)
{
    const double start = now();
    for (size_t i = 0; i < repeats; i++)
        work(context);
    return (now() - start) / (double)repeats;
}

double least_time(void (*work)(void *context), void *context)
{
    assert(rounds.next < MOST_MEASUREMENTS);
    double *least = rounds.least + rounds.next++;
    if (rounds.round == 0)
        *least = INFINITY;
    const double end = now() + TIME_A_ROUND;
    size_t repeats = 1;
    for (size_t timings = 0; timings < 2 || now() < end;) {
        const double time = mean_time(work, context, repeats);
        if (time * (double)repeats < LEAST_TIMING) {
            repeats *= 2;
        } else {
            *least = fmin(*least, time);
            timings++;
        }
    }
    return *least;
}

void report(const char *name, double in_source, double measured)
{
    if (rounds.round < ROUNDS - 1)
        return;
    printf("%-20s %10.6g %10.*f %7.2f\n", name, in_source, in_source < 100.0 ? 2 : 0, measured,
           measured / in_source);
}

void *needed(void *allocated)
{
    if (!allocated) {
        (void)fputs("calibrate: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return allocated;
}

double *ramp(size_t count, double first, double last)
{
    double *values = needed(memory_doubles(count));
    for (size_t i = 0; i < count; i++)
        values[i] = first + (last - first) * (double)i / (double)(count - 1);
    return values;
}

int main(void)
{
    const kernels *simd = kernels_select();
    if (!simd) {
        (void)fputs("calibrate: HANKEL_SIMD names no instruction set that runs here\n", stderr);
        return EXIT_FAILURE;
    }
    bessel *j = needed(bessel_create(0.0, simd));
    printf("Nanoseconds, with the %s kernels\n", simd->name);
    printf("%-20s %10s %10s %7s\n", "constant", "in source", "measured", "ratio");
    for (; rounds.round < ROUNDS; rounds.round++) {
        rounds.next = 0;
        measure_leaves(j);
        measure_panels(j);
        measure_long_fft(j);
        measure_corners(j);
        measure_stored(j);
        measure_bands(j);
        measure_sine(simd);
    }
    bessel_destroy(j);
    return EXIT_SUCCESS;
}
