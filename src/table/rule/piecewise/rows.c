/* The rows of a piecewise rule's matrix, a few at a time. It walks over the division's tracts, and
 * gives each the treatment and the nodes that those few frequencies need. The kernel is evaluated
 * at every node (spans.h), since a fast sum saves nothing where each entry is wanted. */
#include "table/rule/rows.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/quadrature.h"
#include "table/rule/piecewise/spans.h"

#include <string.h>

/* Rows that go together have about this many entries at most, for 1.5 MB of weights. */
enum { GROUP_ENTRIES = 1 << 16 };

/* Their frequencies are within this ratio, or all so low that the kernel hardly turns. A tract then
 * takes Gauss's rule for at most twice the phase at which its series would hold. */
#define GROUP_RATIO 2.0

typedef struct {
    row_walk common;
    span_kernel kernel;
    span_room *rooms; /* for each thread, */
    double *scratch;  /* as are `doubles` of these */
    size_t doubles;
} job;

/* One thread's walk over the tracts. */
typedef struct {
    const span_kernel *kernel;
    span_room *room;
    span_rows rows;
    span_batch spans, ends;
} sweep;

static inline void push(sweep *s, span_batch *b, size_t interval, double start, double length,
                        double weight, size_t nodes)
{
    b->interval[b->count] = interval;
    b->start[b->count] = start;
    b->length[b->count] = length;
    b->weight[b->count] = weight;
    b->nodes = size_max(b->nodes, nodes);
    if (++b->count == RUN_STEP)
        (b == &s->ends ? spans_add_ends : spans_add)(s->kernel, b, s->room, &s->rows);
}

static void add_tracts(sweep *s)
{
    const division *d = s->kernel->d;
    const double least_k = s->rows.k[0].hi, most_k = s->rows.k[s->rows.count - 1].hi;
    gauss_choice how = {1, 1};
    for (tract p = division_start(d, 0.0); p.b < d->range.to && !call_cancelled_at(p.interval);) {
        division_step(d, &p);
        if (d->is_trapezoid) {
            push(s, &s->spans, p.interval, p.a, 0.0, 0.5 * (p.b - p.a), 1);
            push(s, &s->spans, p.interval, p.b, 0.0, 0.5 * (p.b - p.a), 1);
        } else if (p.a == 0.0) {
            const gauss_node node = gauss_at_origin(d->kernel.power + d->kernel.order);
            push(s, &s->spans, p.interval, p.b * node.place, 0.0, p.b * node.weight, 1);
        } else if (division_series_holds(d, &p, least_k)) {
            push(s, &s->ends, p.interval, p.a, 0.0, -p.a, 1);
            push(s, &s->ends, p.interval, p.b, 0.0, p.b, 1);
        } else {
            how = gauss_choose(&d->gauss, p.a, p.b, most_k, how.nodes);
            double start = p.a;
            for (size_t span = 1; span <= how.spans; span++) {
                const double end = gauss_span_end(how, p.a, p.b, span);
                push(s, &s->spans, p.interval, start, end - start, end - start, how.nodes);
                start = end;
            }
        }
    }
    spans_add(s->kernel, &s->spans, s->room, &s->rows);
    spans_add_ends(s->kernel, &s->ends, s->room, &s->rows);
}

/* The binary logarithm of a bound on a side's weights, for r between those limits. A span is no
 * longer than its r, but for the trapezoid rule's. */
static double side_bits(const division *d, kernel_side side, scaled factor, double from, double to)
{
    const double first = d->table.knots.values[0] > 0.0 ? d->range.from : d->origin;
    from = fmax(from, fmax(first, d->range.from));
    to = fmin(to, d->range.to);
    const double power = split_of(d, side)->of_r.exponent.hi + (d->is_trapezoid ? 0.0 : 1.0);
    if (from > to || factor.mantissa == 0.0)
        return SCALED_ALL_ZERO;
    return logb(factor.mantissa) + factor.exponent + power * log2(power > 0.0 ? to : from);
}

/* The z at which the near side ends. Any from the division's sum_floor to its near_reach holds the
 * bound. Where G has become small, a Bessel value keeps more of its digits than the expansion. */
static double border_of(const division *d)
{
    if (near_is_void(d->kernel.bessel_order))
        return d->near_reach;
    return fmin(d->near_reach, fmax(d->sum_floor, kernel_series_reach(&d->kernel)));
}

/* Appends the row of a sorted frequency, and returns the power of two that is taken out of it. */
static int start_row(const division *d, size_t index, double height, span_rows *rows)
{
    const size_t row = rows->count++;
    rows->k[row] = (dd){d->k.values[index], d->whole->k_lo ? d->whole->k_lo[index] : 0.0};
    const double border = rows->border[row] = border_of(d) / rows->k[row].hi;
    scaled factors[BOTH_SIDES] = {{0.0, 0}};
    for (kernel_side side = NEAR_SIDE; side < BOTH_SIDES; side++)
        factors[side] =
            scaled_mul(division_row_factor(d, split_of(d, side), index), scaled_of(height));
    /* A span that crosses the border starts at half of it or above. */
    const double top = fmax(side_bits(d, NEAR_SIDE, factors[NEAR_SIDE], 0.0, border),
                            side_bits(d, FAR_SIDE, factors[FAR_SIDE], 0.5 * border, INFINITY));
    const int exponent = spline_weights_exponent(&d->table, (int)top);
    for (kernel_side side = NEAR_SIDE; side < BOTH_SIDES; side++)
        rows->factors[side][row] =
            (scaled){factors[side].mantissa, factors[side].exponent - exponent};
    return exponent;
}

static size_t arrays_of(const division *d)
{
    return d->table.cubic ? SPLINE_ARRAYS : 1;
}

/* The entries of a row. */
static size_t length_of(const division *d, const rule_rows *wanted)
{
    return d->table.rows * (wanted->takes_parts ? SPLINE_ARRAYS : 1);
}

/* Makes as many rows from `first` on as can go together, and returns their number. */
static size_t fill_some(job *w, size_t first, size_t end, size_t thread)
{
    const division *d = w->kernel.d;
    const rule_rows *wanted = w->common.wanted;
    sweep s = {&w->kernel, .room = w->rooms + thread};
    int exponents[SPAN_MOST_ROWS];
    const double most_k = GROUP_RATIO * fmax(d->k.values[first], 1.0);
    for (size_t i = first; i < end && d->k.values[i] <= most_k; i++)
        exponents[i - first] = start_row(d, i, wanted->height, &s.rows);

    const size_t width = s.rows.count, length = length_of(d, wanted);
    double *row = w->scratch + thread * w->doubles;
    double *weights = s.rows.values = row + length;
    if (d->table.cubic) {
        s.rows.leads = weights + width * d->table.rows;
        s.rows.trails = s.rows.leads + width * d->table.rows;
    }
    memory_zero(weights, arrays_of(d) * width * d->table.rows, 1);
    add_tracts(&s);
    if (d->table.cubic && !wanted->takes_parts)
        spline_transpose(&d->table, width, s.rows.leads, s.rows.trails, row, weights);
    for (size_t v = 0; v < width && !call_cancelled(); v++) {
        for (size_t i = 0; i < length; i++)
            row[i] = weights[i * width + v] + 0.0; /* no -0 */
        for (size_t i = 0; exponents[v] != 0 && i < length; i++)
            row[i] = ldexp(row[i], exponents[v]) + 0.0;
        rows_give(&w->common, first + v, row, thread);
    }
    return width;
}

static void fill_rows(row_walk *walk, size_t first, size_t end, size_t thread)
{
    while (first < end && !call_cancelled())
        first += fill_some((job *)walk, first, end, thread);
}

/* Measured with AVX-512: for a node, and for the rest of the work on a tract. */
#define NODE_NANOSECONDS 1.5
#define TRACT_NANOSECONDS 8.0
#define USUAL_NODES 8.0

double quadrature_row_nanoseconds(const division *d)
{
    const double *x = d->table.knots.values;
    const double halvings = d->is_trapezoid ? 0.0 : -log2(x[0] > 0.0 ? x[0] : d->origin);
    const double nodes = d->is_trapezoid ? 2.0 : USUAL_NODES;
    return ((double)d->table.rows + halvings + RUN_STEP) *
           (TRACT_NANOSECONDS + NODE_NANOSECONDS * nodes);
}

hankel_status quadrature_rows(const rule_plan *plan, const rule_rows *wanted)
{
    const quadrature *q = (const quadrature *)plan;
    const division *d = &q->division;
    const size_t group = size_min(SPAN_MOST_ROWS, size_blocks(GROUP_ENTRIES, d->table.rows));
    job w = {{plan, wanted, &q->tails, .fill = fill_rows, .group = group},
             .doubles = length_of(d, wanted) + arrays_of(d) * group * d->table.rows};
    w.common.threads = rows_threads(plan->whole, quadrature_row_nanoseconds(d));
    const size_t threads = (size_t)w.common.threads;
    rows_list_columns(&w.common, wanted->chosen->tails);
    w.rooms = memory_array(threads, sizeof *w.rooms);
    w.scratch = memory_array(threads, w.doubles * sizeof(double));
    for (size_t t = 0; w.rooms && t < threads; t++)
        memset(&w.rooms[t].rules, 0, sizeof w.rooms[t].rules);
    const bool made = span_kernel_create(&w.kernel, d, &q->near) && w.rooms && w.scratch;
    const hankel_status status = made ? rows_run(&w.common) : HANKEL_NO_MEMORY;
    span_kernel_destroy(&w.kernel);
    memory_free(w.rooms);
    memory_free(w.scratch);
    return status;
}
