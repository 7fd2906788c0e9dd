/* The inner sum of section 5.1. */
#include "method/townsend/terms.h"

#include <math.h>

static double factorial(int n)
{
    double product = 1.0;
    for (int i = 2; i <= n; i++)
        product *= i;
    return product;
}

/* Adds `factor` times B with every order raised by `step`. */
static void add_shifted(townsend_combination *sum, const townsend_combination *B, int step,
                        double factor)
{
    for (int i = 0; i < TOWNSEND_ORDERS; i++)
        if (i + step >= 0 && i + step < TOWNSEND_ORDERS)
            sum->weights[i + step] += factor * B->weights[i];
}

townsend_combination townsend_neumann(const townsend_combination *B, int u, int K, int T)
{
    townsend_combination B_u = {{0.0}};
    for (int t = 0; t < T && 2 * t <= u; t++) {
        const int s = u - 2 * t;
        if (s >= K)
            continue;
        const double taylor = ldexp(t % 2 ? -1.0 : 1.0, -u) / (factorial(t) * factorial(u - t));
        add_shifted(&B_u, B, -s, taylor);
        if (s > 0) /* J_{-s} = (-1)^s J_s */
            add_shifted(&B_u, B, s, s % 2 ? -taylor : taylor);
    }
    return B_u;
}
