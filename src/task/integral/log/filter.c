/* Designs the filter from its Mellin transform. */
#include "task/integral/log/filter.h"

#include "numeric/call.h"
#include "numeric/complex_functions.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "numeric/ramp.h"

/* erfc is within 1e-18 of 0 or 2 where the real part of its argument's square exceeds this. */
#define ERFC_SETTLED 42.0

/* So the box falls from 1 to 0 within this share of the Nyquist frequency on either side. */
#define EDGE_REACH (6.0 * FILTER_EDGE)

/* Beyond the z of those frequencies W's skirts fall as exp(-(pi FILTER_EDGE n / 2)^2) over n
 * steps. After this many they are 1e-44, which leaves 1e-18 of the steepest g. */
#define SKIRT_STEPS 128.0

/* As a multiple of the edges' width: the slope of filter_steepest, which costs exp(3^2), and the
 * furthest line, beyond which the box itself grows past exp(6^2). */
#define STEEPEST_EDGES 3.0
#define FURTHEST_EDGES 6.0

/* Lines keep this far from the first pole, at -nu, and within this of the level line. */
#define POLE_DISTANCE 0.25
#define FURTHEST_SLOPE 8.0

/* A further line costs an FFT, and must lower the noise by this factor at the filter's end. */
#define LEAST_LINE_GAIN 30.0

/* Skirts shorter than this, in log z, cannot meet a g that is much larger than before them. */
#define SHORT_SKIRT 1.5

/* The series takes over at this share of kernel_series_reach. */
#define SERIES_SHARE (1.0 / 16.0)

/* A line's noise is judged from frequencies this ratio apart, down to where the transform is flat.
 */
#define NOISE_RATIO 1.5
#define NOISE_LOWEST 0.1

#define SPECTRUM_NANOSECONDS 500.0
enum { CHUNK = 512 };

static double edge_width(double step)
{
    return FILTER_EDGE * M_PI / step;
}

double filter_steepest(double step)
{
    return STEEPEST_EDGES * edge_width(step);
}

/* The t at which the kernel oscillates at the frequency of the box's far edge. */
static double top_of(const filter *w)
{
    const double frequency = (1.0 + EDGE_REACH) * w->nyquist;
    return log((hypot(frequency, w->kernel.bessel_order) + 2.0) / w->kernel.turn);
}

double filter_log_skirt(const filter *w, double t)
{
    const double distance = 0.5 * edge_width(w->step) * fmax(0.0, t - top_of(w));
    return -distance * distance;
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

filter filter_measure(const radial_kernel *kernel, double step)
{
    filter w = {.kernel = *kernel, .step = step, .nyquist = M_PI / step};
    w.low = fmin(log(SERIES_SHARE * kernel_series_reach(kernel)),
                 log((1.0 - EDGE_REACH) * w.nyquist) - SKIRT_STEPS * step) -
            kernel->log_turn.hi;
    w.high = top_of(&w) + SKIRT_STEPS * step;
    w.length = fft_fast_length(2 * ((size_t)((w.high - w.low) / step) + 4));
    return w;
}

/* The logarithm of the integral of K(turn e^t) exp(p t) dt, at p = q + i tau. */
static double complex log_mellin(const radial_kernel *kernel, double q, dd tau, dd log_tau)
{
    const dd log_base = dd_sub(DD_LN2, kernel->log_turn);
    const dd turns = dd_scale(dd_mul(dd_mul(tau, log_base), DD_INV_PI), 0.5);
    return (q - kernel->excess) * log_base.hi - M_LN2 + I * (2.0 * M_PI * dd_fraction(turns)) +
           complex_log_gamma_ratio(0.5 * (kernel->order + q),
                                   0.5 * (kernel->order - q) + kernel->excess + 1.0,
                                   dd_scale(tau, 0.5), dd_sub(log_tau, DD_LN2));
}

/* The box at p = q + i tau, where tau >= 0 is `beyond` the Nyquist frequency by that share of it.
 */
static double complex box(const filter *w, double q, double beyond)
{
    const double x = beyond / FILTER_EDGE;
    const double y = -q / edge_width(w->step);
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

/* ---- Lines */

/* A line, and the logarithm of its noise at t = 0 but for a constant. */
typedef struct {
    double q, noise;
} candidate;

static candidate candidate_at(const filter *w, double q)
{
    double top = -INFINITY; /* the spectrum's square is integrated over exp(top) */
    double sum = 0.0;
    double tau = w->nyquist;
    do {
        const double height = cabs(box(w, q, tau / w->nyquist - 1.0));
        const double level =
            2.0 * (creal(log_mellin(&w->kernel, q, dd_of(tau), dd_of(log(tau)))) + log(height));
        sum = sum * exp(fmin(0.0, top - level)) + tau * exp(fmin(0.0, level - top));
        top = fmax(top, level);
        tau /= NOISE_RATIO;
    } while (tau > NOISE_LOWEST);
    return (candidate){q, 0.5 * (top + log(sum))};
}

static double noise_at(candidate line, double t)
{
    return line.noise - line.q * t;
}

/* Lists lines from `base` towards `limit`, as far as they lower the noise at t. Between two of them
 * the noise is at most some tens of times the least that any line gives. */
static size_t lines_towards(const filter *w, candidate base, double limit, double t,
                            candidate *lines)
{
    size_t count = 0;
    for (double q = base.q; q != limit && count < FILTER_MOST_LINES / 2 - 1; count++) {
        const double spacing =
            fmin(filter_steepest(w->step), 2.0 * sqrt(fmax(1.0, w->kernel.order + q)));
        q = fabs(limit - q) <= spacing ? limit : q + copysign(spacing, limit - q);
        lines[count] = candidate_at(w, q);
    }
    double least = noise_at(base, t);
    for (size_t i = 0; i < count; i++)
        least = fmin(least, noise_at(lines[i], t));
    size_t needed = 0;
    while (needed < count &&
           noise_at(needed ? lines[needed - 1] : base, t) > least + log(LEAST_LINE_GAIN))
        needed++;
    return needed;
}

/* Lines come with ascending q, so each takes over from the last at a larger t. */
static void append_line(filter *w, const candidate *line, const candidate *before)
{
    double from = -INFINITY;
    if (before)
        from = fmax(w->lines[w->line_count - 1].from,
                    (line->noise - before->noise) / (line->q - before->q));
    w->lines[w->line_count++] = (filter_line){line->q, from};
}

static void choose_lines(filter *w)
{
    /* On the level line the kernel's oscillation keeps one amplitude. */
    const double level = w->kernel.excess + 0.5;
    const double steepest = filter_steepest(w->step);
    const double furthest = FURTHEST_EDGES * edge_width(w->step);
    const double lowest =
        fmax(fmin(POLE_DISTANCE, steepest) - w->kernel.order, -fmin(FURTHEST_SLOPE, furthest));
    const candidate base = candidate_at(w, fmax(lowest, fmin(level, steepest)));
    const double reach = SKIRT_STEPS * w->step > SHORT_SKIRT ? FURTHEST_SLOPE : 0.0;
    const double highest = fmax(base.q, fmin(level + reach, furthest));

    candidate below[FILTER_MOST_LINES / 2], above[FILTER_MOST_LINES / 2];
    const size_t below_count = lines_towards(w, base, lowest, w->low, below);
    const size_t above_count = lines_towards(w, base, highest, w->high, above);
    const candidate *before = NULL;
    for (size_t i = 0; i <= below_count + above_count; i++) {
        const candidate *line = i < below_count    ? &below[below_count - 1 - i]
                                : i == below_count ? &base
                                                   : &above[i - below_count - 1];
        append_line(w, line, before);
        before = line;
    }
}

bool filter_plan(filter *w)
{
    choose_lines(w);
    w->fft = fft_create(&(fft_shape){
        .length = w->length, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_FORWARD});
    return w->fft != NULL;
}

void filter_destroy(filter *w)
{
    fft_destroy(w->fft);
}

/* ---- Values */

typedef struct {
    const filter *w;
    const window_shape *under;
    double first, period, q;
    double *spectrum, *values; /* w->length complex numbers each */
} line_job;

/* Only the positive frequencies are set: the FFT's real part then has the negative ones too. Phases
 * are exact until they have lost their whole turns, since a growing g magnifies their rounding. */
static void fill_spectrum(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    const line_job *job = context;
    const filter *w = job->w;
    const dd period = dd_product(0.5 * w->step, (double)w->length);
    const dd shift =
        dd_div(dd_of(job->first), period); /* in turns, from one frequency to the next */
    const dd spacing = dd_div(dd_scale(DD_PI, 2.0), period);
    const double at_nyquist = 0.25 * (double)w->length;
    dd log_tau = dd_log(dd_mul_double(spacing, (double)size_max(chunk * CHUNK, 1)));
    for (size_t m = chunk * CHUNK; m < size_min((chunk + 1) * CHUNK, w->length); m++) {
        double complex value = box(w, job->q, ((double)m - at_nyquist) / at_nyquist);
        if (value != 0.0) {
            const dd tau = dd_mul_double(spacing, (double)m);
            double complex exponent =
                log_mellin(&w->kernel, job->q, tau, log_tau) -
                I * (2.0 * M_PI * dd_fraction(dd_mul_double(shift, (double)m)));
            value *= undo_window(w, job->under, job->q + I * tau.hi, &exponent);
            value *= cexp(exponent) * ((m == 0 ? 1.0 : 2.0) * w->step / job->period);
            if (m > 0) /* the box has no holes, so this keeps up */
                log_tau = dd_add_double(log_tau, log1p(1.0 / (double)m));
        }
        job->spectrum[2 * m] = creal(value);
        job->spectrum[2 * m + 1] = cimag(value);
    }
}

/* The FFT gives W exp(q t) summed over all periods. The earlier ones lie below `low`, where each
 * term of the series adds up geometrically, so they are taken out again. */
static void take_values(const line_job *job, size_t first, size_t end, double *taps)
{
    const filter *w = job->w;
    const double nu = w->kernel.order;
    double terms[FILTER_TERMS];
    filter_series(w, job->under, terms);
    for (size_t m = 0; m < FILTER_TERMS; m++)
        terms[m] /= -expm1(-(nu + 2.0 * (double)m + job->q) * job->period);

    const dd half_step = dd_of(0.5 * w->step);
    for (; first < end && !call_cancelled(); first += CHUNK) {
        const size_t count = size_min(CHUNK, end - first);
        const dd t = dd_add_double(dd_mul_double(half_step, (double)first), job->first);
        const dd earlier = dd_add_double(t, -job->period);
        double unbias[CHUNK], leading[CHUNK], square[CHUNK];
        ramp_fill(dd_mul_double(t, -job->q), dd_mul_double(half_step, -job->q), count, unbias);
        ramp_fill(dd_sub(dd_mul_double(earlier, nu), dd_product(job->q, job->period)),
                  dd_mul_double(half_step, nu), count, leading);
        ramp_fill(dd_scale(earlier, 2.0), dd_of(w->step), count, square);
        for (size_t i = 0; i < count; i++) {
            double series = 0.0;
            for (size_t m = FILTER_TERMS; m-- > 0;)
                series = series * square[i] + terms[m];
            taps[first + i] = job->values[2 * (first + i)] * unbias[i] - leading[i] * series;
        }
    }
}

/* The first tap at or above t. */
static size_t tap_at(const filter *w, double first, double t)
{
    return (size_t)fmin(fmax(ceil(2.0 * (t - first) / w->step), 0.0), (double)w->length);
}

bool filter_sample(const filter *w, double first, const window_shape *under, int threads,
                   double *taps)
{
    line_job job = {
        w,   under, first, 0.5 * w->step * (double)w->length, 0.0, memory_doubles(4 * w->length),
        NULL};
    if (!job.spectrum)
        return false;
    job.values = job.spectrum + 2 * w->length;
    const size_t top = tap_at(w, first, w->high);
    memory_zero(taps + top, w->length - top, 1);
    const bool dropped = parallel_drop_if_cancelled(true);
    for (size_t i = 0; i < w->line_count; i++) {
        const size_t from = tap_at(w, first, w->lines[i].from);
        const size_t to =
            i + 1 < w->line_count ? size_min(top, tap_at(w, first, w->lines[i + 1].from)) : top;
        if (from >= to)
            continue;
        job.q = w->lines[i].q;
        parallel_for(size_blocks(w->length, CHUNK),
                     parallel_worth(threads, SPECTRUM_NANOSECONDS * (double)w->length / 3.0),
                     fill_spectrum, &job);
        if (call_cancelled())
            break;
        fft_run(w->fft, job.spectrum, job.values);
        take_values(&job, from, to, taps);
    }
    parallel_drop_if_cancelled(dropped);
    memory_free(job.spectrum);
    return !call_cancelled();
}
