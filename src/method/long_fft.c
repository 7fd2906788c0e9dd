/* With n = n1 columns + n2 and k = k1 + rows k2, the factor of x_n in X_k is the product of
 *
 *     exp(2 pi i shift n1 / rows),                which the caller applies,
 *     exp(2 pi i k1 n1 / rows),                   the columns' transform,
 *     exp(2 pi i (k1 + shift) n2 / length),       the twiddle factor, and
 *     exp(2 pi i k2 n2 / columns),                the rows' transform. */
#include "method/long_fft.h"

#include "method/prices.h"
#include "numeric/memory.h"

#include <string.h>

enum {
    MOST_SINGLE = 8192,   /* up to this length one transform is fastest */
    LEAST_ROWS = 16,      /* they leave 640 columns or more: a whole number of bunches */
    FAST_ROWS = 128,      /* a bunch of this many stays near the first cache */
    FAST_COLUMNS = 2048,  /* a row this long stays near the first cache */
    MOST_COLUMNS = 65536, /* a row this long stays in the second cache */
    MOST_ASPECT = 32,     /* beyond that both sides grow, with this ratio of columns to rows */
    BUNCH = 32,
    /* With more rows a bunch is halved: its two copies would exceed 0.6 MB. */
    MOST_BUNCH_ROWS = 512,
    ROWS_AHEAD = 4 /* are prefetched */
};

long_fft long_fft_shape(size_t length)
{
    size_t rows = length <= MOST_SINGLE ? 1 : LEAST_ROWS;
    while (rows > 1 && length / rows > size_max(rows < FAST_ROWS ? FAST_COLUMNS : MOST_COLUMNS,
                                                MOST_ASPECT * rows))
        rows *= 2;
    return (long_fft){.rows = rows,
                      .columns = length / rows,
                      .pitch = length / rows + LINE_NUMBERS,
                      .bunch = rows <= MOST_BUNCH_ROWS ? BUNCH : BUNCH / 2};
}

/* out[i] = exp(2 pi i (first + i step) / period), where `first` and `step` are multiples of 1/4. */
static void unit_roots(const long_fft *fft, double first, double step, size_t period, size_t count,
                       double *out)
{
    fft->simd->unit_roots(4.0 * first, 4.0 * step, 2.0 * (double)period, count, out);
}

const long_fft *long_fft_cached(plan_cache *cache, long_fft shape, const kernels *simd)
{
    const size_t rows = shape.rows;
    const cache_key key = {"long FFT",
                           {(double)rows, (double)shape.columns, (double)shape.pitch,
                            (double)shape.bunch, shape.shift}};
    long_fft *fft = cache_find(cache, key);
    if (fft)
        return fft;
    shape.length = rows * shape.columns;
    shape.simd = simd;
    shape.along = short_fft_cached(cache, shape.columns, 1, simd);
    shape.down = rows > 1 ? short_fft_cached(cache, rows, shape.bunch, simd) : NULL;
    const size_t twiddles = rows > 1 ? rows * shape.bunch : 0;
    const size_t turns = shape.shift == 0.0 ? 0 : rows > 1 ? rows : shape.columns;
    double *table =
        cache_add(cache, (cache_key){.kind = "unit roots"}, (twiddles + turns) * COMPLEX_BYTES);
    if (!table || !shape.along || (rows > 1 && !shape.down) ||
        !(fft = cache_add(cache, key, sizeof *fft)))
        return NULL;
    for (size_t row = 0; row * shape.bunch < twiddles; row++)
        unit_roots(&shape, 0.0, (double)row + shape.shift, shape.length, shape.bunch,
                   table + 2 * row * shape.bunch);
    unit_roots(&shape, 0.0, shape.shift, turns, turns, table + 2 * twiddles);
    shape.fine = table;
    shape.turns = table + 2 * twiddles;
    *fft = shape;
    return fft;
}

size_t long_fft_doubles(const long_fft *fft)
{
    return 2 * fft->rows * fft->pitch;
}

size_t long_fft_scratch(const long_fft *fft)
{
    /* A row; or a bunch before and after its transform, and a twiddle factor for each row. */
    return size_max(2 * fft->columns, 2 * fft->rows * (2 * fft->bunch + 1));
}

typedef struct {
    const long_fft *fft;
    double *in, *out;
    size_t live; /* as for long_fft_down */
    bool up;
    thread_scratch scratch;
} step_job;

static bool is_live(const step_job *job, size_t row)
{
    return row < job->live || (row < job->fft->rows && row >= job->fft->rows - job->live);
}

static void transform_bunch(const void *context, size_t bunch, size_t thread)
{
    const step_job *job = context;
    const long_fft *fft = job->fft;
    const size_t rows = fft->rows;
    const size_t pitch = fft->bunch;
    const size_t bytes = fft->bunch * COMPLEX_BYTES;
    double *before = scratch_of(job->scratch, thread);
    double *after = before + 2 * rows * pitch;
    double *coarse = after + 2 * rows * pitch;
    double *data = job->in + 2 * bunch * fft->bunch;
    const double column = (double)(bunch * fft->bunch);

    for (size_t row = 0; job->up && row < rows; row++)
        long_fft_prefetch(long_fft_row(fft, data, row), fft->bunch);
    unit_roots(fft, fft->shift * column, column, fft->length, rows, coarse);
    if (job->up) {
        fft->simd->twiddle(data, fft->pitch, fft->fine, coarse, rows, fft->bunch, before, pitch);
        short_fft_run(fft->down, before, after, before);
        for (size_t row = 0; row < rows; row++)
            memcpy(long_fft_row(fft, data, row), after + 2 * row * pitch, bytes);
        return;
    }
    for (size_t row = 0; row < rows; row++) {
        if (is_live(job, row + ROWS_AHEAD))
            long_fft_prefetch(long_fft_row(fft, data, row + ROWS_AHEAD), fft->bunch);
        if (is_live(job, row))
            memcpy(before + 2 * row * pitch, long_fft_row(fft, data, row), bytes);
        else
            memset(before + 2 * row * pitch, 0, bytes);
    }
    short_fft_run(fft->down, before, after, before);
    fft->simd->twiddle(after, pitch, fft->fine, coarse, rows, fft->bunch, data, fft->pitch);
}

static void transform_row(const void *context, size_t row, size_t thread)
{
    const step_job *job = context;
    const long_fft *fft = job->fft;
    short_fft_run(fft->along, long_fft_row(fft, job->in, row), long_fft_row(fft, job->out, row),
                  scratch_of(job->scratch, thread));
}

/* Each of the two steps takes about half of an FFT's time. */
static void run_step(size_t pieces, parallel_body *body, step_job job)
{
    const double cost = 0.5 * COST_FFT_CELL * (double)job.fft->length;
    parallel_for(pieces, parallel_worth(job.scratch.threads, cost), body, &job);
}

void long_fft_down(const long_fft *fft, double *data, size_t live, thread_scratch scratch)
{
    if (fft->rows > 1)
        run_step(fft->columns / fft->bunch, transform_bunch,
                 (step_job){fft, data, data, live, false, scratch});
}

void long_fft_up(const long_fft *fft, double *data, thread_scratch scratch)
{
    if (fft->rows > 1)
        run_step(fft->columns / fft->bunch, transform_bunch,
                 (step_job){fft, data, data, fft->rows, true, scratch});
}

void long_fft_along(const long_fft *fft, double *in, double *out, thread_scratch scratch)
{
    run_step(fft->rows, transform_row, (step_job){fft, in, out, fft->rows, false, scratch});
}
