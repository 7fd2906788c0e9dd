/* Designs the filter from its Mellin transform. */
#include "table/rule/log/filter.h"

#include "numeric/call.h"
#include "numeric/complex_functions.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "numeric/ramp.h"

#include <float.h>

/* erfc is within 1e-18 of 0 or 2 where the real part of its argument's square exceeds this. */
#define ERFC_SETTLED 42.0

/* So the box falls from 1 to 0 within this share of the Nyquist frequency on either side. */
#define EDGE_REACH (6.0 * FILTER_EDGE)

/* The slope of filter_steepest, as a multiple of the edges' width. It costs exp(3^2). */
#define STEEPEST_EDGES 3.0

/* The series takes over at this share of kernel_series_reach. */
#define SERIES_SHARE (1.0 / 16.0)

#define SPECTRUM_NANOSECONDS 500.0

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

filter filter_measure(const radial_kernel *kernel, double step)
{
    filter w = {.kernel = *kernel, .step = step, .nyquist = M_PI / step};
    w.low = fmin(log(SERIES_SHARE * kernel_series_reach(kernel)),
                 log((1.0 - EDGE_REACH) * w.nyquist) - FILTER_SKIRT_STEPS * step) -
            kernel->log_turn.hi;
    w.high = filter_high(&w);
    filter_make_room(&w, 0.0);
    return w;
}

double complex filter_log_mellin(const radial_kernel *kernel, double q, dd tau, dd log_tau)
{
    const dd log_base = dd_sub(DD_LN2, kernel->log_turn);
    const dd turns = dd_scale(dd_mul(dd_mul(tau, log_base), DD_INV_PI), 0.5);
    return (q - kernel->excess) * log_base.hi - M_LN2 + I * (2.0 * M_PI * dd_fraction(turns)) +
           complex_log_gamma_ratio(
               dd_scale(dd_sum(kernel->order, q), 0.5),
               dd_add_double(dd_scale(dd_sum(kernel->order, -q), 0.5), kernel->excess + 1.0),
               dd_scale(tau, 0.5), dd_sub(log_tau, DD_LN2));
}

double complex filter_box(const filter *w, double q, double beyond)
{
    const double x = beyond / FILTER_EDGE;
    const double y = -q / filter_edge_width(w->step);
    if (x * x - y * y > ERFC_SETTLED)
        return x < 0.0 ? 1.0 : 0.0;
    return 0.5 * complex_erfc(x + I * y);
}

/* Summing under the window multiplies exp(-p t) by sinh(s) / s over its value at p = 0, with
 * s^2 = beta^2 + (width p h / 4)^2. Here Re s is above 25, so sinh is an exponential, and this
 * returns s / beta and takes s - beta from *exponent. */
static double complex undo_window(const filter *w, const window_shape *under, double complex p,
                                  double complex *exponent)
{
    if (!under)
        return 1.0;
    const double beta = window_beta(*under);
    const double complex x = 0.25 * (double)under->width * w->step * p;
    const double complex s = csqrt(beta * beta + x * x);
    const double complex sum = s + beta;
    *exponent -= x * x * conj(sum) / (creal(sum) * creal(sum) + cimag(sum) * cimag(sum));
    return s / beta;
}

void filter_series(const filter *w, const window_shape *under, double terms[FILTER_TERMS])
{
    kernel_series(&w->kernel, w->kernel.turn, FILTER_TERMS, terms);
    for (size_t m = 0; m < FILTER_TERMS; m++) {
        double complex exponent = 0.0;
        const double complex factor =
            undo_window(w, under, w->kernel.order + 2.0 * (double)m, &exponent);
        terms[m] *= w->step * creal(factor) * exp(creal(exponent));
    }
}

void filter_sum_series(const filter *w, const double terms[FILTER_TERMS], dd log_leading, dd t,
                       double spacing, size_t count, double *out)
{
    double square[FILTER_CHUNK];
    ramp_fill(log_leading, dd_product(spacing, w->kernel.order), count, out);
    ramp_fill(dd_scale(t, 2.0), dd_of(2.0 * spacing), count, square);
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
    w->fft = fft_create(&(fft_shape){
        .length = w->length, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_FORWARD});
    return w->fft != NULL;
}

/* ---- Values */

typedef struct {
    const filter_sampling *how;
    double q;
    double *spectrum;
} line_job;

static double period_of(const filter *w)
{
    return 0.5 * w->step * (double)w->length;
}

/* Only the positive frequencies are set: the FFT's real part then has the negative ones too. Phases
 * are exact until they have lost their whole turns, since a growing g magnifies their rounding. */
static void fill_spectrum(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    const line_job *job = context;
    const filter *w = job->how->w;
    const dd period = dd_product(0.5 * w->step, (double)w->length);
    const dd shift =
        dd_div(dd_of(job->how->first), period); /* in turns, from one frequency to the next */
    const dd spacing = dd_div(dd_scale(DD_PI, 2.0), period);
    const double at_nyquist = 0.25 * (double)w->length;
    dd log_tau = dd_log(dd_mul_double(spacing, (double)size_max(chunk * FILTER_CHUNK, 1)));
    for (size_t m = chunk * FILTER_CHUNK; m < size_min((chunk + 1) * FILTER_CHUNK, w->length);
         m++) {
        double complex value = filter_box(w, job->q, ((double)m - at_nyquist) / at_nyquist);
        if (value != 0.0) {
            const dd tau = dd_mul_double(spacing, (double)m);
            double complex exponent =
                filter_log_mellin(&w->kernel, job->q, tau, log_tau) -
                I * (2.0 * M_PI * dd_fraction(dd_mul_double(shift, (double)m)));
            value *= undo_window(w, job->how->under, job->q + I * tau.hi, &exponent);
            value *= cexp(exponent) * ((m == 0 ? 1.0 : 2.0) * w->step / period.hi);
            if (m > 0) /* the box has no holes, so this keeps up */
                log_tau = dd_add_double(log_tau, log1p(1.0 / (double)m));
        }
        job->spectrum[2 * m] = creal(value);
        job->spectrum[2 * m + 1] = cimag(value);
    }
}

void filter_spectrum(const filter_sampling *how, size_t line, double *spectrum)
{
    const filter *w = how->w;
    line_job job = {how, w->lines[line].q, NULL};
    job.spectrum = spectrum;
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for(size_blocks(w->length, FILTER_CHUNK),
                 parallel_worth(how->threads, SPECTRUM_NANOSECONDS * (double)w->length / 3.0),
                 fill_spectrum, &job);
    parallel_drop_if_cancelled(dropped);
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
    return (size_t)fmin(fmax(ceil(2.0 * (t - how->first) / w->step), 0.0), (double)w->length);
}

/* Sets the taps that a line gives, from its spectrum. */
static void take_line(const filter_sampling *how, size_t line, double *spectrum, double *scratch,
                      double *taps)
{
    const filter *w = how->w;
    const double q = w->lines[line].q;
    const dd log_factor = dd_mul(how->log_shift, dd_sum(q, -w->kernel.excess));
    const dd half_step = dd_of(0.5 * w->step);
    const size_t end = first_tap(how, line + 1);
    size_t first = first_tap(how, line);
    if (line + 1 == w->line_count)
        memory_zero(taps + end, w->length - end, 1);
    if (first < end && !call_cancelled())
        fft_run(w->fft, spectrum, scratch);
    for (; first < end && !call_cancelled(); first += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, end - first);
        const dd t = dd_add_double(dd_mul_double(half_step, (double)first), how->first);
        ramp_fill(dd_sub(log_factor, dd_mul_double(t, q)), dd_mul_double(half_step, -q), count,
                  taps + first);
        for (size_t i = first; i < first + count; i++)
            taps[i] *= scratch[2 * i];
        take_out_periods(how, q, t, count, taps + first);
    }
}

bool filter_sample(const filter_sampling *how, double *taps)
{
    const filter *w = how->w;
    double *scratch = memory_doubles((how->spectra ? 2 : 4) * w->length);
    if (!scratch)
        return false;
    for (size_t line = 0; line < w->line_count; line++) {
        double *spectrum =
            how->spectra ? how->spectra + 2 * w->length * line : scratch + 2 * w->length;
        if (!how->spectra && first_tap(how, line) < first_tap(how, line + 1))
            filter_spectrum(how, line, spectrum);
        take_line(how, line, spectrum, scratch, taps);
    }
    memory_free(scratch);
    return !call_cancelled();
}
