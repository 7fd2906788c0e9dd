/* Steps the spectra from order to order. */
#include "table/rule/log/filter.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* A sweep ends at twice its first order, which lengthens the filter by at most log 2; and after
 * this many steps, each of which adds an ulp or two of rounding. */
#define MOST_STEPS 64.0

/* Below this order the pole at -nu keeps the lowest line from going as far left as the next order
 * needs it. */
#define LEAST_ORDER (FILTER_FURTHEST_SLOPE + 1.0)

/* Orders this near, relatively, are taken as equal: 0.1 + 12 is 12.1 but for rounding. */
#define ORDER_ROUNDING 4e-16

/* A line's noise is judged from one in so many of its frequencies. */
enum { NOISE_STRIDE = 8 };

double sweep_range(const radial_kernel *kernel)
{
    return kernel->order < LEAST_ORDER ? 0.0 : fmin(kernel->order, 2.0 * MOST_STEPS);
}

static double *spectrum_of(const sweep *s, const filter *w, size_t line)
{
    return s->spectra + real_fft_doubles(w->length) * line;
}

bool sweep_start(sweep *s, const filter_sampling *how)
{
    const filter *w = how->w;
    *s = (sweep){w->kernel.order + sweep_range(&w->kernel), w->kernel.log_turn, w->low,
                 .spectra =
                     memory_array(w->line_count, real_fft_doubles(w->length) * sizeof(double))};
    for (size_t line = 0; s->spectra && line < w->line_count; line++)
        filter_spectrum(how, line, spectrum_of(s, w, line));
    return s->spectra && !call_cancelled();
}

/* The frequencies up to the last at which the box is not zero. */
static size_t frequency_count(const filter *w, const double *spectrum)
{
    size_t count = filter_frequencies(w);
    while (count > 1 && spectrum[2 * count - 2] == 0.0 && spectrum[2 * count - 1] == 0.0)
        count--;
    return count;
}

/* From order nu to nu + 2. */
static void step_line(const filter *w, double nu, double q, size_t count, double *spectrum)
{
    const double above = nu + q;
    const double below = nu - q + 2.0 * w->kernel.excess + 2.0;
    const double spacing = 4.0 * M_PI / (w->step * (double)w->length);
    for (size_t m = 0; m < count; m++) {
        const double tau = -spacing * (double)(ptrdiff_t)m;
        const double inverse = 1.0 / (below * below + tau * tau);
        const double real = (above * below - tau * tau) * inverse;
        const double imaginary = tau * (above + below) * inverse;
        const double x = spectrum[2 * m];
        const double y = spectrum[2 * m + 1];
        spectrum[2 * m] = x * real - y * imaginary;
        spectrum[2 * m + 1] = x * imaginary + y * real;
    }
}

static double log_noise(const double *spectrum, size_t count)
{
    double squares = 0.0;
    for (size_t m = 0; m < count; m += NOISE_STRIDE)
        squares += spectrum[2 * m] * spectrum[2 * m] + spectrum[2 * m + 1] * spectrum[2 * m + 1];
    return 0.5 * log(squares);
}

bool sweep_advance(sweep *s, const radial_kernel *kernel, filter *w)
{
    const double from = w->kernel.order;
    const double steps = round(0.5 * (kernel->order - from));
    if (!s->spectra || steps < 0.0 || kernel->order > s->last_order ||
        fabs(from + 2.0 * steps - kernel->order) > ORDER_ROUNDING * kernel->order)
        return false;
    w->kernel = *kernel;
    s->log_shift = dd_sub(s->log_turn, kernel->log_turn);
    w->low = dd_add_double(s->log_shift, s->low).hi;
    w->high = filter_high(w);
    double noises[FILTER_MOST_LINES];
    for (size_t line = 0; line < w->line_count; line++) {
        double *spectrum = spectrum_of(s, w, line);
        const size_t count = frequency_count(w, spectrum);
        for (size_t i = 0; i < (size_t)steps && !call_cancelled(); i++)
            step_line(w, from + 2.0 * (double)i, w->lines[line].q, count, spectrum);
        noises[line] =
            log_noise(spectrum, count) + s->log_shift.hi * (w->lines[line].q - kernel->excess);
    }
    filter_divide_lines(w, noises);
    return true;
}
