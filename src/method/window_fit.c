/* A window and the reciprocal of its Fourier transform as polynomials, for the kernels. window.c
 * defines both. They are sampled and fitted well beyond double precision: turning a Chebyshev
 * series into powers magnifies its noise, and a fit in doubles leaves errors of 3e-9. */
#include "method/window.h"

#include "numeric/chebyshev.h"
#include "numeric/memory.h"

enum {
    PIECE_NODES = 2 * WINDOW_TERMS,
    INVERSE_NODES = 2 * INVERSE_TERMS,
    MOST_SAMPLES = INVERSE_TERMS, /* the most values that sum_series takes at once */
    SERIES_TERMS = 84             /* enough to fall to NEGLIGIBLE at the largest beta, 63 */
};

_Static_assert((int)INVERSE_NODES <= (int)CHEBYSHEV_MOST_NODES && PIECE_NODES <= MOST_SAMPLES &&
                   INVERSE_TERMS % 2 == 0,
               "the samples must fit their arrays, in pairs");

/* A power series ends with a term below this, relative to its sum. */
static const double NEGLIGIBLE = 1e-21;

/* A polynomial is cut off where its terms fall below this share of the aliasing, */
static const double SHARE_OF_ALIASING = 1.0 / 8.0;
/* or else well below the rounding of its largest value: about 0.3 for the window, and the gain for
 * the reciprocal. */
static const double PIECE_ROUNDING = 2e-18;
static const double INVERSE_ROUNDING = 2e-17;

/* Positive coefficients, for a variable u in [0, 1]. */
typedef struct {
    size_t terms;
    dd coefficients[SERIES_TERMS];
    dd at_one;
} power_series;

typedef enum {
    BESSEL_I0 = 0, /* I_0(s) = sum s^2k / (2 2 4 4 ... 2k 2k) */
    SINH_RATIO = 1 /* sinh(s) / s = sum s^2k / (2 3 4 5 ... 2k (2k + 1)) */
} series_kind;

/* The series in u of the function `kind` of s = beta sqrt(u). */
static void series_init(power_series *p, series_kind kind, double beta)
{
    const dd square = dd_product(beta, beta);
    dd term = dd_of(1.0);
    p->coefficients[0] = p->at_one = term;
    for (p->terms = 1; p->terms < SERIES_TERMS && term.hi > NEGLIGIBLE * p->at_one.hi; p->terms++) {
        const double even = 2.0 * (double)p->terms;
        term = dd_mul(term, dd_div_double(square, even * (even + kind)));
        p->coefficients[p->terms] = term;
        p->at_one = dd_add(p->at_one, term);
    }
}

/* How many terms count at u, against the sum at 1. */
static size_t terms_at(const power_series *p, double u)
{
    size_t terms = 1;
    double power = 1.0;
    for (size_t k = 1; k < p->terms && power > NEGLIGIBLE; k++) {
        power *= u;
        terms = p->coefficients[k].hi * power > NEGLIGIBLE * p->at_one.hi ? k + 1 : terms;
    }
    return terms;
}

/* Replaces 2 `pairs` values of u by the series' sums, within about NEGLIGIBLE of the sum at 1. This
 * is most of a fit's work, so Horner's rule runs on heads and tails. */
static void sum_series(const power_series *p, size_t pairs, dd *u)
{
    double whole[MOST_SAMPLES], u_head[MOST_SAMPLES], u_tail[MOST_SAMPLES];
    double head[MOST_SAMPLES] = {0.0}, tail[MOST_SAMPLES] = {0.0};
    double largest = 0.0;
    for (size_t i = 0; i < 2 * pairs; i++) {
        largest = u[i].hi > largest ? u[i].hi : largest;
        whole[i] = u[i].hi;
        u_head[i] = dd_head(u[i].hi);
        u_tail[i] = (u[i].hi - u_head[i]) + u[i].lo;
    }
    for (size_t k = terms_at(p, largest); k-- > 0;) {
        const dd coefficient = p->coefficients[k];
        for (size_t i = 0; i < 2 * pairs; i++) {
            const double rest = head[i] * u_tail[i] + tail[i] * whole[i] + coefficient.lo;
            const dd sum = dd_sum(head[i] * u_head[i], coefficient.hi);
            head[i] = dd_head(sum.hi);
            tail[i] = (sum.hi - head[i]) + (sum.lo + rest);
        }
    }
    for (size_t i = 0; i < 2 * pairs; i++)
        u[i] = dd_sum(head[i], tail[i]);
}

/* 1 - y^2 */
static dd complement_of_square(dd y)
{
    return dd_add_double(dd_neg(dd_mul(y, y)), 1.0);
}

/* How many pairs of an even and an odd term reach `tolerance`. */
static size_t pairs_needed(const dd *series, size_t pairs, double tolerance)
{
    while (pairs > 1 && fabs(series[2 * pairs - 2].hi) + fabs(series[2 * pairs - 1].hi) < tolerance)
        pairs--;
    return pairs;
}

/* The window is divided by `transform`, the value of its transform at xi = 0. */
static void fit_pieces(window *w, double beta, dd transform, double tolerance)
{
    power_series bessel_i0;
    series_init(&bessel_i0, BESSEL_I0, beta);
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, PIECE_NODES);
    const double width = (double)w->width;
    const dd half_cell = dd_div_double(dd_of(1.0), width); /* in half-widths */

    dd series[MOST_WIDTH / 2][PIECE_NODES];
    w->terms = 1;
    for (size_t j = 0; 2 * j < w->width; j++) {
        const double centre = width - 1.0 - 2.0 * (double)j; /* in half cells */
        dd samples[PIECE_NODES];
        for (size_t i = 0; i < PIECE_NODES; i++)
            samples[i] = complement_of_square(
                dd_mul(dd_add_double(chebyshev_node(&rule, i), centre), half_cell));
        sum_series(&bessel_i0, PIECE_NODES / 2, samples);
        chebyshev_fit(&rule, samples, series[j]);
        w->terms =
            size_max(w->terms, pairs_needed(series[j], WINDOW_TERMS, tolerance * transform.hi));
    }
    const dd inverse = dd_div(dd_of(1.0), transform);
    for (size_t j = 0; 2 * j < w->width; j++) {
        chebyshev_to_powers(series[j], 2 * w->terms);
        dd scale = inverse;
        for (size_t k = 0; k < w->terms; k++) { /* the piece's variable is half the series' */
            w->even[j][k] = dd_mul(series[j][2 * k], scale).hi;
            w->odd[j][k] = 2.0 * dd_mul(series[j][2 * k + 1], scale).hi;
            scale = dd_scale(scale, 4.0);
        }
    }
}

/* The reciprocal is even, so half the nodes are sampled and the odd coefficients vanish. */
static void fit_inverse(window *w, double beta, const power_series *sinh_ratio, double tolerance)
{
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, INVERSE_NODES);
    /* width xi / 2 beta at the band's edge */
    const dd edge =
        dd_div(dd_mul_double(DD_PI, (double)w->width), dd_product(2.0 * w->sigma, beta));
    dd samples[INVERSE_NODES], series[INVERSE_NODES];
    for (size_t i = 0; i < INVERSE_TERMS; i++)
        samples[i] = complement_of_square(dd_mul(edge, chebyshev_node(&rule, i)));
    sum_series(sinh_ratio, INVERSE_TERMS / 2, samples);
    for (size_t i = 0; i < INVERSE_TERMS; i++)
        samples[i] = samples[INVERSE_NODES - 1 - i] = dd_div(sinh_ratio->at_one, samples[i]);

    chebyshev_fit(&rule, samples, series);
    w->inverse_terms = pairs_needed(series, INVERSE_TERMS, tolerance);
    chebyshev_to_powers(series, 2 * w->inverse_terms);
    for (size_t k = 0; k < w->inverse_terms; k++)
        w->inverse[k] = series[2 * k].hi;
}

void window_fit(window *w, window_shape shape)
{
    w->sigma = shape.sigma;
    w->width = shape.width;
    const double beta = window_beta(shape);
    const double gain = window_gain(shape);
    const double allowed = SHARE_OF_ALIASING * window_aliasing(shape);
    power_series sinh_ratio;
    series_init(&sinh_ratio, SINH_RATIO, beta);
    fit_pieces(w, beta, dd_mul_double(sinh_ratio.at_one, (double)shape.width),
               fmax(allowed / gain, PIECE_ROUNDING));
    fit_inverse(w, beta, &sinh_ratio, fmax(allowed, INVERSE_ROUNDING * gain));
}
