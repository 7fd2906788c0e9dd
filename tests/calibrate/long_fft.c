/* The costs of a long FFT. A corner's, of n cells, takes n (FFT_CELL + FAR_CELL n / (n +
 * CACHED_CELLS)). The others take what cost_transform says. */
#include "calibrate/calibrate.h"

#include "method/corners/corner.h"

#include <stdlib.h>

enum { TINY = 16, SHORT = 1 << 14, MIDDLE = 1 << 18, LONG = 1 << 21, RECORDS = 2048 };

typedef struct {
    const long_fft *fft;
    double *data; /* of two transforms. Zeros, which do not grow from one run to the next */
    double *scratch, *records;
} trial;

/* With sigma = 2. */
static void transform(void *context)
{
    const trial *t = context;
    corner_fft_transform(t->fft, t->data, corner_fft_stretches(t->fft, t->fft->length / 4),
                         (thread_scratch){t->scratch, 0, 1});
}

static void read_records(void *context)
{
    const trial *t = context;
    const double *const pairs[2] = {t->data, t->data + long_fft_doubles(t->fft)};
    for (size_t first = 0; first < t->fft->length; first += RECORDS)
        corner_fft_records(t->fft, pairs, (ptrdiff_t)first, RECORDS, t->records);
}

static void transform_all(void *context)
{
    const trial *t = context;
    corner_fft_transform(t->fft, t->data, t->fft->rows, (thread_scratch){t->scratch, 0, 1});
}

static double shape_time(long_fft shape, const kernels *simd, void (*work)(void *context))
{
    plan_cache cache = {0};
    const long_fft *fft = needed((void *)long_fft_cached(&cache, shape, simd));
    trial t = {fft, ramp(2 * long_fft_doubles(fft), 0.0, 0.0),
               ramp(long_fft_scratch(fft), 0.0, 0.0),
               ramp((size_t)RECORDS * RECORD_LENGTH, 0.0, 0.0)};
    const double time = least_time(work, &t);
    free(t.data);
    free(t.scratch);
    free(t.records);
    cache_empty(&cache);
    return time;
}

static double cell_time(const bessel *j, size_t length, void (*work)(void *context))
{
    return shape_time(long_fft_shape(length), bessel_kernels(j), work) / (double)length;
}

double fft_time(long_fft shape, const kernels *simd)
{
    return shape_time(shape, simd, transform_all);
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

    const double row = fft_time(long_fft_shape(TINY), bessel_kernels(j));
    const double halving = cell_time(j, SHORT, transform_all) / log2(SHORT);
    REPORT(COST_TRANSFORM, row - halving * TINY * log2(TINY));
    REPORT(COST_CELL_HALVING, halving);
    REPORT(COST_DISTANT_CELL,
           (cell_time(j, LONG, transform_all) - halving * log2(LONG)) / far_part(LONG));
}
