/* Work is cut into pieces of cells. A piece spreads every point that reaches it into cells of its
 * own, so no two threads write one cell, and no sum depends on the number of threads. */
#include "method/bands/placing.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

enum {
    PIECE_CELLS = 2048, /* 16 KB, which stay in the first cache */
    /* A piece's buffer reaches this far beyond its cells. A point that it spreads lies within
     * MOST_WIDTH / 2 + 1 of them, and its window, padded to whole registers, ends as far again and
     * 8 cells on. Rounded up for band_fft_get. */
    MARGIN = 48,
    BUFFER_CELLS = PIECE_CELLS + 2 * MARGIN,
    /* A piece is crowded if CROWD_POINTS lie within CROWD_CELLS. Otherwise no cell adds up more
     * than 24 terms of its own size. A pattern has one point a cell or fewer. */
    CROWD_POINTS = 16,
    CROWD_CELLS = 4,
    POLL_POINTS = 256 * RUN_LENGTH /* between checks for cancellation: some milliseconds */
};

/* Nanoseconds for a point or a cell. */
static const double STEP_NANOSECONDS = 5.0;

void placing_logs(log_table *table, double pad)
{
    for (size_t k = 0; k <= LOG_STEPS; k++) {
        table->inverse[k] = LOG_STEPS / (double)(LOG_STEPS + k);
        const dd log = dd_add_double(dd_neg(dd_log(dd_of(table->inverse[k]))), 0.25 * pad);
        table->log_hi[k] = log.hi;
        table->log_lo[k] = log.lo;
    }
}

static size_t piece_count(const placing *p)
{
    return size_blocks(p->fft->length, PIECE_CELLS);
}

static int threads_for(const placing *p, int threads)
{
    return parallel_worth(threads, STEP_NANOSECONDS * (double)(p->at.count + p->fft->length));
}

/* How many of the points lie before that place. Rounding may misjudge one by 1e-5 of a cell. */
static size_t points_before(const placing *p, double cell)
{
    return points_below(&p->at, exp(cell / p->density.hi - 0.25 * p->pad) / p->scale.hi);
}

/* Points that are not listed crowd most at the top. */
static bool is_crowded(const placing *p, size_t first, size_t end)
{
    const double ratio = exp(CROWD_CELLS / p->density.hi);
    for (; end > first + CROWD_POINTS; end -= CROWD_POINTS / 2) {
        if (points_at(&p->at, end - 1).hi < ratio * points_at(&p->at, end - 1 - CROWD_POINTS).hi)
            return true;
        if (!p->at.hi)
            break;
    }
    return false;
}

static void divide_piece(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const placing *p = context;
    const double radius = 0.5 * (double)p->w->width + 1.0;
    const double cell = (double)(index * PIECE_CELLS);
    const bool is_last = index + 1 == piece_count(p);
    band_piece *piece = p->pieces + index;
    piece->own = index ? points_before(p, cell) : 0;
    piece->first = index ? points_before(p, cell - radius) : 0;
    piece->end = is_last ? p->at.count : points_before(p, cell + PIECE_CELLS + radius);
    piece->crowded = is_crowded(p, piece->first, piece->end);
}

/* Where the run that holds point `first` ends, or `end` if that is sooner. Runs start at multiples
 * of their length, because a root's last bits depend on where its run starts. So stored and
 * computed places are the same, bit for bit. */
static size_t run_end(size_t first, size_t end)
{
    return size_min((first / RUN_LENGTH + 1) * RUN_LENGTH, end);
}

/* The places of points `first` to `end` - 1, which lie in one run. */
static void read_places(const placing *p, const double *stored, size_t first, size_t end,
                        point_run *run)
{
    points all = stored ? points_listed(stored, stored + p->at.count, p->at.count) : p->at;
    double hi[RUN_LENGTH], lo[RUN_LENGTH];
    const size_t start = first - first % RUN_LENGTH;
    if (all.roots && start < first) {
        points_read(&all, start, end - start, hi, lo);
        all = points_listed(hi + (first - start), lo + (first - start), end - first);
    } else {
        all = points_slice(&all, first, end - first);
    }
    points_read_run(&all, 0, run);
    if (!stored)
        p->fft->simd->band_place(p->logs, p->scale, p->density, run);
}

static window_list list_part(window_list list, size_t first, size_t count)
{
    return (window_list){list.cell + first, list.values + first * list.stride, list.stride, count};
}

static void store_run(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const placing *p = context;
    const size_t first = index * RUN_LENGTH;
    point_run run;
    read_places(p, NULL, first, run_end(first, p->at.count), &run);
    if (p->places) {
        memcpy(p->places + first, run.hi, run.count * sizeof(double));
        memcpy(p->places + p->at.count + first, run.lo, run.count * sizeof(double));
    } else {
        p->fft->simd->band_windows(p->w, &run, list_part(p->windows, first, run.count));
    }
}

bool placing_prepare(placing *p, band_storage storage, int threads)
{
    const size_t count = p->at.count;
    p->density = dd_div(dd_of((double)p->fft->length), band_fft_period(p->pad));
    p->windows = (window_list){.stride = placing_stride(p->w->width), .count = count};
    p->pieces = memory_array(piece_count(p), sizeof *p->pieces);
    if (!p->pieces)
        return false;
    threads = threads_for(p, threads);
    parallel_for(piece_count(p), threads, divide_piece, p);
    if (storage == STORE_NOTHING)
        return true;

    if (storage == STORE_PLACES) {
        p->places = memory_doubles(2 * count);
    } else {
        p->windows.cell = memory_array(count, sizeof(uint32_t));
        p->windows.values = memory_doubles(count * p->windows.stride);
    }
    if (!p->places && !(p->windows.cell && p->windows.values))
        return false;
    parallel_for(size_blocks(count, RUN_LENGTH), threads, store_run, p);
    return true;
}

void placing_empty(placing *p)
{
    memory_free(p->pieces);
    memory_free(p->places);
    memory_free(p->windows.cell);
    memory_free(p->windows.values);
}

/* A run's windows; then for each vector a buffer, and one for its rounding errors. */
enum { RUN_DOUBLES = RUN_LENGTH * MOST_WIDTH };

size_t placing_scratch(size_t group)
{
    return RUN_DOUBLES + 2 * group * BUFFER_CELLS;
}

typedef struct {
    const placing *p;
    vector_set v;
    thread_scratch scratch;
} move_job;

/* The windows of points `first` to `end` - 1, which lie in one run: stored, or made in `spare`. */
static window_list read_windows(const placing *p, size_t first, size_t end, window_list spare)
{
    spare.count = end - first;
    if (p->windows.values)
        return list_part(p->windows, first, spare.count);
    point_run run;
    read_places(p, p->places, first, end, &run);
    p->fft->simd->band_windows(p->w, &run, spare);
    return spare;
}

static bool cancelled_at(size_t point)
{
    return point > 0 && point % POLL_POINTS == 0 && call_cancelled();
}

static void spread_piece(const void *context, size_t index, size_t thread)
{
    const move_job *job = context;
    const placing *p = job->p;
    const band_piece *piece = p->pieces + index;
    const size_t cell = index * PIECE_CELLS;
    const size_t cells = size_min(PIECE_CELLS, p->fft->length - cell);
    const size_t stride = cells + (size_t)2 * MARGIN;
    uint32_t starts[RUN_LENGTH];
    double *scratch = scratch_of(job->scratch, thread);
    const window_list spare = {starts, scratch, p->windows.stride, 0};
    double *buffers = scratch + RUN_DOUBLES;
    double *errors = buffers + job->v.count * stride;

    memset(buffers, 0, (piece->crowded ? 2 : 1) * job->v.count * stride * sizeof *buffers);
    for (size_t i = piece->first; i < piece->end; i = run_end(i, piece->end)) {
        if (cancelled_at(i))
            return;
        const window_list list = read_windows(p, i, run_end(i, piece->end), spare);
        for (size_t v = 0; v < job->v.count; v++)
            p->fft->simd->band_spread(list, job->v.in + v * job->v.in_stride + i,
                                      (uint32_t)(cell - MARGIN), buffers + v * stride,
                                      piece->crowded ? errors + v * stride : NULL);
    }
    for (size_t v = 0; v < job->v.count; v++)
        band_fft_put(p->fft, job->v.out + v * job->v.out_stride, cell, cells,
                     buffers + v * stride + MARGIN, NULL);
}

static void gather_piece(const void *context, size_t index, size_t thread)
{
    const move_job *job = context;
    const placing *p = job->p;
    const size_t first = p->pieces[index].own;
    const size_t end = index + 1 < piece_count(p) ? p->pieces[index + 1].own : p->at.count;
    const size_t cell = index ? index * PIECE_CELLS - MARGIN : 0;
    const size_t cells = size_min((index + 1) * PIECE_CELLS + MARGIN, p->fft->length) - cell;
    uint32_t starts[RUN_LENGTH];
    double *scratch = scratch_of(job->scratch, thread);
    const window_list spare = {starts, scratch, p->windows.stride, 0};
    double *buffers = scratch + RUN_DOUBLES;
    const size_t stride = cells + MODE_BLOCK; /* a window's padding may pass the FFT's end */

    for (size_t v = 0; first < end && v < job->v.count; v++) {
        band_fft_get(p->fft, job->v.in + v * job->v.in_stride, cell, cells, buffers + v * stride);
        memset(buffers + v * stride + cells, 0, (stride - cells) * sizeof *buffers);
    }
    for (size_t i = first; i < end && !cancelled_at(i); i = run_end(i, end)) {
        const window_list list = read_windows(p, i, run_end(i, end), spare);
        for (size_t v = 0; v < job->v.count; v++)
            p->fft->simd->band_gather(list, buffers + v * stride, (uint32_t)cell,
                                      job->v.out + v * job->v.out_stride + i);
    }
}

void placing_spread(const placing *p, vector_set v, thread_scratch scratch, double share)
{
    parallel_for_metered(piece_count(p), threads_for(p, scratch.threads), spread_piece,
                         &(move_job){p, v, scratch}, share);
}

void placing_gather(const placing *p, vector_set v, thread_scratch scratch, double share)
{
    parallel_for_metered(piece_count(p), threads_for(p, scratch.threads), gather_piece,
                         &(move_job){p, v, scratch}, share);
}
