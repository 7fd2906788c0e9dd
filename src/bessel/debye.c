/* Debye's expansions. The leading exponent or phase is as large as the order, and is a
 * double-double. The series only correct it, so doubles do for them. */
#include "bessel/debye.h"

#include "numeric/dd_functions.h"

#include <float.h>

/* A series ends with a term below this. Its first is 1. */
static const double NEGLIGIBLE = 1e-19;

/* Newton's method ends with a step below this: the next would be its square over 4 (z - nu) at
 * most, which is below 1e-16. Where doubles are enough, it is relative. */
static const double LAST_STEP = 1e-7;

/* By DLMF 10.41.9. */
void debye_init(debye *d, double order)
{
    *d = (debye){.order = order, .u = {{1.0}}};
    for (size_t k = 0; k + 1 < DEBYE_TERMS; k++) {
        for (size_t j = 0; j <= k; j++) {
            const double power = (double)(k + 2 * j);
            d->u[k + 1][j] += d->u[k][j] * (0.5 * power + 1.0 / (8.0 * (power + 1.0)));
            d->u[k + 1][j + 1] += d->u[k][j] * (0.5 * power + 5.0 / (8.0 * (power + 3.0)));
        }
    }
}

/* z^2 - nu^2 */
static dd excess(const debye *d, dd z)
{
    return dd_mul(dd_add_double(z, -d->order), dd_add_double(z, d->order));
}

/* With s^2 = nu^2 - z^2, J_nu = exp(s - nu log((nu + s) / z)) / sqrt(2 pi s) times a series whose
 * terms are multiples of s^-(k + 2j). */
debye_rise debye_below(const debye *d, double z)
{
    const dd square = dd_neg(excess(d, dd_of(z)));
    const dd s = dd_sqrt(square);
    double series = 0.0;   /* less 1 */
    double weighted = 0.0; /* each term times k + 2j */
    for (size_t k = DEBYE_TERMS - 1; k > 0; k--) {
        double power = pow(s.hi, -(double)k);
        for (size_t j = 0; j <= k; j++) {
            series += d->u[k][j] * power;
            weighted += d->u[k][j] * power * (double)(k + 2 * j);
            power *= -d->order * d->order / square.hi;
        }
    }
    const dd angle = dd_log(dd_div_double(dd_add_double(s, d->order), z));
    const dd log_root = dd_scale(dd_log(dd_mul(dd_scale(DD_PI, 2.0), s)), 0.5);
    const dd leading = dd_sub(dd_sub(s, dd_mul_double(angle, d->order)), log_root);
    return (debye_rise){
        dd_add_double(leading, log1p(series)),
        dd_add_double(dd_div_double(s, z), z / square.hi * (0.5 + weighted / (1.0 + series)))};
}

/* J_nu(nu / cosh a) <= exp(-nu (a - tanh a)) (DLMF 10.14.5). That exponent is convex in a, so
 * Newton's method descends to the a that gives `size`, and every step is on the safe side. */
double debye_negligible_below(double order, double size)
{
    if (order * log(DBL_MAX) <= -log(size)) /* the argument would underflow */
        return 0.0;
    const double goal = -log(size) / order;
    double a = goal + 1.0;
    double step;
    do {
        step = (a - tanh(a) - goal) / (tanh(a) * tanh(a));
        a -= step;
    } while (step > LAST_STEP * a);
    return order / cosh(a);
}

/* With w^2 = z^2 - nu^2 and xi = w - nu atan(w / nu) - pi / 4, J_nu is sqrt(2 / pi w) times
 * (1 + even) cos xi + odd sin xi. */
typedef struct {
    double even, odd;
} wave_series;

static wave_series series_above(const debye *d, double w)
{
    const double square = d->order * d->order / (w * w);
    double sums[2] = {0.0, 0.0};
    double power = 1.0;
    double term = 1.0;
    for (size_t k = 1; k < DEBYE_TERMS && term > NEGLIGIBLE; k++) {
        power /= w;
        term = 0.0;
        for (size_t j = k + 1; j-- > 0;)
            term = term * square + d->u[k][j];
        term *= power;
        sums[k % 2] += k % 4 < 2 ? term : -term;
    }
    return (wave_series){sums[0], sums[1]};
}

double debye_modulus(const debye *d, dd z)
{
    const dd w = dd_sqrt(excess(d, z));
    const wave_series s = series_above(d, w.hi);
    const dd square = dd_sum(1.0, s.even * (2.0 + s.even) + s.odd * s.odd);
    return dd_sqrt(dd_div(dd_mul(dd_scale(DD_INV_PI, 2.0), square), w)).hi;
}

dd debye_phase(const debye *d, dd z)
{
    const dd w = dd_sqrt(excess(d, z));
    const wave_series s = series_above(d, w.hi);

    /* atan(w / nu) / pi has the sine w / z and the cosine nu / z. One Newton step mends it. */
    const dd rough = dd_of(atan2(w.hi, d->order) / M_PI);
    const dd miss = dd_sub(dd_mul(w, dd_cos_pi(rough)), dd_mul_double(dd_sin_pi(rough), d->order));
    const dd angle = dd_add_double(rough, miss.hi / (M_PI * z.hi));

    const dd leading = dd_sub(dd_mul(w, DD_INV_PI), dd_mul_double(angle, d->order));
    return dd_add(leading, dd_sum(-0.25, -atan2(s.odd, 1.0 + s.even) / M_PI));
}

dd debye_argument(const debye *d, dd phase)
{
    /* First xi alone, in doubles. It is convex in w, so Newton's method descends to its w. */
    const double order = d->order;
    const double xi = M_PI * (phase.hi + 0.25);
    double w = xi + M_PI_2 * order;
    double step;
    do {
        step = (w - order * atan(w / order) - xi) * (1.0 + order * order / (w * w));
        w -= step;
    } while (step > LAST_STEP * w);

    /* The phase's derivative is 2 / (pi^2 z modulus^2) (DLMF 10.18.8). */
    dd z = dd_of(hypot(w, order));
    do {
        const double scaled = M_PI * debye_modulus(d, z);
        step = dd_sub(phase, debye_phase(d, z)).hi * 0.5 * z.hi * scaled * scaled;
        z = dd_add_double(z, step);
    } while (fabs(step) > LAST_STEP);
    return z;
}
