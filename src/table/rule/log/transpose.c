/* The steps of log_rule.c and samples.c in reverse order: the frequencies are spread under the
 * window onto the sums, which the filter and its series take to a weight on each sample of g. */
#include "bessel/points.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/log/log_rule.h"

/* The weights on one vector's samples, all over 2^on.exponent. */
typedef struct {
    log_samples on; /* its values are the weights on g */
    log_series series;
    double below[FILTER_TERMS]; /* on log_samples_below, at the rate of each term of the series */
    double total;               /* on log_samples_total */
} sample_weights;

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
    const log_series s = g->series;
    double *totals = g->below;
    /* The first total may run over the whole table, so it is compensated. */
    double excess = 0.0;
    const ptrdiff_t end = rule->first + (ptrdiff_t)(rule->blocks * rule->sums.block);
    for (ptrdiff_t b = end; b-- > g->on.first && !call_cancelled_at((size_t)(end - b));) {
        const double real_part = b >= rule->first ? sums[2 * (b - rule->first)] : 0.0;
        const double imaginary_part = b >= rule->first ? sums[2 * (b - rule->first) + 1] : 0.0;
        double weight = 0.0;
        for (size_t m = FILTER_TERMS; m-- > 1;) {
            weight += s.kept[m] * totals[m];
            totals[m] =
                s.kept[m] * totals[m] + (s.real[m] * real_part + s.imaginary[m] * imaginary_part);
        }
        g->on.values[b - g->on.first] += weight + s.kept[0] * totals[0];
        const double own = s.real[0] * real_part + s.imaginary[0] * imaginary_part;
        const double change = (own - excess) - s.lost * totals[0];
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
    const bool made = correlator_run(&rule->sums, true, sums, rule->blocks, rule->threads,
                                     g->on.values + (rule->first - g->on.first));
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
    for (ptrdiff_t n = 0; g->total != 0.0 && n < g->on.end - g->on.first; n++)
        g->on.values[n] += g->total;
}

/* The weight on a term's amplitude. */
static scaled term_weight(const sample_weights *g, const geometric *term)
{
    const int shift = (int)fmax(0.0, geometric_growth(term, &g->on) - GEOMETRIC_MOST_BITS);
    const int exponent = term->amplitude.exponent + shift;
    dd sum = dd_of(0.0);
    for (ptrdiff_t n = term->from; n < term->to; n += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, (size_t)(term->to - n));
        const double *weights = log_samples_at(&g->on, n);
        double ramp[FILTER_CHUNK];
        geometric_fill(term, exponent, n, count, ramp);
        for (size_t i = 0; i < count; i++)
            sum = dd_add_double(sum, ramp[i] * weights[i]);
    }
    double beyond =
        g->total != 0.0 ? g->total * geometric_beyond(term, exponent, &g->on, 0.0) : 0.0;
    for (size_t m = 0; term->side == LOW_END && m < FILTER_TERMS; m++)
        beyond += g->below[m] * geometric_beyond(term, exponent, &g->on, g->series.rate[m]);
    return scaled_mul(scaled_normalize(sum.hi + beyond, shift + g->on.exponent), term->amplitude);
}

static void weigh_knots(const log_rule *rule, const sample_weights *g, double *out)
{
    const log_lattice *lattice = &rule->lattice;
    const wide unit = rule->weights.kernel.unit;
    scaled on_terms[BOTH_ENDS * TAIL_MOST_TERMS];
    for (size_t j = 0; j < g->on.term_count; j++)
        on_terms[j] = scaled_mul(term_weight(g, &g->on.terms[j]), scaled_of_wide(unit));
    log_samples_cut(&g->on, &rule->edges);
    const int top = lattice_transpose(lattice, log_samples_at(&g->on, 0), out);
    const scaled factor = scaled_of_wide(wide_ldexp(unit, g->on.exponent + top));
    for (size_t i = 0; i < lattice->first_knot + lattice->knots; i++)
        out[i] = scaled_times(factor, out[i]) + 0.0; /* no -0 */
    for (size_t j = 0; j < g->on.term_count; j++) {
        const tail *t = g->on.terms[j].of;
        for (size_t i = 0; i < t->terms; i++)
            out[t->knot[i]] += scaled_times(on_terms[j], t->mix[g->on.terms[j].index][i]);
    }
}

hankel_status log_rule_transpose(const log_rule *rule, const scaled *rows, const log_ends *ends,
                                 double *out)
{
    sample_weights g = {.on = log_rule_points(rule, ends), .series = log_rule_series(rule)};
    g.on.values = memory_zeroed((size_t)(g.on.end - g.on.first), sizeof(double));
    double *plain = memory_doubles(rule->k->count);
    bool made = g.on.values && plain;
    if (made) {
        g.on.exponent = scaled_align(rows, rule->k->count, plain);
        add_at_zero(rule, plain, &g);
        const bool dropped = parallel_drop_if_cancelled(true);
        made = rule->blocks == 0 || add_above_zero(rule, plain + rule->zeros, &g);
        parallel_drop_if_cancelled(dropped);
    }
    if (made && !call_cancelled())
        weigh_knots(rule, &g, out);
    memory_free(g.on.values);
    memory_free(plain);
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}
