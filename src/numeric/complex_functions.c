/* Stirling's series, in the forms that keep the digits of a ratio. */
#include "numeric/complex_functions.h"

#include "numeric/dd_functions.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* B_2n / (2n (2n - 1)) */
static const double STIRLING[] = {1.0 / 12,   -1.0 / 360,      1.0 / 1260, -1.0 / 1680,
                                  1.0 / 1188, -691.0 / 360360, 1.0 / 156};

/* From this modulus on, the first term left out is below 3e-17. */
#define STIRLING_RADIUS 10.0

/* From here on log Gamma exceeds 40, and the rounding of two such would show in their ratio. */
#define LEAST_LARGE 20.0

/* A product of factors below 1,000 is moved into the logarithm before its square can overflow. */
#define LARGE_PRODUCT 1e200

static double norm(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* clog and the division operator spend most of their time on cases that do not arise here. */
static double complex plain_log(double complex z)
{
    return 0.5 * log(norm(z)) + I * atan2(cimag(z), creal(z));
}

static double complex reciprocal(double complex z)
{
    return conj(z) * (1.0 / norm(z));
}

/* Left of the imaginary axis the series needs that distance from the poles, and an angle of 45
 * degrees from their line. */
static bool stirling_holds(double complex z)
{
    return creal(z) >= 0.0 ? norm(z) >= STIRLING_RADIUS * STIRLING_RADIUS
                           : fabs(cimag(z)) >= STIRLING_RADIUS - creal(z);
}

/* Stirling's series without its leading terms. */
static double complex stirling_rest(double complex z)
{
    const double complex inverse = reciprocal(z);
    const double complex square = inverse * inverse;
    double complex series = 0.0;
    for (size_t n = sizeof STIRLING / sizeof *STIRLING; n-- > 0;)
        series = series * square + STIRLING[n];
    return series * inverse;
}

/* Less log(2 pi) / 2, which a ratio does not need. */
static double complex log_gamma(double complex z)
{
    double complex shifted = 0.0; /* log of z (z + 1) ... as far as z has been moved */
    while (!stirling_holds(z)) {
        double complex product = 1.0;
        for (; !stirling_holds(z) && norm(product) < LARGE_PRODUCT; z += 1.0)
            product *= z;
        shifted += plain_log(product);
    }
    return (z - 0.5) * plain_log(z) - z + stirling_rest(z) - shifted;
}

/* The same at x + iy, where the series holds, less its large terms
 * (x - 1/2) log y - pi y / 2 + i y (log y - 1). */
static double complex log_gamma_rest(double x, double y)
{
    const double slope = x / y;
    const double complex tilt = 0.5 * log1p(slope * slope) - I * atan(slope); /* log(z / iy) */
    return I * (M_PI_2 * (x - 0.5)) + (x - 0.5 + I * y) * tilt - x + stirling_rest(x + I * y);
}

/* Stirling's series at w + d, less its leading terms at w and d log w. */
static double complex log_gamma_beside(double complex w, double d)
{
    const double complex u = d * reciprocal(w);
    const double complex tilt = /* log(1 + u) */
        0.5 * log1p(2.0 * creal(u) + norm(u)) + I * atan2(cimag(u), 1.0 + creal(u));
    return (w + d - 0.5) * tilt - d + stirling_rest(w + d);
}

/* For a = c + d and b = c - d, where c is large. With w = c + iy, the two series' large terms leave
 * only the phase 2 (y log |w| + (c - 1/2) arg w - y), which is taken about the greater of c and y.
 */
static double complex ratio_about(double c, double d, dd y, dd log_y)
{
    const bool is_low = y.hi < c;
    const dd log_greater = is_low ? dd_log(dd_of(c)) : log_y;
    const double slope = is_low ? y.hi / c : c / y.hi;
    const double stretch = 0.5 * log1p(slope * slope);
    const double angle = is_low ? atan(slope) : -atan(slope);
    const dd exact =
        dd_add(dd_mul(y, dd_add_double(log_greater, -1.0)), dd_product(c - 0.5, angle));
    const dd turns = dd_add_double(dd_mul(exact, DD_INV_PI), is_low ? 0.0 : 0.5 * (c - 0.5));
    const double complex w = c + I * y.hi;
    return 2.0 * d * (log_greater.hi + stretch) +
           2.0 * I * (M_PI * dd_fraction(turns) + y.hi * stretch) + log_gamma_beside(w, d) -
           conj(log_gamma_beside(w, -d));
}

double complex complex_log_gamma_ratio(dd a, dd b, dd y, dd log_y)
{
    const double half_difference = 0.5 * dd_sub(a, b).hi;
    if (fmin(a.hi, b.hi) >= LEAST_LARGE + fabs(half_difference))
        return ratio_about(0.5 * dd_add(a, b).hi, half_difference, y, log_y);
    if (y.hi < STIRLING_RADIUS + fmax(0.0, -fmin(a.hi, b.hi)))
        return log_gamma(a.hi + I * y.hi) - log_gamma(b.hi - I * y.hi);
    const dd turns = dd_mul(dd_mul(y, dd_add_double(log_y, -1.0)), DD_INV_PI);
    return 2.0 * half_difference * log_y.hi + I * (2.0 * M_PI * dd_fraction(turns)) +
           log_gamma_rest(a.hi, y.hi) - conj(log_gamma_rest(b.hi, y.hi));
}

/* The coefficient of z^-n in log Gamma(z + x), beside its leading terms. `powers` are those of x.
 */
static double stirling_shifted(const double *powers, size_t n)
{
    const double count = (double)n;
    double sum = (powers[n + 1] / (count + 1.0) - 0.5 * powers[n]) / count;
    double binomial = 1.0; /* n - 1 over 2k */
    for (size_t k = 0; k < sizeof STIRLING / sizeof *STIRLING && 2 * k < n; k++) {
        sum += STIRLING[k] * binomial * powers[n - 1 - 2 * k];
        const double taken = 2.0 * (double)k;
        binomial *= (count - 1.0 - taken) * (count - 2.0 - taken) / ((taken + 1.0) * (taken + 2.0));
    }
    return n % 2 ? sum : -sum;
}

/* Its terms are about x (x / y)^n / n^2. The first must stay small too, or its rounding would show.
 */
double complex_gamma_ratio_series(double a, double b, double terms[GAMMA_RATIO_TERMS + 1])
{
    double of_a[GAMMA_RATIO_TERMS + 2] = {1.0}, of_b[GAMMA_RATIO_TERMS + 2] = {1.0};
    for (size_t n = 1; n < GAMMA_RATIO_TERMS + 2; n++) {
        of_a[n] = of_a[n - 1] * a;
        of_b[n] = of_b[n - 1] * b;
    }
    for (size_t n = 1; n <= GAMMA_RATIO_TERMS; n++)
        terms[n] = stirling_shifted(of_a, n) + (n % 2 ? 1.0 : -1.0) * stirling_shifted(of_b, n);
    const double x = fmax(fabs(a), fabs(b));
    return fmax(STIRLING_RADIUS + 1.0, x * fmax(4.0, x / 16.0));
}

double complex_rough_log_gamma(double x, double y)
{
    double product = 1.0;
    for (; x < 1.0 && y < 2.0 - x; x += 1.0)
        product *= x * x + y * y;
    const double square = x * x + y * y;
    return 0.5 * ((x - 0.5) * log(square) - log(product)) - y * atan2(y, x) - x +
           STIRLING[0] * x / square;
}
