/* The steps of log_rule.c and samples.c in reverse order: the frequencies are spread under the
 * window onto the sums, which the filter and its series take to a weight on each sample of g. */
#include "bessel/points.h"
#include "numeric/call.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "numeric/ramp.h"
#include "table/rule/log/convolve.h"
#include "table/rule/log/log_rule.h"

/* A tail may grow to 2^this, which leaves room for its product with a moderate weight. */
#define MOST_TAIL_BITS 700.0

enum { CHUNK = 512 };

/* All is times 2^-exponent. */
typedef struct {
    ptrdiff_t first, end; /* the lattice's points that log_rule_samples holds */
    double *values;       /* the weight on g at point `first` and on */
    int exponent;
    double below[FILTER_TERMS]; /* on log_samples_below, at the rate of each term of the series */
    double total;               /* on log_samples_total */
} sample_weights;

static double series_rate(const filter *w, size_t term)
{
    return (w->kernel.order + 2.0 * (double)term) * w->step;
}

/* Sets the `count` weights of the sums. The kernel spreads PASS_TERMS vectors at once, so `sums`
 * has room for as many. */
static void spread_rows(const log_rule *rule, const double *rows, size_t count, double *sums)
{
    const points places = points_listed(rule->places, NULL, rule->k->count - rule->zeros);
    const cell_map as_they_are = {0.0, {1.0, 0.0}};
    term_run terms = {{{0.0}}};
    memory_zero(sums, PASS_TERMS * count, 1);
    for (size_t first = 0; first < places.count && !call_cancelled(); first += RUN_LENGTH) {
        point_run x;
        points_read_run(&places, first, &x);
        for (size_t i = 0; i < x.count; i++)
            terms.term[0][i] = rows[first + i];
        rule->simd->spread(&rule->reader, as_they_are, &x, &terms, 0.0, sums);
    }
    for (size_t i = 0; i < count; i++)
        sums[i] = sums[PASS_TERMS * i];
}

/* Each term of the filter's series weighs the sums above a point geometrically. */
static void add_series(const log_rule *rule, const double *sums, sample_weights *g)
{
    const filter *w = &rule->weights;
    double real[FILTER_TERMS], imaginary[FILTER_TERMS], kept[FILTER_TERMS];
    double *totals = g->below;
    const window_shape under = log_rule_window(rule);
    filter_series(w, &under, real);
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        real[m] *= exp((w->kernel.order + 2.0 * (double)m) * w->low);
        imaginary[m] = real[m] * exp(-0.5 * series_rate(w, m));
        kept[m] = exp(-series_rate(w, m));
    }
    /* The first total may run over the whole table, so it is compensated. */
    const double lost = -expm1(-series_rate(w, 0));
    double excess = 0.0;
    const ptrdiff_t end = rule->first + (ptrdiff_t)(rule->blocks * rule->sums.block);
    for (ptrdiff_t b = end; b-- > g->first && !call_cancelled_at((size_t)(end - b));) {
        const double real_part = b >= rule->first ? sums[2 * (b - rule->first)] : 0.0;
        const double imaginary_part = b >= rule->first ? sums[2 * (b - rule->first) + 1] : 0.0;
        double weight = 0.0;
        for (size_t m = FILTER_TERMS; m-- > 1;) {
            weight += kept[m] * totals[m];
            totals[m] = kept[m] * totals[m] + (real[m] * real_part + imaginary[m] * imaginary_part);
        }
        g->values[b - g->first] += weight + kept[0] * totals[0];
        const double own = real[0] * real_part + imaginary[0] * imaginary_part;
        const double change = (own - excess) - lost * totals[0];
        const double total = totals[0] + change;
        excess = (total - totals[0]) - change;
        totals[0] = total;
    }
}

static bool add_above_zero(const log_rule *rule, const double *rows, sample_weights *g)
{
    const size_t count = 2 * rule->blocks * rule->sums.block;
    double *sums = memory_doubles(PASS_TERMS * count);
    if (!sums)
        return false;
    spread_rows(rule, rows, count, sums);
    const bool made = correlator_convolve(&rule->sums, sums, rule->blocks, rule->threads,
                                          g->values + (rule->first - g->first));
    add_series(rule, sums, g);
    memory_free(sums);
    return made;
}

static void add_at_zero(const log_rule *rule, const double *rows, sample_weights *g)
{
    dd sum = dd_of(0.0);
    for (size_t i = 0; rule->weights.kernel.order == 0.0 && i < rule->zeros; i++)
        sum = dd_add_double(sum, rows[i]);
    g->total = rule->weights.step * sum.hi;
    for (ptrdiff_t n = 0; g->total != 0.0 && n < g->end - g->first; n++)
        g->values[n] += g->total;
}

/* The weight on the amplitude of a tail along which g grows by exp(rate) a step upwards. */
static scaled tail_weight(const log_rule *rule, const sample_weights *g, table_end end, double rate)
{
    const ptrdiff_t edge = end == LOW_END ? 0 : (ptrdiff_t)rule->lattice.count - 1;
    const ptrdiff_t from = end == LOW_END ? g->first : edge + 1;
    const ptrdiff_t to = end == LOW_END ? 0 : g->end;
    const double outermost = (double)((end == LOW_END ? from : to - 1) - edge);
    const double shift = floor(fmax(0.0, rate * outermost / M_LN2 - MOST_TAIL_BITS));
    const dd log_unit = dd_mul_double(DD_LN2, -shift);
    double ramp[CHUNK];
    dd sum = dd_of(0.0);
    for (ptrdiff_t n = from; n < to; n += CHUNK) {
        const size_t count = size_min(CHUNK, (size_t)(to - n));
        ramp_fill(dd_add(dd_product(rate, (double)(n - edge)), log_unit), dd_of(rate), count, ramp);
        for (size_t i = 0; i < count; i++)
            sum = dd_add_double(sum, ramp[i] * g->values[(size_t)(n - g->first) + i]);
    }
    double beyond = g->total != 0.0 ? g->total / expm1(fabs(rate)) : 0.0;
    for (size_t m = 0; end == LOW_END && m < FILTER_TERMS; m++)
        beyond += g->below[m] / expm1(fabs(rate + series_rate(&rule->weights, m)));
    ramp_fill(dd_add(dd_product(rate, outermost), log_unit), dd_of(0.0), 1, ramp);
    return scaled_mul(scaled_normalize(sum.hi + ramp[0] * beyond, (int)shift + g->exponent),
                      rule->lattice.powers[edge]);
}

static void weigh_knots(const log_rule *rule, const sample_weights *g, const tail tails[BOTH_ENDS],
                        double *out)
{
    const log_lattice *lattice = &rule->lattice;
    const radial_kernel *kernel = &rule->weights.kernel;
    double *own = g->values - g->first;
    const int top = lattice_transpose(lattice, own, out);
    const scaled unit = scaled_of_wide(wide_ldexp(kernel->unit, g->exponent + top));
    for (size_t i = 0; i < lattice->first_knot + lattice->knots; i++)
        out[i] = scaled_times(unit, out[i]) + 0.0; /* no -0 */
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &tails[end];
        for (size_t term = 0; term < t->terms; term++) {
            const double rate = (t->exponent[term] + kernel->power + 1.0) * lattice->step.hi;
            const scaled weight =
                scaled_mul(tail_weight(rule, g, end, rate), scaled_of_wide(kernel->unit));
            for (size_t i = 0; i < t->terms; i++)
                out[t->knot[i]] += scaled_times(weight, t->mix[term][i]);
        }
    }
}

hankel_status log_rule_transpose(const log_rule *rule, const scaled *rows,
                                 const tail tails[BOTH_ENDS], double *out)
{
    const size_t used = rule->blocks ? (rule->blocks + rule->sums.segments) * rule->sums.block : 0;
    const ptrdiff_t count = (ptrdiff_t)rule->lattice.count;
    const ptrdiff_t end = rule->first + (ptrdiff_t)used;
    sample_weights g = {.first = rule->first < 0 ? rule->first : 0,
                        .end = end > count ? end : count};
    g.values = memory_zeroed((size_t)(g.end - g.first), sizeof *g.values);
    double *plain = memory_doubles(rule->k->count);
    bool made = g.values && plain;
    if (made) {
        g.exponent = scaled_align(rows, rule->k->count, plain);
        add_at_zero(rule, plain, &g);
        const bool dropped = parallel_drop_if_cancelled(true);
        made = rule->blocks == 0 || add_above_zero(rule, plain + rule->zeros, &g);
        parallel_drop_if_cancelled(dropped);
    }
    if (made && !call_cancelled())
        weigh_knots(rule, &g, tails, out);
    memory_free(g.values);
    memory_free(plain);
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}
