/* With j = j1 columns + j2 and q = q1 + rows q2, the factor of x_j in X_q is the product of
 *
 *     exp(2 pi i j1 / (4 rows)),                  which sheet_put applies,
 *     exp(2 pi i q1 j1 / rows),                   the columns' transform,
 *     exp(2 pi i (q1 + 1/4) j2 / length),         the twiddle factor, and
 *     exp(2 pi i q2 j2 / columns),                the rows' transform. */
#include "method/bands/sheet.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

enum {
    BLOCK = 16,       /* columns that are transformed together */
    PADDING = 4,      /* a cache line, so that rows do not compete for the same cache sets */
    LINE_DOUBLES = 8, /* in a cache line */
    LEAST_ROWS = 16,
    MOST_SINGLE = 16384, /* up to this many modes, one row is fastest */
    FAST_MODES = 8192,   /* in a row, whose work then stays in the second cache */
    MOST_ASPECT = 96,    /* beyond it both sides grow, with this many modes to a row for each row */
    LEAST_FAST_LENGTH = 64 /* of fft_fast_length */
};

/* Nanoseconds for a cell of the columns' transform. */
static const double CELL_NANOSECONDS = 4.0;

size_t sheet_rows(double modes)
{
    if (modes <= MOST_SINGLE)
        return 1;
    size_t rows = LEAST_ROWS;
    while (modes > (double)(rows * size_max(FAST_MODES, MOST_ASPECT * rows)))
        rows *= 2;
    return rows;
}

size_t sheet_columns(size_t least)
{
    if (least <= LEAST_FAST_LENGTH / 2)
        return BLOCK * size_blocks(least, BLOCK);
    size_t columns = fft_fast_length(least);
    while (columns % BLOCK != 0)
        columns = fft_fast_length(columns + 1);
    return columns;
}

static bool prepare_set(sheet_set *set)
{
    const size_t pitch = BLOCK + PADDING;
    if (!set->down)
        set->down = fft_create(&(fft_shape){set->rows, BLOCK, pitch, 1, pitch, 1, FFTW_BACKWARD});
    if (!set->row_turns && (set->row_turns = memory_doubles(2 * set->rows)))
        set->simd->unit_roots(0.0, 1.0, 2.0 * (double)set->rows, set->rows, set->row_turns);
    return set->down && set->row_turns;
}

static bool prepare_sheet(sheet *s)
{
    const sheet_set *set = s->set;
    const double quarter_turns = 2.0 * (double)s->length; /* the denominator of unit_roots */
    s->along = fft_create(&(fft_shape){s->columns, 1, 1, 0, 1, 0, FFTW_BACKWARD});
    s->turns = memory_doubles(2 * (set->rows > 1 ? set->rows * BLOCK : s->columns));
    if (!s->along || !s->turns)
        return false;
    if (set->rows == 1)
        set->simd->unit_roots(0.0, 1.0, quarter_turns, s->columns, s->turns);
    for (size_t row = 0; set->rows > 1 && row < set->rows; row++)
        set->simd->unit_roots(0.0, (double)(4 * row + 1), quarter_turns, BLOCK,
                              s->turns + 2 * row * BLOCK);
    return true;
}

const sheet *sheet_of(sheet_set *set, size_t columns)
{
    for (const sheet *s = set->first; s; s = s->next) {
        if (s->columns == columns)
            return s;
    }
    sheet *s = set->rows == 1 || prepare_set(set) ? memory_array(1, sizeof *s) : NULL;
    if (!s)
        return NULL;
    *s = (sheet){set, columns, set->rows * columns, columns + PADDING, .next = set->first};
    set->first = s;
    return prepare_sheet(s) ? s : NULL;
}

void sheet_set_empty(sheet_set *set)
{
    while (set->first) {
        sheet *s = set->first;
        set->first = s->next;
        fft_destroy(s->along);
        memory_free(s->turns);
        memory_free(s);
    }
    fft_destroy(set->down);
    memory_free(set->row_turns);
}

size_t sheet_doubles(const sheet *s)
{
    return 2 * s->set->rows * s->pitch;
}

size_t sheet_scratch(const sheet_set *set)
{
    /* A block before and after its transform, and a twiddle factor for each row. */
    return set->rows > 1 ? 2 * set->rows * (2 * (BLOCK + PADDING) + 1) : 0;
}

/* The part of some cells that lies in one row. */
typedef struct {
    size_t at; /* in doubles of the data */
    size_t count;
    const double *turns;
} segment;

static segment segment_at(const sheet *s, size_t first, size_t most)
{
    const size_t row = first / s->columns;
    const size_t column = first % s->columns;
    return (segment){2 * (row * s->pitch + column), size_min(most, s->columns - column),
                     s->set->rows > 1 ? s->set->row_turns + 2 * row : s->turns + 2 * column};
}

void sheet_put(const sheet *s, double *data, size_t first, size_t count, const double *cells,
               const double *beyond)
{
    for (size_t done = 0; done < count;) {
        const segment part = segment_at(s, first + done, count - done);
        s->set->simd->band_lift(cells + done, beyond ? beyond + done : NULL, part.turns,
                                s->set->rows == 1, part.count, data + part.at);
        done += part.count;
    }
}

void sheet_get(const sheet *s, const double *data, size_t first, size_t count, double *cells)
{
    for (size_t done = 0; done < count;) {
        const segment part = segment_at(s, first + done, count - done);
        s->set->simd->band_project(data + part.at, part.turns, s->set->rows == 1, part.count,
                                   cells + done);
        done += part.count;
    }
}

typedef struct {
    const sheet *s;
    double *data;
    thread_scratch scratch;
    bool up;
} columns_job;

static void copy_block(const double *from, size_t from_pitch, size_t rows, double *to,
                       size_t to_pitch)
{
    for (size_t row = 0; row < rows; row++)
        memcpy(to + 2 * row * to_pitch, from + 2 * row * from_pitch, sizeof(fftw_complex[BLOCK]));
}

/* The rows are too many and too short for the hardware to foresee. */
static void prefetch_block(const double *from, size_t pitch, size_t rows)
{
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < (size_t)2 * BLOCK; i += LINE_DOUBLES)
            __builtin_prefetch(from + 2 * row * pitch + i, 0, 2);
        __asm__ volatile(""); /* or gcc takes the function for one without effect, and drops it */
    }
}

static void transform_block(const void *context, size_t block, size_t thread)
{
    const columns_job *job = context;
    const sheet *s = job->s;
    const kernels *simd = s->set->simd;
    const size_t rows = s->set->rows;
    const size_t pitch = BLOCK + PADDING;
    double *before = job->scratch.start + thread * job->scratch.stride;
    double *after = before + 2 * rows * pitch;
    double *coarse = after + 2 * rows * pitch;
    double *data = job->data + 2 * block * BLOCK;

    const double column = (double)(block * BLOCK);
    if (job->up)
        prefetch_block(data, s->pitch, rows);
    simd->unit_roots(column, 4.0 * column, 2.0 * (double)s->length, rows, coarse);
    if (job->up)
        simd->twiddle(data, s->pitch, s->turns, coarse, rows, BLOCK, before, pitch);
    else
        copy_block(data, s->pitch, rows, before, pitch);
    fft_run(s->set->down, before, after);
    if (job->up)
        copy_block(after, pitch, rows, data, s->pitch);
    else
        simd->twiddle(after, pitch, s->turns, coarse, rows, BLOCK, data, s->pitch);
}

static void transform_columns(columns_job job)
{
    const int threads =
        parallel_worth(job.scratch.threads, CELL_NANOSECONDS * (double)job.s->length);
    parallel_for(job.s->columns / BLOCK, threads, transform_block, &job);
}

void sheet_down(const sheet *s, double *data, thread_scratch scratch)
{
    if (s->set->rows > 1)
        transform_columns((columns_job){s, data, scratch, false});
}

void sheet_up(const sheet *s, double *data, thread_scratch scratch)
{
    if (s->set->rows > 1)
        transform_columns((columns_job){s, data, scratch, true});
}
