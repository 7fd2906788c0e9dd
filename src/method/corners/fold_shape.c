/* How many powers, taps and modes folding takes, and how its sums fade. */
#include "method/corners/fold.h"

#include "method/window.h"
#include "numeric/memory.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* The parts of the tolerance. */
static const double SERIES_PART = 0.5;
static const double FILTER_PART = 0.25;
static const double FADING_PART = 0.25;

/* Where each term of Hankel's series is at most this times the one before, they do not cancel, and
 * the rest is at most twice its first term. */
static const double MOST_TERM_RATIO = 0.5;

/* A filter is fitted for t up to pi, but its error depends on the function as far as 3 pi / 2.
 * There the drift is this much larger, and the smooth part of tau^-k is below this to the power k.
 */
static const double FILTER_GROWTH = 1.5;

/* With radius n, a fit is off by at most this times that bound over 5.8^(n + 1). Measured: 0.1. */
static const double FIT_ERROR = 0.2;

/* The fades may have this part of the modes' own 2-norm, to which the FFT's rounding is relative.
 */
static const double MOST_FADE_NORM = 0.25;

/* A section is at least as long as a fade, and at best this many times: then the fades cost little,
 * and a long corner still has sections for every thread. Short sections would cost more to deal
 * out. */
enum { BEST_FADES = 8, LEAST_BEST_SECTION = 4096 };

/* A longer fade is refused: no corner has so many columns. */
static const double MOST_FADE = 1e10;

/* Bounds on the coefficients of y^k in the two factors of A, as terms.c has them. */
typedef struct {
    double hankel[MOST_POWERS + 2], drift[MOST_POWERS + 2];
} series_bounds;

static series_bounds bounds_of(const term_range *range)
{
    series_bounds b = {{1.0}, {1.0}};
    for (size_t k = 1; k < MOST_POWERS + 2; k++) {
        b.hankel[k] = b.hankel[k - 1] * terms_hankel_ratio(range, k);
        b.drift[k] = b.drift[k - 1] * terms_drift_ratio(range, k);
    }
    return b;
}

/* A bound on the coefficient of y^m in A, with each power of 1 / z taken `hankel` times, and each
 * of the drift `drift` times.
 */
static double power_bound(const series_bounds *b, size_t m, double hankel, double drift)
{
    double sum = 0.0;
    for (size_t k = 0; k <= m; k++)
        sum = sum * drift + b->hankel[k] * b->drift[m - k] * pow(hankel, (double)k);
    return sum;
}

double fold_fitted_from(double least_t)
{
    return fmin(least_t, 1.0);
}

/* False if a filter would be too long. */
static bool count_taps(fold_shape *s, const series_bounds *b, double tolerance)
{
    /* Each further pair of taps divides the error by the square of this: 5.8 on half the period. */
    const double cotangent = 1.0 / tan((FOLD_MOST_T - fold_fitted_from(s->least_t)) / 8.0);
    for (size_t m = 1; m <= s->powers; m++) {
        const double size = power_bound(b, m, FILTER_GROWTH * s->least_t, FILTER_GROWTH);
        s->filter_size[m - 1] = size / tolerance;
        if (size <= tolerance)
            continue;
        s->filters = m;
        s->radius[m - 1] =
            (size_t)fmax(log(FIT_ERROR * size / tolerance) / (2.0 * log(cotangent)), 0.0);
        if (s->radius[m - 1] > MOST_RADIUS)
            return false;
    }
    for (size_t m = 0; m < s->filters; m++)
        s->taps += 2 * s->radius[m] + 1;
    return true;
}

/* Whether sums that run over so many modes stay small enough. A column's x_0 counts as 1. */
static bool stays_small(const fold_shape *s, const series_bounds *b, double modes, double tolerance)
{
    double most = 0.0; /* of s_0 */
    double factor = s->least_t;
    for (size_t p = 1; p <= s->powers; p++) {
        most += b->hankel[p] * factor;
        factor *= s->least_t * modes / (double)p;
    }
    /* Every step rounds s_0, and the least row sees that 1 / t times. */
    const double rounding = modes * most * (DBL_EPSILON / 2.0) / s->least_t;
    return most * sqrt(modes) <= MOST_FADE_NORM && most <= FADING_PART * s->least_t &&
           rounding <= tolerance;
}

static bool choose_section(fold_shape *s, const series_bounds *b, double tolerance)
{
    s->decay = window_decay(tolerance);
    const double fade = ceil(2.0 * s->decay / s->least_t);
    if (fade > MOST_FADE)
        return false;
    s->fade = size_max((size_t)fade, MOST_RADIUS);
    for (s->section = size_max(BEST_FADES * s->fade, LEAST_BEST_SECTION); s->section >= s->fade;
         s->section /= 2) {
        if (stays_small(s, b, (double)(s->section + s->fade), tolerance))
            return true;
    }
    return false;
}

fold_shape fold_shape_for(const term_range *range, double least_t, double tolerance)
{
    const series_bounds b = bounds_of(range);
    tolerance /= sqrt(M_2_PI / range->least_z);
    fold_shape s = {.powers = 2, .least_t = least_t};
    for (; s.powers <= MOST_POWERS; s.powers += 2) {
        const double rest =
            2.0 * power_bound(&b, s.powers + 1, 1.0, 1.0) / (SERIES_PART * tolerance);
        if (rest <= 1.0)
            break;
        if (s.powers < MOST_POWERS)
            s.series_size[s.powers] = rest;
    }
    const bool folds = s.powers <= MOST_POWERS && b.hankel[1] + b.drift[1] <= MOST_TERM_RATIO &&
                       count_taps(&s, &b, FILTER_PART * tolerance) &&
                       choose_section(&s, &b, tolerance);
    return folds ? s : (fold_shape){0};
}

/* The integral of exp(decay sqrt(1 - x^2)), which is nearly the window of window.c. Its spectrum
 * has fallen by exp(-decay) at t = 2 decay / fade. */
void fold_fading(const fold_shape *shape, double *factors)
{
    const double length = (double)shape->fade;
    double total = 0.0;
    for (size_t i = 0; i < shape->fade; i++) {
        const double x = (2.0 * (double)i + 1.0) / length - 1.0;
        total += exp(shape->decay * (sqrt(1.0 - x * x) - 1.0));
        factors[i] = total;
    }
    for (size_t i = 0; i < shape->fade; i++)
        factors[i] /= total;
}
