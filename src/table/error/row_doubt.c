/* Fills the bins, from the intervals of a table or from the samples of the log rule. */
#include "table/error/row_doubt.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* The ratio of r within a bin, and of k between probes. */
#define BIN_RATIO 1.25
#define PROBE_RATIO 1.4

/* Independent errors stay within this many times the root of their squares. */
#define SCATTER_MARGIN 4.0

/* An error that vanishes at the rows is felt in full up to this k times their distance, and less as
 * the square beyond. The trapezoid rule is safe up to the second. */
#define FULL_PHASE (2.0 * M_PI)
#define ALIASED_PHASE (1.2 * M_PI)

/* A second difference over 4 multiplies a wave by sin^2(pi/2 times its share of the Nyquist
 * frequency). So many keep what lies above 0.87 of it, and the fewer what lies above 0.75. */
enum { EDGE_PASSES = 16, MIDDLE_PASSES = 4 };

/* What g holds at the filter's edge is felt by the z near the Nyquist frequency. Another z feels
 * what g holds further out: less by the fall from the middle to the edge, to this power at z = 0,
 * and to the second power for each e-fold of z above. */
#define FALLS_TO_ZERO 1.5
#define FALLS_AN_E_FOLD 2.0

/* Of the sum of |g W|: the log rule's usual rounding, well below the bound of its check. */
#define FILTER_ROUNDING 2e-14

static bool make_room(row_doubt *doubt, size_t more)
{
    if (doubt->count + more <= doubt->room)
        return true;
    const size_t room = 2 * (doubt->count + more);
    doubt_bin *bins = memory_array(room, sizeof *bins);
    if (!bins)
        return false;
    for (size_t i = 0; i < doubt->count; i++)
        bins[i] = doubt->bins[i];
    memory_free(doubt->bins);
    doubt->bins = bins;
    doubt->room = room;
    return true;
}

static void keep(row_doubt *doubt, doubt_bin bin)
{
    if (bin.log_mass > -INFINITY)
        doubt->bins[doubt->count++] = bin;
}

static double log_scattered(double log_sum, double log_squares)
{
    return fmin(log_sum, log(SCATTER_MARGIN) + 0.5 * log_squares);
}

static double middle_of(const double *x, size_t interval)
{
    return 0.5 * (x[interval] + x[interval + 1]);
}

size_t row_doubt_bin_end(const spline_table *table, size_t first)
{
    const double *x = table->knots.values;
    const double limit = BIN_RATIO * middle_of(x, first);
    size_t end = size_max(first + 1, spline_interval(table, limit));
    while (end + 1 < table->knots.count && middle_of(x, end) <= limit)
        end++;
    return end;
}

void bin_sums_add(bin_sums *sums, const integral *whole, size_t first, size_t count,
                  const double *steady, const double *scattered, double copies, int exponent)
{
    const double *x = whole->table.knots.values + first;
    const power_law law = power_law_of(dd_of(whole->kernel.power));
    scaled sum = {0.0, 0}, scatter = {0.0, 0}, squares = {0.0, 0};
    double widest = sums->widest;
    for (size_t i = 0; i < count; i++) {
        const double gap = x[i + 1] - x[i];
        const scaled weight =
            scaled_mul(scaled_of(gap), power_law_at(&law, dd_of(middle_of(x, i))));
        const scaled own = scaled_mul(weight, scaled_of(scattered ? scattered[i] : 0.0));
        scaled_accumulate(&sum, weight, steady[i], 0);
        scaled_accumulate(&scatter, own, 1.0, 0);
        scaled_accumulate(&squares, scaled_mul(own, own), 1.0, 0);
        widest = gap > widest ? gap : widest;
    }
    sums->widest = widest;
    scaled_accumulate(&sums->steady, scaled_of(copies), sum.mantissa, sum.exponent + exponent);
    scaled_accumulate(&sums->scatter, scaled_of(copies), scatter.mantissa,
                      scatter.exponent + exponent);
    scaled_accumulate(&sums->squares, scaled_of(copies), squares.mantissa,
                      squares.exponent + 2 * exponent);
}

bool row_doubt_keep(row_doubt *doubt, const integral *whole, felt how, size_t first, size_t end,
                    const bin_sums *sums)
{
    if (!make_room(doubt, 1))
        return false;
    const double *x = whole->table.knots.values;
    const double log_mass =
        log_of_sum(scaled_log(sums->steady),
                   log_scattered(scaled_log(sums->scatter), scaled_log(sums->squares)));
    const double gap =
        how == FELT_PAST_NYQUIST ? sums->widest : (x[end] - x[first]) / (double)(end - first);
    keep(doubt, (doubt_bin){log(middle_of(x, first)), log(middle_of(x, end - 1)), log_mass,
                            log(gap), how});
    return true;
}

bool row_doubt_add(row_doubt *doubt, const integral *whole, felt how, const double *steady,
                   const double *scattered, int exponent)
{
    bool kept = true;
    for (size_t first = 0, end = 0; kept && first + 1 < whole->table.rows; first = end) {
        end = row_doubt_bin_end(&whole->table, first);
        bin_sums sums = {0};
        bin_sums_add(&sums, whole, first, end - first, steady + first,
                     scattered ? scattered + first : NULL, 1.0, exponent);
        kept = !call_cancelled() && row_doubt_keep(doubt, whole, how, first, end, &sums);
    }
    return kept;
}

/* Second differences over 4, in place. Each pass leaves one sample fewer at either end. */
static void keep_fast_waves(log_samples *g, size_t passes)
{
    for (size_t pass = 0; pass < passes; pass++) {
        double *values = g->values;
        const size_t count = call_cancelled() ? 0 : (size_t)(g->end - g->first) - 2;
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            values[i] = 0.5 * values[i + 1] - 0.25 * (values[i] + values[i + 2]);
        g->first++;
        g->end--;
    }
}

/* `each` samples go to a bin. */
static void bin_samples(row_doubt *doubt, const log_rule *rule, const log_samples *g, felt how,
                        double factor, size_t each)
{
    const double step = rule->weights.step;
    for (ptrdiff_t first = g->first; first < g->end; first += (ptrdiff_t)each) {
        const size_t count = size_min(each, (size_t)(g->end - first));
        const double *values = log_samples_at(g, first);
        const double largest = rule->simd->largest(values, count);
        double sum = 0.0, squares = 0.0;
        for (size_t i = 0; largest > 0.0 && i < count; i++) {
            const double share = fabs(values[i]) / largest;
            sum += share;
            squares += share * share;
        }
        const double log_r = rule->lattice.start.hi + step * (double)first;
        const double log_sum =
            how == FELT_BY_FILTER ? log(sum) : log_scattered(log(sum), log(squares));
        keep(doubt, (doubt_bin){log_r, log_r + step * (double)(count - 1),
                                log_sum + log(largest) + log(factor * step) + M_LN2 * g->exponent,
                                0.0, how});
    }
}

/* Of the table's own samples. */
static double sum_of_moduli(const log_samples *g)
{
    double sum = 0.0;
    for (size_t n = 0; n < g->count; n++)
        sum += fabs(*log_samples_at(g, (ptrdiff_t)n));
    return sum;
}

hankel_status row_doubt_add_log_rule(row_doubt *doubt, const rule_plans *plans,
                                     const double *values, const choice *chosen)
{
    const rule_plan *plan = NULL;
    const hankel_status status = rule_plans_find(plans, &rule_log, 0.0, &plan);
    if (status != HANKEL_OK)
        return status;
    const log_rule *rule = (const log_rule *)plan->core;
    log_samples g;
    if (!log_rule_samples(rule, values, chosen, 2 * EDGE_PASSES, &g))
        return HANKEL_NO_MEMORY;
    const size_t count = (size_t)(g.end - g.first);
    const size_t each = (size_t)(log(BIN_RATIO) / rule->weights.step) + 1;
    const bool has_room = make_room(doubt, 2 * size_blocks(count, each));
    if (has_room) {
        doubt->weights = &rule->weights;
        bin_samples(doubt, rule, &g, FELT_BY_FILTER, FILTER_ROUNDING, each);
        keep_fast_waves(&g, MIDDLE_PASSES);
        const double middle = sum_of_moduli(&g);
        keep_fast_waves(&g, EDGE_PASSES - MIDDLE_PASSES);
        doubt->log_fall =
            middle > 0.0 ? log(fmax(sum_of_moduli(&g) / middle, FILTER_ROUNDING)) : 0.0;
        bin_samples(doubt, rule, &g, FELT_NEAR_NYQUIST, 1.0, each);
    }
    memory_free(g.values);
    return has_room ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static double log_near_nyquist(const row_doubt *doubt, double log_z)
{
    const filter *w = doubt->weights;
    const double beyond = log_z - log(hypot(w->nyquist, w->kernel.bessel_order));
    const double falls = beyond < 0.0 ? -FALLS_TO_ZERO * expm1(beyond) : FALLS_AN_E_FOLD * beyond;
    const double skirt = 0.5 * FILTER_EDGE * w->nyquist * beyond;
    return fmax(fmin(doubt->log_fall, 0.0) * falls, -skirt * skirt);
}

static double log_felt(const row_doubt *doubt, const radial_kernel *kernel, const doubt_bin *bin,
                       double log_k)
{
    const double log_z = log_k + bin->log_from;
    if (doubt->weights && bin->how == FELT_NEAR_NYQUIST)
        return fmax(log_near_nyquist(doubt, log_z), log_near_nyquist(doubt, log_k + bin->log_to));
    if (doubt->weights)
        return filter_log_skirt(doubt->weights, log_z - kernel->log_turn.hi);
    if (bin->how == FELT_PAST_NYQUIST)
        return log_k + bin->log_gap > log(ALIASED_PHASE) ? 0.0 : -INFINITY;
    return fmin(0.0, 2.0 * (log(FULL_PHASE) - log_k - bin->log_gap));
}

double row_doubt_log(const row_doubt *doubt, const radial_kernel *kernel, double log_k,
                     double *log_where)
{
    double top = -INFINITY;
    double sum = 0.0; /* over exp(top) */
    for (size_t i = 0; i < doubt->count; i++) {
        const doubt_bin *bin = &doubt->bins[i];
        /* The envelope rises up to the turn, and then falls. */
        const double log_z =
            fmax(log_k + bin->log_from, fmin(kernel->log_turn.hi, log_k + bin->log_to));
        const double log_envelope = doubt->weights ? filter_log_envelope(doubt->weights, log_z)
                                                   : kernel_log_envelope(kernel, log_z);
        const double term = bin->log_mass + log_envelope + log_felt(doubt, kernel, bin, log_k);
        if (term > top) {
            sum = sum * exp(top - term) + 1.0;
            top = term;
            if (log_where)
                *log_where = 0.5 * (bin->log_from + bin->log_to);
        } else if (term > -INFINITY) {
            sum += exp(term - top);
        }
    }
    return top + log(sum);
}

size_t doubt_next_probe(const sorted_list *k, size_t probe)
{
    const points all = points_listed(k->values, NULL, k->count);
    const size_t near = points_below(&all, nextafter(PROBE_RATIO * k->values[probe], INFINITY));
    return size_max(near - 1, probe + 1);
}
