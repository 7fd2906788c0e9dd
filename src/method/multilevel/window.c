/* The window is I_0(beta sqrt(1 - x^2)) for |x| <= 1, with x in half-widths, and its Fourier
 * transform is width sinh(s) / s with s^2 = beta^2 - (width xi / 2)^2. Both become polynomials. */
#include "method/multilevel/window.h"

#include "numeric/memory.h"

#include <math.h>

enum {
    LEAST_WIDTH = 4,
    MOST_FIT = 2 * INVERSE_TERMS,
    I0_TERMS = 80 /* enough for 1e-19 at the largest beta, 63 */
};

static double beta_of(window_shape shape)
{
    return M_PI * (double)shape.width * (1.0 - 0.5 / shape.sigma);
}

/* s at the band's edge, xi = pi / sigma. Its nearest alias has s = 0. */
static double decay_of(window_shape shape)
{
    return M_PI * (double)shape.width * sqrt(1.0 - 1.0 / shape.sigma);
}

double window_decay(double tolerance)
{
    const double s = log(3.0 / fmin(tolerance, 1e-2));
    return s + log(s + log(s));
}

window_shape window_for(double sigma, double decay)
{
    const double width = ceil(decay / decay_of((window_shape){sigma, 1}));
    return (window_shape){sigma, size_max((size_t)width, LEAST_WIDTH)};
}

double window_gain(window_shape shape)
{
    return exp(beta_of(shape) - decay_of(shape)) * decay_of(shape) / beta_of(shape);
}

/* The positive half of 2 count Chebyshev nodes. */
static void half_nodes(size_t count, long double *x)
{
    for (size_t i = 0; i < count; i++)
        x[i] = cosl(LONG_PI * (long double)(2 * i + 1) / (long double)(4 * count));
}

/* The Chebyshev series of a function known at x (`right`) and -x (`left`). Returns how many even
 * and odd pairs of terms reach `tolerance`. */
static size_t fit_series(size_t count, const long double *x, const long double *right,
                         const long double *left, double tolerance, long double *series)
{
    for (size_t k = 0; k < 2 * count; k++)
        series[k] = 0.0L;
    for (size_t i = 0; i < count; i++) {
        const long double even = (right[i] + left[i]) / (long double)count;
        const long double odd = (right[i] - left[i]) / (long double)count;
        long double t_even = 1.0L;
        long double t_odd = x[i];
        for (size_t k = 0; k < count; k++) {
            series[2 * k] += even * t_even;
            series[2 * k + 1] += odd * t_odd;
            t_even = 2.0L * x[i] * t_odd - t_even;
            t_odd = 2.0L * x[i] * t_even - t_odd;
        }
    }
    series[0] /= 2.0L;
    size_t pairs = count;
    while (pairs > 1 && fabsl(series[2 * pairs - 2]) + fabsl(series[2 * pairs - 1]) < tolerance)
        pairs--;
    return pairs;
}

/* From Chebyshev polynomials to powers, in place: T_k = 2 x T_{k-1} - T_{k-2}, top down. */
static void to_powers(long double *series, size_t terms)
{
    for (size_t low = 0; low + 2 < terms; low++) {
        for (size_t k = terms - 1; k >= low + 2; k--) {
            series[k - 2] -= series[k];
            series[k] *= 2.0L;
        }
    }
}

static long double bessel_i0(const long double *inverse_squares, long double quarter_square)
{
    long double term = 1.0L;
    long double sum = 1.0L;
    for (size_t k = 1; k < I0_TERMS && term > 1e-20L * sum; k++) {
        term *= quarter_square * inverse_squares[k];
        sum += term;
    }
    return sum;
}

/* Scaled so that the transform is 1 at xi = 0. */
static void fit_pieces(window *w, long double beta, double tolerance)
{
    long double inverse_squares[I0_TERMS];
    for (int k = 1; k < I0_TERMS; k++)
        inverse_squares[k] = 1.0L / (k * k);
    long double x[WINDOW_TERMS];
    half_nodes(WINDOW_TERMS, x);
    const long double width = (long double)w->width;
    const long double scale = beta / (width * sinhl(beta));

    long double series[MOST_WIDTH / 2][2 * WINDOW_TERMS];
    w->terms = 1;
    for (size_t j = 0; 2 * j < w->width; j++) {
        long double sides[2][WINDOW_TERMS];
        for (size_t i = 0; i < (size_t)2 * WINDOW_TERMS; i++) {
            const long double t = i % 2 ? -x[i / 2] : x[i / 2];
            const long double y = (t + width - 1.0L - 2.0L * (long double)j) / width;
            sides[i % 2][i / 2] =
                scale * bessel_i0(inverse_squares, beta * beta * (1.0L - y * y) / 4.0L);
        }
        w->terms = size_max(w->terms,
                            fit_series(WINDOW_TERMS, x, sides[0], sides[1], tolerance, series[j]));
    }
    for (size_t j = 0; 2 * j < w->width; j++) {
        to_powers(series[j], 2 * w->terms);
        for (size_t k = 0; k < w->terms; k++) { /* the piece's variable is x / 2 */
            w->even[j][k] = ldexp((double)series[j][2 * k], 2 * (int)k);
            w->odd[j][k] = ldexp((double)series[j][2 * k + 1], 2 * (int)k + 1);
        }
    }
}

static void fit_inverse(window *w, long double beta, double tolerance)
{
    long double x[INVERSE_TERMS], values[INVERSE_TERMS], series[MOST_FIT];
    half_nodes(INVERSE_TERMS, x);
    const long double edge = LONG_PI * (long double)w->width / (2.0L * w->sigma);
    const long double middle = sinhl(beta) / beta;
    for (size_t i = 0; i < INVERSE_TERMS; i++) {
        const long double s = sqrtl(beta * beta - edge * edge * x[i] * x[i]);
        values[i] = middle * s / sinhl(s);
    }
    w->inverse_terms = fit_series(INVERSE_TERMS, x, values, values, tolerance, series);
    to_powers(series, 2 * w->inverse_terms);
    for (size_t k = 0; k < w->inverse_terms; k++)
        w->inverse[k] = (double)series[2 * k];
}

void window_fit(window *w, window_shape shape)
{
    w->sigma = shape.sigma;
    w->width = shape.width;
    /* The polynomials need only be well below the aliasing, or else the rounding. */
    const double aliasing = 3.0 * decay_of(shape) * exp(-decay_of(shape));
    const double gain = window_gain(shape);
    fit_pieces(w, beta_of(shape), fmax(aliasing / (8.0 * gain), 2e-18));
    fit_inverse(w, beta_of(shape), fmax(aliasing / 8.0, 2e-17 * gain));
}
