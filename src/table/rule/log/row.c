/* Samples the filter where the lattice's points fall at one frequency. */
#include "table/rule/log/log_rule.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* The logarithms of the gamma functions, which reach some hundreds in their ratio, are rounded to
 * doubles. */
#define LEAST_TOLERANCE 2e-13

/* log k and log r are rounded too, by up to this in all. At z that moves the phase by z times as
 * much, where the kernel is z^-(1/2 + alpha). */
#define LOG_ROUNDING 3e-14

/* In log r. Even without FFTs, a window that reads the filter's steep skirt errs as if it reached
 * so much further. */
#define LEAST_SPREAD 0.3

/* The points outside which all samples are 0. A filter may be far longer than its table. */
typedef struct {
    ptrdiff_t first, end;
} stretch;

static stretch stretch_of(const log_samples *g)
{
    stretch held = {g->first, g->end};
    while (held.first < held.end && *log_samples_at(g, held.first) == 0.0)
        held.first++;
    while (held.first < held.end && *log_samples_at(g, held.end - 1) == 0.0)
        held.end--;
    return held;
}

/* The arithmetic's error is at most this times the norm. */
static double tolerance_of(const log_rule *rule)
{
    const filter *w = &rule->weights;
    return LEAST_TOLERANCE + LOG_ROUNDING * pow(w->nyquist, 0.5 - fmin(w->kernel.excess, 0.0));
}

/* Sets W from its series at the points first .. end - 1, of which point 0 has t = origin. */
static void fill_series(const filter *w, double origin, ptrdiff_t first, ptrdiff_t end, double *row)
{
    double terms[FILTER_TERMS];
    filter_series(w, NULL, terms);
    for (ptrdiff_t n = first; n < end; n += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, (size_t)(end - n));
        const dd t = dd_add_double(dd_product(w->step, (double)n), origin);
        filter_sum_series(w, terms, dd_mul_double(t, w->kernel.order), t, w->step, count,
                          row + (n - first));
    }
}

/* Sets W at the points first .. end - 1, for a frequency above 0. */
static bool fill_row(const log_rule *rule, double k, ptrdiff_t first, ptrdiff_t end, double *row)
{
    const filter *w = &rule->weights;
    const double origin = log_rule_origin(rule, k);
    const ptrdiff_t first_tap = (ptrdiff_t)floor((w->low - origin) / w->step);
    const dd start = dd_add_double(dd_product(w->step, (double)first_tap), origin);
    const ptrdiff_t from = first > first_tap ? first : first_tap;
    const size_t reach = end > from ? size_min(2 * (size_t)(end - first_tap), w->length) : 0;
    const filter_sampling how = {
        w, start.hi, .threads = 1,
        .unwanted = {size_min(2 * (size_t)(from - first_tap), reach), w->length - reach}};
    double *taps = memory_doubles(w->length);
    const bool made = taps && filter_sample(&how, taps);
    for (ptrdiff_t n = from; made && n < end; n++)
        row[n - first] = 2 * (size_t)(n - first_tap) < w->length ? taps[2 * (n - first_tap)] : 0.0;
    memory_free(taps);
    fill_series(w, origin, first, first_tap < end ? first_tap : end, row);
    return made;
}

/* The low tail below the samples that are held, where the filter is its series. */
static double sum_below(const log_rule *rule, const log_samples *g, double k)
{
    const filter *w = &rule->weights;
    const double t = log_rule_origin(rule, k) + w->step * (double)g->first;
    double terms[FILTER_TERMS];
    filter_series(w, NULL, terms);
    double sum = 0.0;
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        const double exponent = w->kernel.order + 2.0 * (double)m;
        sum += terms[m] * exp(exponent * t) * log_samples_below(g, exponent * w->step);
    }
    return sum;
}

/* A sample counts in full from the turn to the filter's top, and for two blocks and a window on
 * either side, since the FFTs spread its rounding so far. Past the top it counts as the filter's
 * own rounding does. */
static double norm_at(const log_rule *rule, const log_samples *g, stretch held, double k)
{
    const filter *w = &rule->weights;
    const double blocks =
        rule->sums.is_direct ? LEAST_SPREAD : 2.0 * w->step * (double)rule->sums.block;
    const double spread = blocks + 0.5 * w->step * (double)rule->window.width;
    const double rise = filter_rise(w);
    const double origin = log_rule_origin(rule, k);
    double sum = 0.0;
    for (ptrdiff_t n = held.first; n < held.end && !call_cancelled_at((size_t)(n - held.first));
         n++) {
        const double t = origin + w->step * (double)n;
        const double log_weight =
            t < -spread ? rise * (t + spread) : filter_log_noise(w, t - spread);
        sum += fabs(*log_samples_at(g, n)) * (log_weight == 0.0 ? 1.0 : exp(log_weight));
    }
    return w->step * sum;
}

static double norm_at_zero(const log_rule *rule, const log_samples *g)
{
    double sum = 0.0;
    for (ptrdiff_t n = g->first; n < g->end; n++)
        sum += fabs(*log_samples_at(g, n));
    return rule->weights.step * sum;
}

/* Sets *result to the transform at k, and *log_norm to the logarithm of what its rounding is
 * relative to: the integral of |f| r^P over the r that the filter reaches. Both are in the caller's
 * units. False when out of memory. */
static bool sum_row(const log_rule *rule, const log_samples *g, stretch held, double k,
                    double *result, double *log_norm)
{
    const size_t count = (size_t)(held.end - held.first);
    dd sum = dd_of(0.0);
    if (k > 0.0) {
        double *row = memory_doubles(count + 1);
        const bool made = row && fill_row(rule, k, held.first, held.end, row);
        for (size_t i = 0; made && i < count; i++)
            sum = dd_add_double(sum, row[i] * log_samples_at(g, held.first)[i]);
        memory_free(row);
        if (!made)
            return false;
        sum = dd_add_double(sum, sum_below(rule, g, k));
    } else if (rule->weights.kernel.order == 0.0) {
        sum = dd_of(rule->weights.step * log_samples_total(g));
    }
    const scaled unit = log_rule_unit(rule, g);
    const double norm =
        fabs(sum.hi) + (k > 0.0 ? norm_at(rule, g, held, k) : norm_at_zero(rule, g));
    *result = scaled_times(unit, sum.hi);
    *log_norm = log(norm) + scaled_log(unit);
    return true;
}

hankel_status log_rows_apply(const log_rule *rule, const sorted_list *k, const log_samples *g,
                             double *out, double *log_errors)
{
    const double tolerance = fmax(tolerance_of(rule), rule->common.whole->work.epsilon);
    const stretch held = stretch_of(g);
    bool made = true;
    for (size_t i = 0; made && i < k->count && !call_cancelled(); i++) {
        double log_norm = 0.0;
        made = sum_row(rule, g, held, k->values[i], &out[sorted_origin(k, i)], &log_norm);
        if (log_errors)
            log_errors[i] = log_norm + log(tolerance);
        stage_advance(1.0 / (double)k->count);
    }
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}
