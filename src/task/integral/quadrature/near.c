/* Builds and applies the Chebyshev expansion of the kernel at small kr. */
#include "task/integral/quadrature/near.h"

#include "numeric/dd.h"

#include <math.h>

/* Against G(0) = 1 */
#define NEGLIGIBLE 1e-17

/* Independent sums, for the compiler to keep in vectors. */
enum { LANES = 8 };

/* The power series of G, in double-doubles because its terms cancel. */
static double kernel_value(double order, double z_squared)
{
    dd term = dd_of(1.0);
    dd sum = term;
    for (int m = 1; fabs(term.hi) > NEGLIGIBLE; m++) {
        const dd divisor = dd_mul(dd_of(-4.0 * m), dd_sum(order, m));
        term = dd_div(dd_mul(term, dd_of(z_squared)), divisor);
        sum = dd_add(sum, term);
    }
    return sum.hi;
}

/* Chebyshev coefficient j is at most twice Taylor's over 4^j. */
static size_t count_terms(double order, double reach)
{
    size_t terms = 0;
    double bound = 2.0;
    while (bound > NEGLIGIBLE && terms < NEAR_MOST_TERMS) {
        terms++;
        bound *= reach * reach / (16.0 * (double)terms * (order + (double)terms));
    }
    return terms;
}

/* Turns each row from values at Chebyshev's nodes into coefficients, and transposes.
 * cosines[m] = cos(m pi / 2n). */
static void analyse_rows(near_kernel *g, const long double *cosines)
{
    const size_t n = g->terms;
    double result[NEAR_MOST_TERMS][NEAR_MOST_TERMS];
    for (size_t row = 0; row < n; row++) {
        for (size_t j = 0; j < n; j++) {
            long double sum = 0.0L;
            for (size_t i = 0; i < n; i++) {
                sum += g->coefficients[row][i] * cosines[j * (2 * i + 1) % (4 * n)];
            }
            result[j][row] = (double)(sum * (j == 0 ? 1.0L : 2.0L) / (long double)n);
        }
    }
    for (size_t row = 0; row < n; row++) {
        for (size_t j = 0; j < n; j++) {
            g->coefficients[row][j] = result[row][j];
        }
    }
}

void near_kernel_init(near_kernel *g, double order, double reach)
{
    const size_t n = count_terms(order, reach);
    g->terms = n;
    long double cosines[4 * NEAR_MOST_TERMS] = {0};
    for (size_t m = 0; m < 4 * n; m++) {
        cosines[m] = cosl((long double)m * M_PIl / (long double)(2 * n));
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j <= i; j++) {
            const long double share = (1.0L + cosines[2 * i + 1]) * (1.0L + cosines[2 * j + 1]) / 4;
            g->coefficients[i][j] = kernel_value(order, (double)(share * reach * reach));
            g->coefficients[j][i] = g->coefficients[i][j];
        }
    }
    analyse_rows(g, cosines);
    analyse_rows(g, cosines);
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

void near_series(const near_kernel *g, const long double *moments, double *series)
{
    for (size_t i = 0; i < g->terms; i++) {
        long double sum = 0.0L;
        for (size_t j = 0; j < g->terms; j++) {
            sum += g->coefficients[i][j] * moments[j];
        }
        series[i] = (double)sum;
    }
}

/* Clenshaw's recurrence */
double near_value(const near_kernel *g, const double *series, double y)
{
    const double u = 2.0 * y * y - 1.0;
    double next = 0.0;
    double current = 0.0;
    for (size_t j = g->terms - 1; j > 0; j--) {
        const double value = series[j] + 2.0 * u * current - next;
        next = current;
        current = value;
    }
    return series[0] + u * current - next;
}
