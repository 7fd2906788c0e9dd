/* A long FFT in two steps. With q = q1 columns + q2 and j = j1 + rows j2: transform down the
 * columns from q1 to j1, multiply by exp(2 pi i j1 q2 / length), transform along the rows. */
#include "method/multilevel/long_fft.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SINGLE = 8192, /* up to here one transform is fastest */
    LEAST_ROWS = 16,
    FAST_ROWS = 128,      /* FFTW's longest straight-line transform */
    FAST_COLUMNS = 2048,  /* a row this long stays near the first cache */
    MOST_COLUMNS = 65536, /* and this long, in the second */
    MOST_CACHED = 16384,  /* longer grids are prefetched, */
    ROWS_AHEAD = 2,       /* by this many rows */
    PADDING = 4           /* a cache line, so that rows do not compete for the same cache sets */
};

static size_t choose_rows(size_t length)
{
    if (length <= MOST_SINGLE)
        return 1;
    size_t rows = LEAST_ROWS;
    while (length / rows > size_max(rows < FAST_ROWS ? FAST_COLUMNS : MOST_COLUMNS, 32 * rows))
        rows *= 2;
    return rows;
}

static bool plan_columns(long_fft *g)
{
    const size_t pitch = g->band + PADDING;
    g->down = fft_create(&(fft_shape){g->rows, g->band, pitch, 1, pitch, 1, FFTW_BACKWARD, false});
    g->fine = memory_doubles(2 * g->rows * g->band);
    for (size_t row = 0; g->fine && row < g->rows; row++)
        g->simd->unit_roots(0.0, (double)row, 0.5 * (double)g->length, g->band,
                            g->fine + 2 * row * g->band);
    return g->down && g->fine;
}

long_fft *long_fft_create(size_t length, const kernels *simd)
{
    long_fft *g = malloc(sizeof *g);
    if (!g)
        return NULL;
    const size_t rows = choose_rows(length);
    const size_t columns = length / rows;
    *g = (long_fft){.length = length,
                    .rows = rows,
                    .columns = columns,
                    .pitch = columns + PADDING,
                    .band = rows <= 512 ? 32 : 16,
                    .simd = simd};
    g->along = fft_create(&(fft_shape){columns, 1, 1, 0, 1, 0, FFTW_BACKWARD, false});
    if (g->along && (rows == 1 || plan_columns(g)))
        return g;
    long_fft_destroy(g);
    return NULL;
}

void long_fft_destroy(long_fft *g)
{
    if (!g)
        return;
    fft_destroy(g->down);
    fft_destroy(g->along);
    free(g->fine);
    free(g);
}

size_t long_fft_doubles(const long_fft *g)
{
    return 2 * g->rows * g->pitch;
}

size_t long_fft_scratch(const long_fft *g)
{
    return size_max(2 * g->columns, 2 * g->rows * (2 * (g->band + PADDING) + 1));
}

size_t long_fft_stretch(const long_fft *g)
{
    return g->rows > 1 ? g->columns : g->length / 2;
}

double *long_fft_mode(const long_fft *g, double *data, ptrdiff_t q)
{
    const size_t index = (size_t)(q < 0 ? q + (ptrdiff_t)g->length : q);
    return data + 2 * (index / g->columns * g->pitch + index % g->columns);
}

size_t long_fft_stretches(const long_fft *g, size_t reach)
{
    return reach / long_fft_stretch(g) + 1;
}

/* Asks for `count` complex numbers: rows are too many and too short for the hardware to foresee. */
static void prefetch(const double *from, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += 8) {
        __builtin_prefetch(from + i, 0, 2);
        __asm__ volatile(""); /* or gcc takes the function for one without effect, and drops it */
    }
}

typedef struct {
    const long_fft *g;
    double *data;
    size_t stretches;
    double *scratch;
    size_t scratch_stride;
} transform_job;

static void transform_band(const void *context, size_t band, size_t thread)
{
    const transform_job *job = context;
    const long_fft *g = job->g;
    const size_t pitch = g->band + PADDING;
    double *before = job->scratch + thread * job->scratch_stride;
    double *after = before + 2 * g->rows * pitch;
    double *coarse = after + 2 * g->rows * pitch;
    double *data = job->data + 2 * band * g->band;

    for (size_t row = 0; row < g->rows; row++) {
        const size_t bytes = 2 * g->band * sizeof(double);
        if (row + ROWS_AHEAD < g->rows)
            prefetch(data + 2 * (row + ROWS_AHEAD) * g->pitch, g->band);
        if (row < job->stretches || row >= g->rows - job->stretches)
            memcpy(before + 2 * row * pitch, data + 2 * row * g->pitch, bytes);
        else
            memset(before + 2 * row * pitch, 0, bytes);
    }
    fft_run(g->down, before, after);
    g->simd->unit_roots(0.0, (double)(band * g->band), 0.5 * (double)g->length, g->rows, coarse);
    g->simd->twiddle(after, pitch, g->fine, coarse, g->rows, g->band, data, g->pitch);
}

static void transform_row(const void *context, size_t row, size_t thread)
{
    const transform_job *job = context;
    double *copy = job->scratch + thread * job->scratch_stride;
    double *data = job->data + 2 * row * job->g->pitch;
    memcpy(copy, data, 2 * job->g->columns * sizeof(double));
    fft_run(job->g->along, copy, data);
}

void long_fft_transform(const long_fft *g, double *data, size_t stretches, int threads,
                        double *scratch, size_t scratch_stride)
{
    transform_job job = {g, NULL, stretches, NULL, scratch_stride};
    job.data = data;
    job.scratch = scratch;
    threads = parallel_worth(threads, 5.0 * (double)g->length);
    if (g->rows > 1)
        parallel_for(g->columns / g->band, threads, transform_band, &job);
    parallel_for(g->rows, threads, transform_row, &job);
}

/* The row that holds X_j, and its column there. X_{j + rows} is next to it. */
static const double *row_of(const long_fft *g, const double *data, size_t j, size_t *column)
{
    *column = j >> __builtin_ctzll(g->rows);
    return data + 2 * (j & (g->rows - 1)) * g->pitch;
}

static void prefetch_records(const long_fft *g, const double *data, size_t j, size_t count)
{
    size_t up, down;
    const double *plus = row_of(g, data, j, &up);
    const double *minus = row_of(g, data, g->length - j, &down);
    if (j < g->length && up + count <= g->columns && down >= count) {
        prefetch(plus + 2 * up, count + PADDING - 1);
        prefetch(minus + 2 * (down + 1 - count), count + PADDING - 1);
    }
}

void long_fft_records(const long_fft *g, const double *const data[2], ptrdiff_t first, size_t count,
                      double *records)
{
    const size_t rows = g->rows;
    const size_t columns = g->columns;
    const ptrdiff_t length = (ptrdiff_t)g->length;
    const ptrdiff_t other = data[1] - data[0];
    const size_t bytes = 2 * sizeof(double);
    size_t j = (size_t)((first % length + length) % length);

    for (size_t start = 0; start < size_min(rows, count); start++) {
        for (size_t pair = 0; g->length > MOST_CACHED && pair < (other ? 2U : 1U); pair++)
            prefetch_records(g, data[pair], j + ROWS_AHEAD, count / rows);
        size_t up, down;
        const double *plus = row_of(g, data[0], j, &up);
        const double *minus = row_of(g, data[0], j ? g->length - j : 0, &down);
        for (size_t i = start; i < count; i += rows) {
            double *record = records + i * RECORD_LENGTH;
            memcpy(record, plus + 2 * up, bytes);
            memcpy(record + 2, minus + 2 * down, bytes);
            memcpy(record + 4, plus + other + 2 * up, bytes);
            memcpy(record + 6, minus + other + 2 * down, bytes);
            up = up + 1 < columns ? up + 1 : 0;
            down = (down > 0 ? down : columns) - 1;
        }
        j = j + 1 < g->length ? j + 1 : 0;
    }
}
