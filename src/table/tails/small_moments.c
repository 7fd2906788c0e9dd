/* Integrates the power series term by term. At high orders the kernel counts as zero instead. */
#include "table/tails/small_moments.h"

#include "bessel/debye.h"
#include "numeric/call.h"

#include <string.h>

/* A series ends at terms this small, relatively. */
#define NEGLIGIBLE 1e-17

/* From about order 300 on, J_mu is below this wherever its series serves. It then counts as zero up
 * to the Z at which it has this size, and the middle range starts there. */
#define LEAST_BESSEL 1e-250

/* J_mu's leading term at `small`, which is above LEAST_BESSEL unless it vanishes. */
static double leading_at_small(const moment_job *w)
{
    return pow(w->small / w->kernel->turn, w->kernel->bessel_order);
}

void small_moments_begin(moment_job *w)
{
    w->small = kernel_series_reach(w->kernel);
    kernel_series(w->kernel, w->small, KERNEL_SERIES_TERMS, w->series);
    w->vanishes = leading_at_small(w) < LEAST_BESSEL;
    if (w->vanishes)
        w->small = debye_negligible_below(w->kernel->bessel_order, LEAST_BESSEL);
}

static double low_series(const moment_job *w, double x)
{
    const double first = w->a + w->kernel->order + 1.0;
    double sum = 0.0;
    double power = 1.0;
    for (size_t m = 0; m < KERNEL_SERIES_TERMS && power > NEGLIGIBLE; m++) {
        sum += w->series[m] * power / (first + 2.0 * (double)m);
        power *= x * x;
    }
    return sum;
}

double small_moments_low(const moment_job *w)
{
    if (w->vanishes) {
        memset(w->moments, 0, w->first_middle * sizeof *w->moments);
        return 0.0;
    }
    const power_law rise = power_law_of(dd_of(w->kernel->order));
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double z = moment_z(w, i);
        w->moments[i] = scaled_mul(scaled_of(low_series(w, z / w->small)),
                                   power_law_at(&rise, dd_of(z / w->kernel->turn)));
    }
    return leading_at_small(w) * low_series(w, 1.0);
}

/* With x = Z / small and e = a + nu + 2m + 1, term m gives (x^-(a+1) - x^(nu+2m)) / e. This is
 * their sum over the larger of x^-(a+1) and x^nu; `from_above` is the share of all beyond `small`.
 */
static double high_series(const moment_job *w, double x, double from_above)
{
    const double first = w->a + w->kernel->order + 1.0;
    const double log_x = log(x);
    const double lesser = exp(fabs(first) * log_x);
    const double outer = first < 0.0 ? lesser : 1.0;
    double inner = first < 0.0 ? 1.0 : lesser;
    double sum = outer * from_above;
    for (size_t m = 0; m < KERNEL_SERIES_TERMS; m++) {
        const double e = first + 2.0 * (double)m;
        if (fabs(e * log_x) > 1.0)
            sum += w->series[m] * (outer - inner) / e;
        else /* the difference would cancel */
            sum -= w->series[m] * outer * (e == 0.0 ? log_x : expm1(e * log_x) / e);
        inner *= x * x;
    }
    return sum;
}

static void high_by_series(const moment_job *w, double bare_at_small)
{
    const double nu = w->kernel->order;
    const power_law larger = power_law_of(w->a + nu + 1.0 < 0.0 ? dd_of(nu) : dd_sum(-w->a, -1.0));
    const scaled factor = scaled_of(pow(w->small / w->kernel->turn, nu));
    const double from_above = bare_at_small / leading_at_small(w);
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double x = moment_z(w, i) / w->small;
        if (x == 0.0)
            w->moments[i] = scaled_of(nu == 0.0 ? -1.0 / (w->a + 1.0) : 0.0);
        else
            w->moments[i] = scaled_mul(scaled_mul(factor, scaled_of(high_series(w, x, from_above))),
                                       power_law_at(&larger, dd_of(x)));
    }
}

/* Where J_mu vanishes, all of a high moment comes from beyond `small`. */
static void high_vanishing(const moment_job *w, double bare_at_small)
{
    const power_law fall = power_law_of(dd_sum(-w->a, -1.0));
    const scaled at_small = moment_clothe(w, w->small, bare_at_small);
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double x = moment_z(w, i) / w->small;
        w->moments[i] =
            x == 0.0 ? scaled_of(0.0) : scaled_mul(at_small, power_law_at(&fall, dd_of(x)));
    }
}

void small_moments_high(const moment_job *w, double bare_at_small)
{
    (w->vanishes ? high_vanishing : high_by_series)(w, bare_at_small);
}
