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
    const log_rule *rule;
    double below[FILTER_TERMS]; /* on log_samples_below, at the rate of each term of the series */
    double total;               /* on log_samples_total */
} sample_weights;

/* Adds to the weights of the sums. They lie PASS_TERMS apart, since the kernel spreads so many
 * vectors at once. */
static void spread_rows(const log_rule *rule, const double *rows, double *sums)
{
    const points places = points_listed(rule->places, NULL, rule->k->count - rule->zeros);
    const cell_map as_they_are = {0.0, {1.0, 0.0}};
    term_run terms = {{{0.0}}};
    for (size_t first = 0; first < places.count && !call_cancelled(); first += RUN_LENGTH) {
        point_run x;
        points_read_run(&places, first, &x);
        for (size_t i = 0; i < x.count; i++)
            terms.term[0][i] = rows[first + i];
        rule->simd->spread(&rule->reader, as_they_are, &x, &terms, 0.0, sums);
    }
}

/* Adds what one filter's sums, which are `stride` apart, give to the weights. A filter's transpose
 * is the same filter on the reversed sequence. */
static bool add_filter(const log_rule *rule, size_t which, const double *sums, size_t stride,
                       sample_weights *g)
{
    const correlator one = correlator_view(&rule->sums, which);
    const size_t reach = one.segments * one.block, filtered = rule->blocks * one.block + reach;
    const size_t count = filtered + (size_t)(rule->first - g->on.first);
    double *weights = memory_doubles(2 * count + reach), *reversed = weights + count;
    if (!weights)
        return false;
    memory_zero(weights + filtered, 2 * count + reach - filtered, 1);
    for (size_t b = 0; b < rule->blocks * one.block; b++)
        reversed[filtered - 1 - b] = sums[b * stride];
    stage part;
    stage_open(&part, 1.0 / (double)rule->sums.filters);
    const bool made = correlator_run(&one, reversed, filtered / one.block, rule->threads, weights);
    stage_close(&part);
    if (made && !call_cancelled()) {
        const geometric_filter *series = &rule->series[which];
        double totals[FILTER_TERMS] = {0.0};
        rule->simd->look_back(series, reversed, count, totals, weights);
        for (size_t n = 0; n < count; n++)
            g->on.values[n] += weights[count - 1 - n];
        for (size_t m = 0; m < FILTER_TERMS && series->from_totals[m][1] != 0.0; m++)
            g->below[m] += series->from_totals[m][0] * totals[m] * exp(log_rule_rate(rule, m));
    }
    memory_free(weights);
    return made;
}

static bool add_above_zero(const log_rule *rule, const double *rows, sample_weights *g)
{
    const size_t filters = rule->sums.filters, count = filters * rule->blocks * rule->sums.block;
    const size_t stride = filters > 1 ? PASS_TERMS : 1;
    double *sums = memory_doubles(stride * count);
    bool made = sums != NULL;
    if (made)
        memory_zero(sums, stride * count, 1);
    if (made && filters > 1)
        spread_rows(rule, rows, sums);
    for (size_t i = 0; made && filters == 1 && i < rule->k->count - rule->zeros; i++)
        sums[(ptrdiff_t)rule->places[i]] += rows[i];
    for (size_t which = 0; made && which < filters; which++)
        made = add_filter(rule, which, sums + stride * which, stride * filters, g);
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
        beyond += g->below[m] * geometric_beyond(term, exponent, &g->on, log_rule_rate(g->rule, m));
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
    sample_weights g = {.on = log_rule_points(rule, ends), .rule = rule};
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
