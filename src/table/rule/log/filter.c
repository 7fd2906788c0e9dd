/* Designs the filter from its Mellin transform. */
#include "table/rule/log/filter.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/ramp.h"

#include <float.h>

/* The box falls from 1 to 0 within this share of the Nyquist frequency on either side. */
#define EDGE_REACH (6.0 * FILTER_EDGE)

/* The slope of filter_steepest, as a multiple of the edges' width. It costs exp(3^2). */
#define STEEPEST_EDGES 3.0

/* The series takes over at this share of kernel_series_reach, where its ninth term is below
 * 5e-18; or later, as that term goes with the sixteenth power, if epsilon allows. */
#define SERIES_SHARE 0.16

double filter_steepest(double step)
{
    return STEEPEST_EDGES * filter_edge_width(step);
}

/* The t at which the kernel oscillates at the frequency of the box's far edge. */
static double top_of(const filter *w)
{
    const double frequency = (1.0 + EDGE_REACH) * w->nyquist;
    return log((hypot(frequency, w->kernel.bessel_order) + 2.0) / w->kernel.turn);
}

double filter_high(const filter *w)
{
    return top_of(w) + FILTER_SKIRT_STEPS * w->step;
}

double filter_rise(const filter *w)
{
    return fmin(w->kernel.order, fmin(FILTER_FURTHEST_SLOPE, filter_steepest(w->step)));
}

double filter_log_noise(const filter *w, double t)
{
    if (t > w->high)
        return -INFINITY;
    const double top = top_of(w);
    double fall = 0.0;
    for (size_t i = w->line_count; i-- > 0 && t > top;) {
        const double from = fmax(top, fmin(w->lines[i].from, t));
        fall += w->lines[i].q * (t - from);
        t = from;
    }
    return -fall;
}

void filter_make_room(filter *w, double more_order)
{
    filter highest = *w;
    highest.kernel.bessel_order += more_order;
    const size_t steps = (size_t)((filter_high(&highest) - w->low) / w->step);
    w->taps = steps + 2;
    w->length = fft_fast_length(2 * (steps + 4));
}

filter filter_measure(const integral *whole, double step)
{
    const radial_kernel *kernel = &whole->kernel;
    filter w = {*kernel, whole->table.simd, whole->work.epsilon, step, .nyquist = M_PI / step};
    const double share = SERIES_SHARE * pow(filter_slack(&w), 0.5 / FILTER_TERMS);
    w.low = fmin(log(share * kernel_series_reach(kernel)),
                 log((1.0 - EDGE_REACH) * w.nyquist) - FILTER_SKIRT_STEPS * step) -
            kernel->log_turn.hi;
    w.high = filter_high(&w);
    filter_make_room(&w, 0.0);
    return w;
}

void filter_series(const filter *w, const window_shape *under, double terms[FILTER_TERMS])
{
    kernel_series(&w->kernel, w->kernel.turn, FILTER_TERMS, terms);
    const window_undoing u = filter_undoing(w, under, 0.0);
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        const double x = u.reach * (w->kernel.order + 2.0 * (double)m);
        const double s = sqrt(u.beta * u.beta + x * x);
        terms[m] *= w->step * (under ? s / u.beta * exp(-x * x / (s + u.beta)) : 1.0);
    }
}

void filter_sum_series(const filter *w, const double terms[FILTER_TERMS], dd log_leading, dd t,
                       double spacing, size_t count, double *out)
{
    double square[FILTER_CHUNK];
    ramp_fill(log_leading, dd_product(spacing, w->kernel.order), count, out);
    ramp_fill(dd_scale(t, 2.0), dd_of(2.0 * spacing), count, square);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        double series = 0.0;
        for (size_t m = FILTER_TERMS; m-- > 0;)
            series = series * square[i] + terms[m];
        out[i] *= series;
    }
}

bool filter_plan(filter *w)
{
    filter_choose_lines(w);
    return real_fft_create(&w->fft, w->length, w->simd);
}

/* ---- Values */

static double period_of(const filter *w)
{
    return 0.5 * w->step * (double)w->length;
}

/* The FFT gives W exp(q t) summed over all periods. The earlier ones lie below `low`, where each
 * term of the series adds up geometrically, so they are taken out of `count` taps from t on. */
static void take_out_periods(const filter_sampling *how, double q, dd t, size_t count, double *taps)
{
    const filter *w = how->w;
    const double nu = w->kernel.order;
    const double period = period_of(w);
    const dd earlier = dd_add_double(t, -period);
    const dd log_leading = dd_sub(dd_mul_double(earlier, nu), dd_product(q, period));
    if (log_leading.hi + 0.5 * w->step * nu * (double)count < log(DBL_MIN))
        return;
    double terms[FILTER_TERMS], series[FILTER_CHUNK];
    filter_series(w, how->under, terms);
    for (size_t m = 0; m < FILTER_TERMS; m++)
        terms[m] /= -expm1(-(nu + 2.0 * (double)m + q) * period);
    filter_sum_series(w, terms, log_leading, earlier, 0.5 * w->step, count, series);
    for (size_t i = 0; i < count; i++)
        taps[i] -= series[i];
}

/* The first tap that the line gives; for the one after the last, the first that is zero. */
static size_t first_tap(const filter_sampling *how, size_t line)
{
    const filter *w = how->w;
    const double t = line < w->line_count ? fmin(w->lines[line].from, w->high) : w->high;
    return (size_t)fmin(fmax(ceil(2.0 * (t - how->first) / w->step), (double)how->unwanted[0]),
                        (double)(w->length - how->unwanted[1]));
}

/* Sets the taps that a line gives, from its spectrum. `waves` is scratch for two, and may hold that
 * spectrum. */
static void take_line(const filter_sampling *how, size_t line, const double *spectrum,
                      double *waves, double *taps)
{
    const filter *w = how->w;
    const double q = w->lines[line].q;
    const dd log_factor = dd_mul(how->log_shift, dd_sum(q, -w->kernel.excess));
    const dd half_step = dd_of(0.5 * w->step);
    const size_t end = first_tap(how, line + 1);
    size_t first = first_tap(how, line);
    if (line + 1 == w->line_count)
        memory_zero(taps + end, w->length - how->unwanted[1] - end, 1);
    if (first < end && !call_cancelled())
        real_fft_backward(&w->fft, spectrum, waves, waves + real_fft_doubles(w->length));
    for (; first < end && !call_cancelled(); first += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, end - first);
        const dd t = dd_add_double(dd_mul_double(half_step, (double)first), how->first);
        ramp_fill(dd_sub(log_factor, dd_mul_double(t, q)), dd_mul_double(half_step, -q), count,
                  taps + first);
        w->simd->scale(taps + first, waves + first, 1.0, count, taps + first);
        take_out_periods(how, q, t, count, taps + first);
    }
}

bool filter_sample(const filter_sampling *how, double *taps)
{
    const filter *w = how->w;
    const size_t doubles = real_fft_doubles(w->length);
    double *scratch = memory_doubles(2 * doubles);
    if (!scratch)
        return false;
    for (size_t line = 0; line < w->line_count; line++) {
        if (!how->spectra && first_tap(how, line) < first_tap(how, line + 1))
            filter_spectrum(how, line, scratch);
        take_line(how, line, how->spectra ? how->spectra + doubles * line : scratch, scratch, taps);
    }
    memory_free(scratch);
    return !call_cancelled();
}
