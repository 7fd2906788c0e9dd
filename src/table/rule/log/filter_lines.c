/* Chooses the lines in the Mellin plane along which the filter is found. */
#include "table/rule/log/filter.h"

/* Lines keep this far from the first pole, at -nu. */
#define POLE_DISTANCE 0.25

/* The furthest line, as a multiple of the edges' width. Beyond it the box grows past exp(6^2). */
#define FURTHEST_EDGES 6.0

/* A further line costs an FFT, and must lower the noise by this factor at the filter's end. */
#define LEAST_LINE_GAIN 30.0

/* Skirts shorter than this, in log z, cannot meet a g that is much larger than before them. */
#define SHORT_SKIRT 1.5

/* A line's noise is judged from frequencies this ratio apart, down to where the transform is flat.
 */
#define NOISE_RATIO 1.5
#define NOISE_LOWEST 0.1

/* A line, and the logarithm of its noise at t = 0 but for a constant. */
typedef struct {
    double q, noise;
} candidate;

/* Roughly, the square of the box's modulus at q + i tau, up to the Nyquist frequency. Off the
 * imaginary axis, its edge rises as erfc does off the real one. */
static double box_square(const filter *w, double q, double tau)
{
    const double x = (tau / w->nyquist - 1.0) / FILTER_EDGE, y = q / filter_edge_width(w->step);
    const double rise = 0.25 * M_2_SQRTPI * y * exp(y * y - x * x) / (x * x + y * y + 0.5);
    return (x < 0.0 ? 1.0 : 0.25) + rise * rise;
}

static candidate candidate_at(const filter *w, double q)
{
    double top = -INFINITY; /* the spectrum's square is integrated over exp(top) */
    double sum = 0.0;
    double tau = w->nyquist;
    do {
        const double log_square =
            2.0 * filter_log_mellin(&w->kernel, q, tau) + log(box_square(w, q, tau));
        sum = sum * exp(fmin(0.0, top - log_square)) + tau * exp(fmin(0.0, log_square - top));
        top = fmax(top, log_square);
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
    while (needed < count && noise_at(needed ? lines[needed - 1] : base, t) >
                                 least + log(LEAST_LINE_GAIN * filter_slack(w)))
        needed++;
    return needed;
}

/* Lines come with ascending q, so each takes over from the last at a larger t. */
void filter_divide_lines(filter *w, const double *noises)
{
    filter_line *lines = w->lines;
    lines[0].from = -INFINITY;
    for (size_t i = 1; i < w->line_count; i++)
        lines[i].from =
            fmax(lines[i - 1].from, (noises[i] - noises[i - 1]) / (lines[i].q - lines[i - 1].q));
}

void filter_choose_lines(filter *w)
{
    /* On the line q = neutral, the kernel's oscillation times exp(q t) keeps one amplitude. */
    const double neutral = w->kernel.excess + 0.5;
    const double steepest = filter_steepest(w->step);
    const double furthest = FURTHEST_EDGES * filter_edge_width(w->step);
    const double lowest = fmax(fmin(POLE_DISTANCE, steepest) - w->kernel.order,
                               -fmin(FILTER_FURTHEST_SLOPE, furthest));
    const candidate base = candidate_at(w, fmax(lowest, fmin(neutral, steepest)));
    const double reach = FILTER_SKIRT_STEPS * w->step > SHORT_SKIRT ? FILTER_FURTHEST_SLOPE : 0.0;
    const double highest = fmax(base.q, fmin(neutral + reach, furthest));

    candidate below[FILTER_MOST_LINES / 2], above[FILTER_MOST_LINES / 2];
    const size_t below_count = lines_towards(w, base, lowest, w->low, below);
    const size_t above_count = lines_towards(w, base, highest, w->high, above);
    double noises[FILTER_MOST_LINES];
    w->line_count = below_count + 1 + above_count;
    for (size_t i = 0; i < w->line_count; i++) {
        const candidate *line = i < below_count    ? &below[below_count - 1 - i]
                                : i == below_count ? &base
                                                   : &above[i - below_count - 1];
        w->lines[i].q = line->q;
        noises[i] = line->noise;
    }
    filter_divide_lines(w, noises);
}
