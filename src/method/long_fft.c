/* A long FFT in two steps. With q = q1 columns + q2 and j = j1 + rows j2: transform down the
 * columns from q1 to j1, multiply by exp(2 pi i j1 q2 / length), transform along the rows. */
#include "method/long_fft.h"

#include "method/corners/budget.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SINGLE = 8192,   /* up to here one transform is fastest */
    LEAST_ROWS = 16,      /* which leave 640 columns or more: a whole number of bands */
    FAST_ROWS = 128,      /* FFTW's longest straight-line transform */
    FAST_COLUMNS = 2048,  /* a row this long stays near the first cache */
    MOST_COLUMNS = 65536, /* and this long, in the second */
    MOST_ASPECT = 32,     /* beyond it both sides grow, with this many columns to a row */
    BAND = 32,            /* columns that are transformed together; */
    MOST_BAND_ROWS = 512, /* half as many for more rows, whose two copies would exceed 0.6 MB */
    LINE_DOUBLES = 8,     /* in a cache line */
    MOST_CACHED = 16384,  /* longer transforms are prefetched, */
    ROWS_AHEAD = 2,       /* by this many rows */
    PADDING = 4           /* a cache line, so that rows do not compete for the same cache sets */
};

static size_t choose_rows(size_t length)
{
    if (length <= MOST_SINGLE)
        return 1;
    size_t rows = LEAST_ROWS;
    while (length / rows >
           size_max(rows < FAST_ROWS ? FAST_COLUMNS : MOST_COLUMNS, MOST_ASPECT * rows))
        rows *= 2;
    return rows;
}

static bool plan_columns(long_fft *fft)
{
    const size_t pitch = fft->band + PADDING;
    fft->down = fft_create(&(fft_shape){fft->rows, fft->band, pitch, 1, pitch, 1, FFTW_BACKWARD});
    fft->fine = memory_doubles(2 * fft->rows * fft->band);
    for (size_t row = 0; fft->fine && row < fft->rows; row++)
        fft->simd->unit_roots(0.0, (double)row, 0.5 * (double)fft->length, fft->band,
                              fft->fine + 2 * row * fft->band);
    return fft->down && fft->fine;
}

long_fft *long_fft_create(size_t length, const kernels *simd)
{
    long_fft *fft = malloc(sizeof *fft);
    if (!fft)
        return NULL;
    const size_t rows = choose_rows(length);
    const size_t columns = length / rows;
    *fft = (long_fft){.length = length,
                      .rows = rows,
                      .columns = columns,
                      .pitch = columns + PADDING,
                      .band = rows <= MOST_BAND_ROWS ? BAND : BAND / 2,
                      .simd = simd};
    fft->along = fft_create(&(fft_shape){columns, 1, 1, 0, 1, 0, FFTW_BACKWARD});
    if (fft->along && (rows == 1 || plan_columns(fft)))
        return fft;
    long_fft_destroy(fft);
    return NULL;
}

void long_fft_destroy(long_fft *fft)
{
    if (!fft)
        return;
    fft_destroy(fft->down);
    fft_destroy(fft->along);
    memory_free(fft->fine);
    memory_free(fft);
}

size_t long_fft_doubles(const long_fft *fft)
{
    return 2 * fft->rows * fft->pitch;
}

size_t long_fft_scratch(const long_fft *fft)
{
    /* A row; or a band before and after its transform, and a twiddle factor for each row. */
    return size_max(2 * fft->columns, 2 * fft->rows * (2 * (fft->band + PADDING) + 1));
}

size_t long_fft_stretch(const long_fft *fft)
{
    return fft->rows > 1 ? fft->columns : fft->length / 2;
}

double *long_fft_mode(const long_fft *fft, double *data, ptrdiff_t q)
{
    const size_t index = (size_t)(q < 0 ? q + (ptrdiff_t)fft->length : q);
    return data + 2 * (index / fft->columns * fft->pitch + index % fft->columns);
}

void long_fft_clear(const long_fft *fft, double *data, ptrdiff_t from, ptrdiff_t to)
{
    if (from < to)
        memset(long_fft_mode(fft, data, from), 0, 2 * (size_t)(to - from) * sizeof(double));
}

size_t long_fft_stretches(const long_fft *fft, size_t reach)
{
    return reach / long_fft_stretch(fft) + 1;
}

/* Asks for `count` complex numbers: rows are too many and too short for the hardware to foresee. */
static void prefetch(const double *from, size_t count)
{
    for (size_t i = 0; i < 2 * count; i += LINE_DOUBLES) {
        __builtin_prefetch(from + i, 0, 2);
        __asm__ volatile(""); /* or gcc takes the function for one without effect, and drops it */
    }
}

typedef struct {
    const long_fft *fft;
    double *data;
    size_t stretches;
    double *scratch;
    size_t scratch_stride;
} transform_job;

static void transform_band(const void *context, size_t band, size_t thread)
{
    const transform_job *job = context;
    const long_fft *fft = job->fft;
    const size_t pitch = fft->band + PADDING;
    double *before = job->scratch + thread * job->scratch_stride;
    double *after = before + 2 * fft->rows * pitch;
    double *coarse = after + 2 * fft->rows * pitch;
    double *data = job->data + 2 * band * fft->band;

    for (size_t row = 0; row < fft->rows; row++) {
        const size_t bytes = 2 * fft->band * sizeof(double);
        if (row + ROWS_AHEAD < fft->rows)
            prefetch(data + 2 * (row + ROWS_AHEAD) * fft->pitch, fft->band);
        if (row < job->stretches || row >= fft->rows - job->stretches)
            memcpy(before + 2 * row * pitch, data + 2 * row * fft->pitch, bytes);
        else
            memset(before + 2 * row * pitch, 0, bytes);
    }
    fft_run(fft->down, before, after);
    fft->simd->unit_roots(0.0, (double)(band * fft->band), 0.5 * (double)fft->length, fft->rows,
                          coarse);
    fft->simd->twiddle(after, pitch, fft->fine, coarse, fft->rows, fft->band, data, fft->pitch);
}

static void transform_row(const void *context, size_t row, size_t thread)
{
    const transform_job *job = context;
    double *copy = job->scratch + thread * job->scratch_stride;
    double *data = job->data + 2 * row * job->fft->pitch;
    memcpy(copy, data, 2 * job->fft->columns * sizeof(double));
    fft_run(job->fft->along, copy, data);
}

void long_fft_transform(const long_fft *fft, double *data, size_t stretches, int threads,
                        double *scratch, size_t scratch_stride)
{
    transform_job job = {fft, NULL, stretches, NULL, scratch_stride};
    job.data = data;
    job.scratch = scratch;
    /* Each of the two loops takes about half the time. */
    threads = parallel_worth(threads, 0.5 * COST_FFT_CELL * (double)fft->length);
    if (fft->rows > 1)
        parallel_for(fft->columns / fft->band, threads, transform_band, &job);
    parallel_for(fft->rows, threads, transform_row, &job);
}

/* The row that holds X_j, and its column there. X_{j + rows} is next to it. */
static const double *row_of(const long_fft *fft, const double *data, size_t j, size_t *column)
{
    *column = j >> __builtin_ctzll(fft->rows);
    return data + 2 * (j & (fft->rows - 1)) * fft->pitch;
}

static void prefetch_records(const long_fft *fft, const double *data, size_t j, size_t count)
{
    size_t up, down;
    const double *plus = row_of(fft, data, j, &up);
    const double *minus = row_of(fft, data, fft->length - j, &down);
    if (j < fft->length && up + count <= fft->columns && down >= count) {
        prefetch(plus + 2 * up, count + PADDING - 1);
        prefetch(minus + 2 * (down + 1 - count), count + PADDING - 1);
    }
}

void long_fft_records(const long_fft *fft, const double *const data[2], ptrdiff_t first,
                      size_t count, double *records)
{
    const size_t rows = fft->rows;
    const size_t columns = fft->columns;
    const ptrdiff_t length = (ptrdiff_t)fft->length;
    const ptrdiff_t other = data[1] - data[0];
    const size_t bytes = 2 * sizeof(double);
    size_t j = (size_t)((first % length + length) % length);

    for (size_t start = 0; start < size_min(rows, count); start++) {
        for (size_t pair = 0; fft->length > MOST_CACHED && pair < (other ? 2U : 1U); pair++)
            prefetch_records(fft, data[pair], j + ROWS_AHEAD, count / rows);
        size_t up, down;
        const double *plus = row_of(fft, data[0], j, &up);
        const double *minus = row_of(fft, data[0], j ? fft->length - j : 0, &down);
        for (size_t i = start; i < count; i += rows) {
            double *record = records + i * RECORD_LENGTH;
            memcpy(record, plus + 2 * up, bytes);
            memcpy(record + 2, minus + 2 * down, bytes);
            memcpy(record + 4, plus + other + 2 * up, bytes);
            memcpy(record + 6, minus + other + 2 * down, bytes);
            up = up + 1 < columns ? up + 1 : 0;
            down = (down > 0 ? down : columns) - 1;
        }
        j = j + 1 < fft->length ? j + 1 : 0;
    }
}

void long_fft_parts(const long_fft *fft, const double *data, ptrdiff_t first, size_t count,
                    double *re, double *im)
{
    const ptrdiff_t length = (ptrdiff_t)fft->length;
    size_t j = (size_t)((first % length + length) % length);
    count = size_blocks(count, LONG_FFT_STEP) * LONG_FFT_STEP;
    if (fft->rows == 1) {
        for (size_t i = 0; i < count; i += fft->length - j, j = 0)
            fft->simd->separate(data + 2 * j, size_min(count - i, fft->length - j), re + i, im + i);
        return;
    }
    /* Eight rows at a time, which fill whole cache lines of the result. */
    for (size_t start = 0; start < size_min(fft->rows, count); start += LONG_FFT_STEP) {
        size_t column;
        const double *rows = row_of(fft, data, (j + start) % fft->length, &column);
        const bool has_next = (j + start + LONG_FFT_STEP) % fft->rows != 0;
        for (size_t i = start; i < count; i += fft->rows) {
            for (size_t k = 0; k < LONG_FFT_STEP; k++) {
                const double *x = rows + 2 * (k * fft->pitch + column);
                if (has_next && column % (LINE_DOUBLES / 2) == 0)
                    __builtin_prefetch(x + 2 * LONG_FFT_STEP * fft->pitch, 0, 2);
                re[i + k] = x[0];
                im[i + k] = x[1];
            }
            column = column + 1 < fft->columns ? column + 1 : 0;
        }
    }
}
