/* Order 1/2 by a sine transform. There J(z) = sqrt(2 / pi z) sin z and the roots are n pi, so the
 * arguments of the paper's three sums are pi k n / M, with M = N + 1 for the DHT and else N:
 *
 *     f_k = sqrt(2M) / (pi sqrt k) Im X_k,   X_k = sum of (c_n / sqrt n) exp(2 pi i k n / 2M).
 *
 * Where k n is far below M, the weights magnify the FFT's rounding by up to sqrt M. So X is a plain
 * complex FFT of length 2M. On its way to such an X_k, a term is only turned by small angles that
 * add up to pi k n / M, and its imaginary part is rounded relative to that. The usual FFT of half
 * the length would mix real parts in, and so would Rader's or Bluestein's for a large prime. */
#include "method/convoys.h"
#include "method/long_fft.h"
#include "method/method.h"
#include "method/prices.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/pool.h"

#include <string.h>

enum {
    /* A length that makes no matrix for a long FFT is one transform, if it is at most this. That
     * takes a few milliseconds, in which the call cannot be cancelled. */
    MOST_SINGLE_LENGTH = 1 << 18,
    /* Vectors with FFTs up to this long, 16 MB, run at once on several threads. */
    MOST_CONCURRENT_LENGTH = 1 << 20,
    /* A piece of the reading takes at least so many columns of the FFT's matrix, which are eight
     * cache lines of each row, and at least so many cells. */
    READ_COLUMNS = 32,
    READ_CELLS = 1 << 14,
    /* The weights, the twiddle factors and the data may each be rounded up to a huge page. */
    ROUNDED_ARRAYS = 3
};

typedef struct {
    size_t size;     /* N */
    double *weights; /* 1 / sqrt n, at index n - 1 */
    double factor;   /* sqrt(2M) / pi */
    plan_cache cache;
    const long_fft *fft;
} sine_plan;

/* ---- Which sums it takes, and at what cost */

/* 2M, or 0 if the sum is no sine transform. */
static size_t length_of(const sum_spec *spec)
{
    if (spec->order != 0.5 || spec->sources != spec->targets)
        return 0;
    if (spec->pattern == PATTERN_DHT)
        return 2 * (spec->sources + 1);
    const bool is_even = (spec->pattern == PATTERN_SCHLOMILCH && spec->shift == 0.0) ||
                         (spec->pattern == PATTERN_FOURIER_BESSEL && spec->roots_order == 0.5);
    return is_even ? 2 * spec->sources : 0;
}

/* The FFT's shape, which has no rows if the method does not take the sum. */
static long_fft shape_of(const sum_spec *spec)
{
    const size_t length = length_of(spec);
    if (!short_fft_takes(length))
        return (long_fft){0};
    const long_fft shape = long_fft_shape(length);
    if (shape.rows > 1 && length % (shape.rows * shape.bunch) == 0)
        return shape;
    const size_t pitch = size_blocks(length, LINE_NUMBERS) * LINE_NUMBERS;
    return (long_fft){.rows = length <= MOST_SINGLE_LENGTH, .columns = length, .pitch = pitch};
}

static double vector_cost(const long_fft *fft)
{
    return cost_transform(fft->rows, fft->columns) +
           COST_SINE_CELL * (double)(fft->rows * fft->columns);
}

double sine_cost(const sum_spec *spec)
{
    const long_fft shape = shape_of(spec);
    const double vectors = sum_executions(spec) * (double)spec->vector_count;
    return shape.rows ? COST_SINE_PLAN + vectors * vector_cost(&shape) : INFINITY;
}

/* ---- Planning */

/* Vectors share nothing, so a convoy is one. A single row has no work for further threads. */
static convoy_shape convoy_of(const long_fft *fft, size_t vectors)
{
    const bool at_once =
        fft->rows == 1 || (vectors > 1 && fft->rows * fft->columns <= MOST_CONCURRENT_LENGTH);
    return (convoy_shape){1, long_fft_doubles(fft), long_fft_scratch(fft), at_once};
}

static double sine_memory(const sum_spec *spec)
{
    const long_fft shape = shape_of(spec);
    const convoy_shape convoy = convoy_of(&shape, spec->vector_count);
    const size_t threads = (size_t)spec->threads;
    const size_t at_once = convoy.at_once ? size_min(threads, size_max(spec->vector_count, 1)) : 1;
    const size_t twiddles = shape.columns + shape.rows * (shape.bunch + 1);
    const size_t doubles =
        spec->sources + 2 * twiddles + at_once * convoy.shared + threads * convoy.scratch;
    return (double)(doubles * sizeof(double) + ROUNDED_ARRAYS * HUGE_PAGE_BYTES);
}

static hankel_status sine_create(const bessel_sum *sum, void **state)
{
    sine_plan *plan = *state = memory_zeroed(1, sizeof *plan);
    if (!plan)
        return HANKEL_NO_MEMORY;
    plan->size = sum->spec.sources;
    plan->weights = memory_doubles(plan->size);
    plan->fft = long_fft_cached(&plan->cache, shape_of(&sum->spec), sum->simd);
    if (!plan->weights || !plan->fft)
        return HANKEL_NO_MEMORY;
    plan->factor = sqrt((double)plan->fft->length) / M_PI;
    for (size_t i = 0; i < plan->size && !call_cancelled_at(i); i++)
        plan->weights[i] = sqrt(1.0 / (double)(i + 1));
    return HANKEL_OK;
}

static void sine_destroy(void *state)
{
    sine_plan *plan = state;
    cache_empty(&plan->cache);
    memory_free(plan->weights);
    memory_free(plan);
}

/* ---- Running */

typedef struct {
    const sine_plan *plan;
    vector_set v; /* one vector */
    double *data;
} vector_job;

static void fill_row(const void *context, size_t row, size_t thread)
{
    (void)thread;
    const vector_job *job = context;
    const sine_plan *plan = job->plan;
    const size_t first = row * plan->fft->columns;
    const size_t end = size_min(first + plan->fft->columns, plan->size + 1);
    double *x = long_fft_row(plan->fft, job->data, row);
    memset(x, 0, plan->fft->columns * COMPLEX_BYTES);
    for (size_t n = size_max(first, 1); n < end; n++)
        x[2 * (n - first)] = plan->weights[n - 1] * job->v.in[n - 1];
}

static size_t piece_cells(const long_fft *fft)
{
    return size_max(READ_COLUMNS * fft->rows, READ_CELLS);
}

static void read_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const vector_job *job = context;
    const sine_plan *plan = job->plan;
    const size_t rows = plan->fft->rows;
    const size_t first = 1 + piece * piece_cells(plan->fft);
    const size_t end = size_min(first + piece_cells(plan->fft), plan->size + 1);
    const double factor = plan->factor;
    for (size_t start = first; start < first + rows; start++) {
        const double *x = long_fft_row(plan->fft, job->data, start % rows) + 2 * (start / rows);
        for (size_t k = start; k < end; k += rows, x += 2)
            job->v.out[k - 1] += factor * plan->weights[k - 1] * x[1];
    }
}

static void add_vector(const void *state, vector_set v, double *data, thread_scratch scratch)
{
    const sine_plan *plan = state;
    const long_fft *fft = plan->fft;
    const vector_job job = {plan, v, data};
    parallel_for_metered(fft->rows, scratch.threads, fill_row, &job, 0.25);
    long_fft_down(fft, data, fft->rows, scratch);
    stage_advance(0.25);
    long_fft_along(fft, data, data, scratch);
    stage_advance(0.25);
    parallel_for_metered(size_blocks(plan->size, piece_cells(fft)), scratch.threads, read_piece,
                         &job, 0.25);
}

static hankel_status sine_apply(const void *state, vector_set v, int threads)
{
    const sine_plan *plan = state;
    return convoys_run(convoy_of(plan->fft, v.count), add_vector, plan, v,
                       parallel_worth(threads, (double)v.count * vector_cost(plan->fft)));
}

static void sine_explain(const void *state, explanation *text)
{
    const sine_plan *plan = state;
    explain_algorithm(text, "sine");
    /* To the user this is multilevel, so it has the keys of the corners too. The whole matrix
     * stands for the largest corner. */
    explain_count(text, "levels", 0);
    explain_count(text, "corners", 0);
    explain_count(text, "panels", 0);
    explain_count(text, "leaves", 0);
    explain_count(text, "leaf_entries", 0);
    explain_number(text, "corner_least_z", 2.0 * M_PI / (double)plan->fft->length);
    explain_count(text, "corner_terms", 1);
    explain_count(text, "corner_fft_length", plan->fft->length);
    explain_number(text, "corner_sigma", 1.0);
    explain_count(text, "corner_gather_width", 0);
    explain_count(text, "corner_spread_width", 0);
}

const method method_sine = {.id = HANKEL_MULTILEVEL,
                            .floor = SUM_ERROR_FLOOR,
                            .memory = sine_memory,
                            .create = sine_create,
                            .apply = sine_apply,
                            .explain = sine_explain,
                            .destroy = sine_destroy};
