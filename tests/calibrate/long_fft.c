/* The costs of a long FFT. One of n cells takes n (FFT_CELL + FAR_CELL n / (n + CACHED_CELLS)). */
#include "calibrate/calibrate.h"

#include "method/long_fft.h"

#include <stdlib.h>

enum { SHORT = 1 << 14, MIDDLE = 1 << 18, LONG = 1 << 21, RECORDS = 2048 };

typedef struct {
    long_fft *fft;
    double *data; /* of two transforms. Zeros, which do not grow from one run to the next */
    double *scratch, *records;
} trial;

/* With sigma = 2. */
static void transform(void *context)
{
    const trial *t = context;
    long_fft_transform(t->fft, t->data, long_fft_stretches(t->fft, t->fft->length / 4), 1,
                       t->scratch, 0);
}

static void read_records(void *context)
{
    const trial *t = context;
    const double *const pairs[2] = {t->data, t->data + long_fft_doubles(t->fft)};
    for (size_t first = 0; first < t->fft->length; first += RECORDS)
        long_fft_records(t->fft, pairs, (ptrdiff_t)first, RECORDS, t->records);
}

static double cell_time(const bessel *j, size_t length, void (*work)(void *context))
{
    long_fft *fft = needed(long_fft_create(length, bessel_kernels(j)));
    trial t = {fft, ramp(2 * long_fft_doubles(fft), 0.0, 0.0),
               ramp(long_fft_scratch(fft), 0.0, 0.0),
               ramp((size_t)RECORDS * RECORD_LENGTH, 0.0, 0.0)};
    const double time = least_time(work, &t) / (double)length;
    free(t.data);
    free(t.scratch);
    free(t.records);
    long_fft_destroy(fft);
    return time;
}

static double far_part(double length)
{
    return length / (length + CACHED_CELLS);
}

void measure_long_fft(const bessel *j)
{
    const double near = cell_time(j, SHORT, transform);
    const double far = (cell_time(j, LONG, transform) - near) / (far_part(LONG) - far_part(SHORT));
    REPORT(COST_FFT_CELL, near - far * far_part(SHORT));
    REPORT(COST_FAR_CELL, far);
    REPORT(COST_RECORD, cell_time(j, MIDDLE, read_records));
}
