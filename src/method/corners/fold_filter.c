/* The coefficients of a fold: what feeds its running sums, and its filters' taps. */
#include "method/corners/fold.h"

#include "numeric/linear.h"
#include "numeric/memory.h"

#include <complex.h>
#include <math.h>

enum { DEGREES = MOST_POWERS + 1 };

typedef struct {
    size_t powers;
    double of[DEGREES][2 * MOST_POWERS + 1]; /* [m][MOST_POWERS + l] goes with y^m tau^l in A */
    double pole[DEGREES][DEGREES];           /* tau^-k less the sum of pole[k][p] S^p is smooth */
} fold_series;

/* a becomes a b, as far as the power `degree`. */
static void multiply_series(double *a, const double *b, size_t degree)
{
    for (size_t m = degree + 1; m-- > 0;) {
        double sum = 0.0;
        for (size_t i = 0; i <= m; i++)
            sum += a[i] * b[m - i];
        a[m] = sum;
    }
}

/* With v = spacing / omega, A is exp(tau d) times the sum of a_k (-v / tau)^k (DLMF 10.17.5), where
 * d is the part of a mode by which a root is off its own. */
static void expand(fold_series *s, double order, double most_v, const expansion *roots)
{
    double d[DEGREES] = {0.0};
    for (size_t m = 1; roots && m <= s->powers; m += 2)
        d[m] = -roots->phase[m / 2] * pow(most_v / M_PI, (double)m);
    double drift[DEGREES] = {1.0}; /* d^l / l! */
    for (size_t l = 0; l <= s->powers; l++) {
        double hankel = 1.0;
        for (size_t k = 0; k <= s->powers; k++) {
            for (size_t m = k; m <= s->powers; m++)
                s->of[m][MOST_POWERS + l - k] += hankel * drift[m - k];
            const double half = (double)k + 0.5;
            hankel *= -most_v * (order - half) * (order + half) / (2.0 * (double)(k + 1));
        }
        multiply_series(drift, d, s->powers);
        for (size_t m = 0; m <= s->powers; m++)
            drift[m] /= (double)(l + 1);
    }
}

/* tau = log(1 + 1 / S), so 1 / tau is S times a series g in 1 / S. */
static void find_poles(fold_series *s)
{
    double g[DEGREES] = {1.0};
    for (size_t m = 1; m <= s->powers; m++) {
        for (size_t i = 1; i <= m; i++)
            g[m] += (i % 2 ? 1.0 : -1.0) * g[m - i] / (double)(i + 1);
    }
    double power[DEGREES] = {1.0};
    for (size_t k = 1; k <= s->powers; k++) {
        multiply_series(power, g, s->powers);
        for (size_t p = 1; p <= k; p++)
            s->pole[k][p] = power[k - p];
    }
}

/* What goes with y^m, less what the running sums give. */
static double complex smooth_part(const fold_series *s, const fold_filter *f, size_t m, double t)
{
    const double complex running = -0.5 - 0.5 * I / tan(0.5 * t);
    double complex rising = 0.0;
    double complex falling = 0.0;
    double complex given = 0.0;
    for (size_t k = m; k > 0; k--) {
        rising = (rising + s->of[m][MOST_POWERS + k]) * (I * t);
        falling = (falling + s->of[m][MOST_POWERS - k]) * (-I / t);
        given = (given + f->feed[k - 1][m - 1]) * running;
    }
    return (falling - given) + s->of[m][MOST_POWERS] + rising;
}

/* Interpolates by the sum of taps_k exp(i k t). About the middle of the range that is a polynomial
 * in the sine of half the angle, so the nodes are Chebyshev's in that sine. The equations are
 * nearly singular, but elimination leaves a small residual, which is all that counts. */
static void fit_taps(const fold_series *s, fold_filter *f, size_t m, double least_t)
{
    enum { MOST_TAPS = 2 * MOST_RADIUS + 1 };
    const size_t radius = f->radius[m - 1];
    const size_t count = 2 * radius + 1;
    const double middle = 0.5 * (least_t + FOLD_MOST_T);
    const double widest = sin(0.25 * (FOLD_MOST_T - least_t));

    /* Cosines of the angle from the middle, then sines; the unknowns are complex. */
    double equations[MOST_TAPS * MOST_TAPS], parts[MOST_TAPS][2];
    for (size_t i = 0; i < count; i++) {
        const double angle = 2.0 * asin(widest * cos(M_PI * ((double)i + 0.5) / (double)count));
        const double complex step = cexp(I * angle);
        double complex wave = 1.0;
        double *row = equations + i * count;
        row[0] = 1.0;
        for (size_t k = 1; k <= radius; k++) {
            wave *= step;
            row[k] = creal(wave);
            row[radius + k] = cimag(wave);
        }
        const double complex value = smooth_part(s, f, m, middle + angle);
        parts[i][0] = creal(value);
        parts[i][1] = cimag(value);
    }
    linear_solve(count, equations, 2, parts[0]);

    for (size_t i = 0; i < count; i++) {
        const size_t k = i > radius ? i - radius : radius - i;
        const double complex cosine = parts[k][0] + I * parts[k][1];
        const double complex sine = parts[radius + k][0] + I * parts[radius + k][1];
        const double complex about_middle =
            k == 0 ? cosine : 0.5 * (cosine + (i > radius ? -I : I) * sine);
        const double complex tap = about_middle * cexp(I * ((double)radius - (double)i) * middle);
        f->taps[m - 1][i][0] = creal(tap);
        f->taps[m - 1][i][1] = cimag(tap);
    }
}

void fold_filter_init(fold_filter *f, const fold_shape *shape, double order, double least_omega,
                      double spacing, const expansion *roots)
{
    *f = (fold_filter){
        .powers = shape->powers, .filters = shape->filters, .least_omega = least_omega};
    fold_series s = {.powers = shape->powers};
    expand(&s, order, spacing / least_omega, roots);
    find_poles(&s);
    for (size_t m = 1; m <= f->powers; m++) {
        f->filters_end[m - 1] = least_omega * pow(shape->filter_size[m - 1], 1.0 / (double)m);
        f->powers_end[m - 1] = least_omega * pow(shape->series_size[m - 1], 1.0 / (double)m);
        for (size_t p = 1; p <= m; p++) {
            for (size_t k = p; k <= m; k++)
                f->feed[p - 1][m - 1] += s.of[m][MOST_POWERS - k] * s.pole[k][p];
        }
    }
    for (size_t m = 1; m <= f->filters; m++) {
        f->radius[m - 1] = shape->radius[m - 1];
        f->halo = size_max(f->halo, shape->radius[m - 1]);
        fit_taps(&s, f, m, fold_fitted_from(shape->least_t));
    }
}
