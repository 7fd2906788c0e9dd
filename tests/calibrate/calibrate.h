/* What the measurements of `make calibrate` share. */
#ifndef HANKEL_TESTS_CALIBRATE_H
#define HANKEL_TESTS_CALIBRATE_H

#include "bessel/bessel.h"
#include "method/corners/budget.h"
#include "method/long_fft.h"

#include <stddef.h>

/* The least of many timings of work(context), in nanoseconds. Every round must make the same calls
 * in the same order. */
double least_time(void (*work)(void *context), void *context);

/* Prints a measured value beside the constant in the source. */
#define REPORT(constant, measured) report(#constant, constant, measured)
void report(const char *name, double in_source, double measured);

/* Returns its argument, or ends the program if that is NULL. */
void *needed(void *allocated);

/* `count` doubles from `first` to `last`, evenly spaced. Release with free(). */
double *ramp(size_t count, double first, double last);

/* The time of both steps of a long FFT of this shape, on all its rows. */
double fft_time(long_fft shape, const kernels *simd);

/* The time that a method takes to plan Schlomilch's sum of this size, at j's order. */
double planning_time(const method *how, const bessel *j, size_t size);

/* `j` is of order 0. */
void measure_leaves(const bessel *j);
void measure_panels(const bessel *j);
void measure_long_fft(const bessel *j);
void measure_corners(const bessel *j);
void measure_stored(const bessel *j);
void measure_bands(const bessel *j);

void measure_sine(const kernels *simd);

#endif
