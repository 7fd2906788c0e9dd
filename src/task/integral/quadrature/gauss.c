/* Gauss-Legendre rules to the last digit, which GSL has for some lengths only, and their error
 * bound. */
#include "task/integral/quadrature/gauss.h"

#include <math.h>

/* Each step squares the error of a first guess that has two digits or more. */
enum { NEWTON_STEPS = 4 };

/* On [-1, 1] the n-point rule errs by at most pi 4^-n times the integrand's Taylor coefficient of
 * degree 2n. With d = 2n - degree, that is at most 8 max|p| (h/2)^d (k + x / a)^d / d!, where
 * x^d = Q (Q + 1) ... (Q + d - 1) for the exponent Q. */
void gauss_limits_init(gauss_limits *limits, int degree, double exponent, double tolerance)
{
    double log_factorial = 0.0;
    double log_rising = 0.0;
    int d = 0;
    for (int n = 0; n <= GAUSS_MOST_NODES; n++) {
        for (; d < 2 * n - degree; d++) {
            log_factorial += log(d + 1.0);
            log_rising += log(exponent + d);
        }
        const double log_room = log(tolerance / (8.0 * M_PI)) + n * log(4.0) + log_factorial;
        limits->reach[n] = d > 0 ? 2.0 * exp(log_room / d) : 0.0;
        limits->stiffness[n] = d > 0 ? exp(log_rising / d) : 1.0;
    }
}

gauss_choice gauss_choose(const gauss_limits *limits, double a, double b, double k)
{
    double phase = (b - a) * k;
    double width = (b - a) / a;
    gauss_choice choice = {1, 1};
    const double need = phase + width * limits->stiffness[GAUSS_MOST_NODES];
    if (need > limits->reach[GAUSS_MOST_NODES]) {
        const double spans = ceil(need / limits->reach[GAUSS_MOST_NODES]);
        choice.spans = (size_t)spans;
        phase /= spans;
        width /= spans;
    }
    while (choice.nodes < GAUSS_MOST_NODES &&
           phase + width * limits->stiffness[choice.nodes] > limits->reach[choice.nodes]) {
        choice.nodes++;
    }
    return choice;
}

/* P_n(x), and its derivative through `slope`. */
static long double legendre(size_t n, long double x, long double *slope)
{
    long double previous = 1.0L;
    long double value = x;
    for (size_t i = 1; i < n; i++) {
        const long double m = (long double)i;
        const long double next = ((2.0L * m + 1.0L) * x * value - m * previous) / (m + 1.0L);
        previous = value;
        value = next;
    }
    *slope = (long double)n * (previous - x * value) / ((1.0L - x) * (1.0L + x));
    return value;
}

void gauss_rule_init(gauss_rule *rule, size_t count)
{
    for (size_t i = 0; 2 * i < count; i++) {
        long double x = cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5));
        long double slope = 0.0L;
        for (int step = 0; step <= NEWTON_STEPS; step++) { /* the last is for the slope */
            const long double value = legendre(count, x, &slope);
            x -= value / slope;
        }
        rule->nodes[i] = (double)((1.0L - x) / 2.0L);
        rule->nodes[count - 1 - i] = (double)((1.0L + x) / 2.0L);
        rule->weights[i] = (double)(1.0L / ((1.0L - x) * (1.0L + x) * slope * slope));
        rule->weights[count - 1 - i] = rule->weights[i];
    }
}
