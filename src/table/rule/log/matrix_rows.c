/* The rows of the log rule's matrix. A row is the filter at the lattice's points, which all lie at
 * the same fraction of a step from the taps. So reading the taps under the window is one short
 * convolution, and below the taps the filter's series is read from two tables. */
#include "bessel/points.h"
#include "numeric/memory.h"
#include "numeric/ramp.h"
#include "table/rule/log/log_rule.h"
#include "table/rule/rows.h"

/* Cells are half a step apart. So many lie below the filter's `low`, which is more than a window
 * reaches. A window covers at most as many cells from any whole place. */
enum { MARGIN = 2 * (MOST_WIDTH / 2 + 1) };

/* Rows that a thread takes at a time. */
enum { GROUP = 16 };

typedef struct {
    row_walk common;
    const log_rule *rule;
    log_lattice lattice; /* the rule's, with its stencils stored */
    window reader;       /* the rule has none if its frequencies are whole steps apart */
    size_t pairs;        /* of cells that are not 0 */
    double *cells[2];    /* the even and the odd ones */
    double terms[FILTER_TERMS];
    /* z^nu and z^2 at consecutive points, over those at the last */
    double rises[FILTER_CHUNK], squares[FILTER_CHUNK];
    double *scratch; /* `doubles` for each thread */
    size_t doubles;
} job;

/* Sets the cells: the taps, and below them the series. False when out of memory or cancelled. */
static bool sample_filter(const job *w)
{
    const filter *f = &w->rule->weights;
    const window_shape *shape = &w->rule->window;
    double *all = memory_doubles(MARGIN + f->length);
    const filter_sampling how = {f, f->low - 0.5 * f->step, shape, .threads = w->common.threads};
    const bool made = all && filter_sample(&how, all + MARGIN - 1);
    if (made) {
        double terms[FILTER_TERMS];
        filter_series(f, shape, terms);
        const dd t = dd_add_double(dd_product(-0.5 * MARGIN, f->step), f->low);
        filter_sum_series(f, terms, dd_mul_double(t, f->kernel.order), t, 0.5 * f->step, MARGIN - 1,
                          all);
        for (size_t i = 0; i + 1 < 2 * w->pairs; i++)
            w->cells[i % 2][i / 2] = all[i];
    }
    memory_free(all);
    return made;
}

/* Sets the filter at up to FILTER_CHUNK points, of which the last lies at t. */
static void read_series(const job *w, double t, size_t count, double *row)
{
    double terms[FILTER_TERMS];
    for (size_t m = 0; m < FILTER_TERMS; m++)
        terms[m] = w->terms[m] * exp((w->rule->weights.kernel.order + 2.0 * (double)m) * t);
    const double *rises = w->rises + (FILTER_CHUNK - count);
    const double *squares = w->squares + (FILTER_CHUNK - count);
#pragma omp simd
    for (size_t n = 0; n < count; n++) {
        double series = terms[FILTER_TERMS - 1];
#pragma GCC unroll 8
        for (size_t m = 2; m <= FILTER_TERMS; m++)
            series = series * squares[n] + terms[FILTER_TERMS - m];
        row[n] = rises[n] * series;
    }
}

/* Adds the filter at `count` points, of which the first lies at that place among the cells. It may
 * write up to RUN_STEP more. */
static void read_taps(const job *w, double place, size_t count, double *row)
{
    /* The window's value at each cell is what it reads from a lone 1. */
    static const double lone[2 * MARGIN + 1] = {[MARGIN] = 1.0};
    const size_t first = (size_t)place - (MARGIN / 2 - 1);
    double places[MARGIN];
    for (size_t j = 0; j < MARGIN; j++)
        places[j % 2 * (MARGIN / 2) + j / 2] = MARGIN + (place - (double)(first + j));
    const points listed = points_listed(places, NULL, MARGIN);
    point_run x;
    points_read_run(&listed, 0, &x);
    _Alignas(64) double window[RUN_LENGTH];
    const kernels *simd = w->lattice.simd;
    simd->interpolate(&w->reader, lone, &x, window);
    for (size_t j = 0; j < 2; j++)
        simd->convolve(window + j * (MARGIN / 2), MARGIN / 2,
                       w->cells[(first + j) % 2] + (first + j) / 2,
                       size_blocks(count, RUN_STEP) * RUN_STEP, row);
}

/* Adds the filter at all the lattice's points to a row of zeros. */
static void read_filter(const job *w, double k, double *row)
{
    const filter *f = &w->rule->weights;
    if (k == 0.0) {
        for (size_t n = 0; f->kernel.order == 0.0 && n < w->lattice.count; n++)
            row[n] = f->step;
        return;
    }
    const double origin = log_rule_origin(w->rule, k);
    const double steps = (origin - f->low) / f->step; /* from `low` up to point 0 */
    const double count = (double)w->lattice.count;
    const double first = fmin(fmax(ceil(-steps), 0.0), count);
    const double end = fmin(fmax(ceil((double)w->pairs - steps), 0.0), count);
    for (size_t top = (size_t)first, length = 0; top > 0; top -= length) {
        length = size_min(top, FILTER_CHUNK);
        read_series(w, origin + (double)(top - 1) * f->step, length, row + (top - length));
    }
    if (first < end)
        read_taps(w, MARGIN + 2.0 * (steps + first), (size_t)(end - first), row + (size_t)first);
}

static void fill_rows(row_walk *walk, size_t first, size_t end, size_t thread)
{
    const job *w = (const job *)walk;
    const integral *whole = walk->plan->whole;
    const size_t knots = whole->table.rows, count = w->lattice.count;
    const ptrdiff_t *border = w->rule->edges.border;
    double *row = w->scratch + thread * w->doubles, *on_lattice = row + knots;
    for (size_t i = first; i < end; i++) {
        memory_zero(on_lattice, count + RUN_STEP, 1);
        read_filter(w, whole->k.values[i], on_lattice);
        memory_zero(on_lattice, (size_t)border[LOW_END], 1);
        memory_zero(on_lattice + border[HIGH_END], count - (size_t)border[HIGH_END], 1);
        const int top = lattice_transpose(&w->lattice, on_lattice, row);
        const scaled factor = scaled_mul(scaled_of_wide(wide_ldexp(whole->kernel.unit, top)),
                                         scaled_of(walk->wanted->height));
        if (factor.exponent == 0)
            w->lattice.simd->scale(row, NULL, factor.mantissa, knots, row);
        for (size_t n = 0; factor.exponent != 0 && n < knots; n++)
            row[n] = scaled_times(factor, row[n]) + 0.0; /* no -0 */
        rows_give(walk, i, row, thread);
    }
}

/* Measured with AVX-512: for any row, and for each of the lattice's points. */
#define ROW_NANOSECONDS 300.0
#define POINT_NANOSECONDS 3.0

double log_rule_row_nanoseconds(const log_lattice *lattice)
{
    return ROW_NANOSECONDS + POINT_NANOSECONDS * (double)lattice->count;
}

hankel_status log_rule_rows(const rule_plan *plan, const rule_rows *wanted)
{
    const log_rule *rule = (const log_rule *)plan;
    const filter *f = &rule->weights;
    job w = {{plan, wanted, .fill = fill_rows, .group = GROUP},
             rule,
             rule->lattice,
             .pairs = MARGIN / 2 + f->taps,
             .doubles = plan->whole->table.rows + rule->lattice.count + RUN_STEP};
    w.common.threads = rows_threads(plan->whole, log_rule_row_nanoseconds(&w.lattice));
    const log_ends ends = log_rule_ends(rule, wanted->chosen, NULL);
    rows_list_columns(&w.common, ends.filtered.tails);
    rows_list_columns(&w.common, ends.exact.tails);
    rows_list_columns(&w.common, ends.edges.tails);

    const size_t plane = w.pairs + MARGIN + RUN_STEP; /* with zeros for what is read beyond */
    w.cells[0] = memory_zeroed(2 * plane, sizeof(double));
    w.scratch = memory_array((size_t)w.common.threads, w.doubles * sizeof(double));
    w.lattice.stored = NULL;
    bool made = w.cells[0] && w.scratch && lattice_store(&w.lattice);
    if (made) {
        w.cells[1] = w.cells[0] + plane;
        const dd lowest = dd_product(1.0 - FILTER_CHUNK, f->step);
        ramp_fill(dd_mul_double(lowest, f->kernel.order), dd_product(f->step, f->kernel.order),
                  FILTER_CHUNK, w.rises);
        ramp_fill(dd_scale(lowest, 2.0), dd_of(2.0 * f->step), FILTER_CHUNK, w.squares);
        filter_series(f, NULL, w.terms);
        window_fit(&w.reader, rule->window);
        made = sample_filter(&w);
    }
    const hankel_status status = made ? rows_run(&w.common) : HANKEL_NO_MEMORY;
    memory_free(w.cells[0]);
    memory_free(w.scratch);
    memory_free(w.lattice.stored);
    return status;
}
