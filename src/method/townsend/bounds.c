/* The error bounds of Hankel's, Taylor's and Neumann's expansions, solved for the argument. */
#include "method/townsend/bounds.h"

#include <math.h>

/* The paper's count. Each step gains a factor of 2M + 1/2 or more. */
enum { FIXED_POINT_STEPS = 4 };

/* The constant of Lemma 3.1. */
static const double NEUMANN_CONSTANT = 5.2;

/* In logarithms, because a_{2M} overflows at high orders. */
double townsend_s(int nu, int M, double epsilon)
{
    double log_a = 0.0;
    for (int m = 0; m < 2 * M; m++)
        log_a += log(fabs(townsend_a_ratio(nu, m)));
    const double next = fabs(townsend_a_ratio(nu, 2 * M));

    double s = 1.0;
    for (int step = 0; step < FIXED_POINT_STEPS; step++)
        s = exp((log_a + log(sqrt(M_2_PI) * (1.0 + next / s) / epsilon)) / (2.0 * M + 0.5));
    return s;
}

static double log_factorial(int n)
{
    double sum = 0.0;
    for (int i = 2; i <= n; i++)
        sum += log(i);
    return sum;
}

double townsend_t(int nu, int T, double epsilon)
{
    return 2.0 * exp((log_factorial(T + nu) + log_factorial(T) + log(epsilon)) / (2.0 * T + nu));
}

double townsend_neumann_radius(int K, double epsilon)
{
    return 2.0 / M_E * pow(epsilon / NEUMANN_CONSTANT, 1.0 / K);
}

/* The n at which Lemma 3.2's bound on b_n, 1 / (8 (n - 1/4) pi), falls to `radius`. */
static double first_root_within(double radius)
{
    return 1.0 / (8.0 * M_PI * radius) + 0.25;
}

double townsend_p(int K, double epsilon)
{
    return first_root_within(townsend_neumann_radius(K, epsilon));
}

double townsend_q(int T, double epsilon)
{
    return first_root_within(townsend_t(0, T, epsilon));
}
