/* The log rule's digital filter. With g = f r^(P+1) on a lattice of step h in log r,
 *
 *     F(k) = sum over n of g_n W(t_n),  t = log(k r / turn).
 *
 * W is the kernel, smoothed by the function that interpolates g. That function's spectrum is a box
 * with erf edges at the lattice's Nyquist frequency. So W's Mellin transform is the box times a
 * ratio of gamma functions, and one FFT gives W at any order.
 *
 * Below `low` W is a short power series, and above `high` it is zero. */
#ifndef HANKEL_TABLE_RULE_LOG_FILTER_H
#define HANKEL_TABLE_RULE_LOG_FILTER_H

#include "method/window.h"
#include "table/integral.h"
#include "table/rule/log/real_fft.h"

#include <stdbool.h>

/* The width of the box's edges, as a share of the Nyquist frequency. Narrower edges would make W
 * longer, and wider ones would blur what the table resolves. */
#define FILTER_EDGE 0.05

/* Beyond the z of the box's far edge W's skirts fall as exp(-(pi FILTER_EDGE n / 2)^2) over n
 * steps. After this many they are 1e-44, which leaves 1e-18 of the steepest g. */
#define FILTER_SKIRT_STEPS 128.0

/* The q of a filter_line is at least minus this, and at most this above alpha + 1/2, where the
 * kernel's oscillation keeps one amplitude. So z^8 is the steepest rise of the kernel that W
 * follows to full relative accuracy. */
#define FILTER_FURTHEST_SLOPE 8.0

enum { FILTER_TERMS = GEOMETRIC_GROUP, FILTER_MOST_LINES = 48 };

/* Values are made so many at a time, in arrays on the stack. */
enum { FILTER_CHUNK = 512 };

/* The transform may be inverted along any line Re p = q right of its poles. Rounding then adds a
 * fixed noise times exp(-q t), so each line suits its own range of t. */
typedef struct {
    double q;
    double from; /* the t from which it is used, up to the next line's */
} filter_line;

typedef struct {
    radial_kernel kernel;
    const kernels *simd;
    double epsilon; /* by which W may err, if rounding allows that little */
    double step;    /* h */
    double nyquist; /* pi / h */
    double low, high;
    size_t taps;   /* whole steps, from `low` to above `high` */
    size_t length; /* of the FFT: half steps, from a little below `low` to above `high` */
    real_fft fft;
    size_t line_count;
    filter_line lines[FILTER_MOST_LINES];
} filter;

/* An epsilon above this shortens the filter. Any below gets the longest, where rounding rules. */
#define FILTER_LEAST_EPSILON 1e-12

/* How many times more than rounding each approximation may err. */
static inline double filter_slack(const filter *w)
{
    return fmax(1.0, w->epsilon / FILTER_LEAST_EPSILON);
}

/* Sets every field but the lines and the FFT. */
filter filter_measure(const integral *whole, double step);

/* Raises `taps` and `length` to serve an order that is so much higher, from the same `low`. */
void filter_make_room(filter *w, double more_order);

/* The t above which W is zero, for w's present kernel. */
double filter_high(const filter *w);

/* Adds the lines and the FFT, which its owner destroys. False when out of memory. */
bool filter_plan(filter *w);

/* w->length values of W, half a step apart. */
typedef struct {
    const filter *w;
    double first; /* the t of the first, which is at most two steps below `low` */
    /* Unless NULL, they are the coefficients that give W when summed under this window. */
    const window_shape *under;
    int threads;
    /* NULL, or what filter_spectrum gives for each line in turn, but for a factor of
     * exp(log_shift (q - alpha)). */
    double *spectra;
    dd log_shift;
    size_t unwanted[2]; /* so many values at the start and at the end are left unset */
} filter_sampling;

/* False when out of memory or cancelled. */
bool filter_sample(const filter_sampling *how, double *taps);

/* The complex numbers of a spectrum. */
static inline size_t filter_frequencies(const filter *w)
{
    return w->length / 2 + 1;
}

/* spectrum.c: the first step of filter_sample, for one line. At m it sets W's Mellin transform at
 * q - 2 pi i m over the FFT's period. It stops short in a cancelled call. */
void filter_spectrum(const filter_sampling *how, size_t line, double *spectrum);

/* Roughly, the logarithm of the modulus of the integral of K(turn e^t) exp(p t) dt, at p = q + i
 * tau. */
double filter_log_mellin(const radial_kernel *kernel, double q, double tau);

/* Summing under a window multiplies exp(-p t) by sinh(s) / s over its value at p = 0, with
 * s^2 = beta^2 + (width p h / 4)^2. There sinh is as good as an exponential. */
static inline window_undoing filter_undoing(const filter *w, const window_shape *under, double q)
{
    return under ? (window_undoing){window_beta(*under), 0.25 * (double)under->width * w->step, q}
                 : (window_undoing){1.0, 0.0, q};
}

/* Sets out[i] to exp(log_leading + i nu spacing) times the sum over m of terms[m] exp(2m t_i),
 * where t_i = t + i spacing, for at most FILTER_CHUNK values. */
void filter_sum_series(const filter *w, const double terms[FILTER_TERMS], dd log_leading, dd t,
                       double spacing, size_t count, double *out);

/* Below `low`, the filter's values are the sum of terms[m] exp((nu + 2m) t). */
void filter_series(const filter *w, const window_shape *under, double terms[FILTER_TERMS]);

/* The steepest growth of g along log r, either way, that the filter still follows. Beyond it the
 * far ends of W, which fall as a Gaussian, magnify rounding over 10,000 times. */
double filter_steepest(double step);

/* The power of z by which W's errors fall below the turn. W itself may fall faster. */
double filter_rise(const filter *w);

/* The logarithm of the rounding in W at t, over that at the Nyquist frequency; 0 below it. It falls
 * far more slowly than W itself does there. */
double filter_log_noise(const filter *w, double t);

/* ---- For the choice of lines, in filter_lines.c */

static inline double filter_edge_width(double step)
{
    return FILTER_EDGE * M_PI / step;
}

void filter_choose_lines(filter *w);

/* Sets each line's `from`, given the logarithm of its noise at t = 0 but for a constant. */
void filter_divide_lines(filter *w, const double *noises);

/* ---- sweep.c
 *
 * The filters of orders that are two apart, each from the one before. The Mellin transform of the
 * kernel at order nu + 2 is that at nu times
 *
 *     (nu + p) / (nu - p + 2 alpha + 2),
 *
 * so the gamma functions are found only for the first order. All the filters then share its lines,
 * its FFT, and the z of its taps. */

/* A struct of zeros stands for no sweep. */
typedef struct {
    double last_order; /* that it may reach */
    dd log_turn;       /* of the first order, which the spectra keep as their unit of z */
    double low;        /* of the first order too */
    dd log_shift;      /* that log_turn less the present order's */
    double *spectra;   /* of each line, at the filter's present order; its owner releases them */
} sweep;

/* How far above the kernel's order a sweep may go; 0 if there can be none. */
double sweep_range(const radial_kernel *kernel);

/* For a planned filter, with room for that range. False when out of memory or cancelled. */
bool sweep_start(sweep *s, const filter_sampling *how);

/* Takes the filter to the kernel's order. False, with nothing changed, if that is out of reach. */
bool sweep_advance(sweep *s, const radial_kernel *kernel, filter *w);

#endif
