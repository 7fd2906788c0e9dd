/* Builds and applies the Chebyshev expansion of the kernel at small kr. */
#include "table/rule/piecewise/near.h"

#include "bessel/debye.h"
#include "numeric/chebyshev.h"
#include "numeric/dd.h"

#include <math.h>

/* A series ends at terms this small, a tenth of the rounding of G(0) = 1. */
#define NEGLIGIBLE 1e-17

/* Independent sums, for the compiler to keep in vectors. */
enum { LANES = 8 };

/* The expansion stops at this multiple of the turn, which keeps it short. */
#define MOST_TURNS 2.0

/* The expansion also stops where z^2 / 4 (mu + 1) is MOST_CANCELLATION, or c. The terms of G's
 * power series then cancel by 3e15, which double-doubles can spare. Term m is at most c^m / m!, so
 * 137 of them are enough. */
#define MOST_CANCELLATION 38.0
enum { MOST_POWERS = 144 };

/* A void expansion takes J_mu for zero below VOID_UNDERFLOW. If a zone would then span less than
 * VOID_ZONE_RATIO in r, it does so for larger values too, but for none above VOID_NEGLIGIBLE. */
#define VOID_UNDERFLOW 1e-300
#define VOID_ZONE_RATIO 4.0
#define VOID_NEGLIGIBLE 1e-16

double near_reach_of(const radial_kernel *kernel, double growth, double sum_floor)
{
    const double nu = kernel->order;
    const double mu = kernel->bessel_order;
    if (near_is_void(mu)) {
        const double most = fmax(kernel->turn, debye_negligible_below(mu, VOID_NEGLIGIBLE));
        return fmax(debye_negligible_below(mu, VOID_UNDERFLOW),
                    fmin(VOID_ZONE_RATIO * sum_floor, most));
    }
    const double turns = nu > 0.0 ? fmin(MOST_TURNS, pow(growth, 1.0 / nu)) : MOST_TURNS;
    return fmin(kernel->turn * turns, sqrt(4.0 * (mu + 1.0) * MOST_CANCELLATION));
}

/* G(reach sqrt(u)) in powers of u, in double-doubles because the terms cancel. */
typedef struct {
    size_t count;
    dd terms[MOST_POWERS];
} power_series;

/* False if it needs more terms than it holds. */
static bool power_series_init(power_series *s, double order, double reach)
{
    const dd square = dd_product(reach, reach);
    s->terms[0] = dd_of(1.0);
    size_t m = 1;
    for (; m < MOST_POWERS && fabs(s->terms[m - 1].hi) > NEGLIGIBLE; m++) {
        const dd divisor = dd_mul_double(dd_sum(order, (double)m), -4.0 * (double)m);
        s->terms[m] = dd_div(dd_mul(s->terms[m - 1], square), divisor);
    }
    s->count = m;
    return fabs(s->terms[m - 1].hi) <= NEGLIGIBLE;
}

static double power_series_value(const power_series *s, double u)
{
    dd sum = dd_of(0.0);
    for (size_t m = s->count; m > 0; m--) {
        sum = dd_add(dd_mul_double(sum, u), s->terms[m - 1]);
    }
    return sum.hi;
}

/* Chebyshev coefficient j is at most twice Taylor's over 4^j. More than NEAR_MOST_TERMS
 * means too many. */
static size_t count_terms(double order, double reach)
{
    size_t terms = 0;
    double bound = 2.0;
    while (bound > NEGLIGIBLE && terms <= NEAR_MOST_TERMS) {
        terms++;
        bound *= reach * reach / (16.0 * (double)terms * (order + (double)terms));
    }
    return terms;
}

/* Turns the values at Chebyshev's nodes, `stride` apart, into coefficients. */
static void fit_line(const chebyshev_rule *rule, double *line, size_t stride)
{
    dd values[NEAR_MOST_TERMS];
    dd series[NEAR_MOST_TERMS];
    for (size_t i = 0; i < rule->count; i++) {
        values[i] = dd_of(line[i * stride]);
    }
    chebyshev_fit(rule, values, series);
    for (size_t i = 0; i < rule->count; i++) {
        line[i * stride] = series[i].hi;
    }
}

bool near_kernel_init(near_kernel *g, double bessel_order, double reach)
{
    if (near_is_void(bessel_order)) {
        g->terms = 1;
        g->coefficients[0] = 0.0;
        return true;
    }
    const size_t n = count_terms(bessel_order, reach);
    power_series kernel;
    if (n > NEAR_MOST_TERMS || !power_series_init(&kernel, bessel_order, reach)) {
        return false;
    }
    g->terms = n;
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, n);
    dd squares[NEAR_MOST_TERMS]; /* x^2 at the nodes */
    for (size_t i = 0; i < n; i++) {
        squares[i] = dd_scale(dd_add_double(chebyshev_node(&rule, i), 1.0), 0.5);
        for (size_t j = 0; j <= i; j++) {
            g->coefficients[i * n + j] = g->coefficients[j * n + i] =
                power_series_value(&kernel, dd_mul(squares[i], squares[j]).hi);
        }
    }
    for (size_t row = 0; row < n; row++) {
        fit_line(&rule, g->coefficients + row * n, 1);
    }
    for (size_t column = 0; column < n; column++) {
        fit_line(&rule, g->coefficients + column, n);
    }
    return true;
}

/* c T_j obeys Chebyshev's recurrence, which starts from T_-1 = T_1. */
static inline void add_moments(size_t terms, const double *x, const double *c,
                               double (*restrict sums)[LANES])
{
    double twice[LANES];
    double previous[LANES];
    double current[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        twice[lane] = 4.0 * x[lane] * x[lane] - 2.0;
        previous[lane] = 0.5 * twice[lane] * c[lane];
        current[lane] = c[lane];
    }
    for (size_t j = 0; j < terms; j++) {
#pragma GCC unroll 8
        for (size_t lane = 0; lane < LANES; lane++) {
            const double next = twice[lane] * current[lane] - previous[lane];
            sums[j][lane] += current[lane];
            previous[lane] = current[lane];
            current[lane] = next;
        }
    }
}

void near_moments(const near_kernel *g, const double *x, const double *c, size_t count,
                  double *moments)
{
    double sums[NEAR_MOST_TERMS][LANES] = {{0}};
    const size_t whole = count - count % LANES;
    for (size_t n = 0; n < whole; n += LANES) {
        add_moments(g->terms, x + n, c + n, sums);
    }
    double last_x[LANES] = {0};
    double last_c[LANES] = {0};
    for (size_t n = whole; n < count; n++) {
        last_x[n - whole] = x[n];
        last_c[n - whole] = c[n];
    }
    add_moments(g->terms, last_x, last_c, sums);
    for (size_t j = 0; j < g->terms; j++) {
        moments[j] = 0.0;
        for (size_t lane = 0; lane < LANES; lane++) {
            moments[j] += sums[j][lane];
        }
    }
}

void near_series(const near_kernel *g, const dd *moments, double *series)
{
    for (size_t i = 0; i < g->terms; i++) {
        series[i] = 0.0;
        for (size_t j = g->terms; j > 0; j--) { /* the small terms first */
            series[i] += g->coefficients[i * g->terms + j - 1] * moments[j - 1].hi;
        }
    }
}

double near_value(const near_kernel *g, const double *series, double y)
{
    return chebyshev_value(series, g->terms, 2.0 * y * y - 1.0);
}
