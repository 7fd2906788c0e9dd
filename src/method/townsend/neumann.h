/* Section 5.1: Neumann's addition formula and Taylor's series, rearranged by powers of dz. For a
 * combination B of Bessel functions, B(z + dz) is the sum over u < 2T + K - 2 of dz^u B_u(z),
 * where each B_u is a combination too. */
#ifndef HANKEL_METHOD_TOWNSEND_NEUMANN_H
#define HANKEL_METHOD_TOWNSEND_NEUMANN_H

/* Each use of the formula reaches K - 1 orders further. A DHT uses it twice, and K is 6 at
 * HANKEL_MIN_EPSILON. */
enum { TOWNSEND_MOST_STEP = 10, TOWNSEND_ORDERS = 2 * TOWNSEND_MOST_STEP + 1 };

/* The sum of weights[TOWNSEND_MOST_STEP + i] J_{nu+i}. */
typedef struct {
    double weights[TOWNSEND_ORDERS];
} townsend_combination;

/* J_nu alone. */
static inline townsend_combination townsend_single_order(void)
{
    return (townsend_combination){.weights[TOWNSEND_MOST_STEP] = 1.0};
}

static inline int townsend_neumann_powers(int K, int T)
{
    return 2 * T + K - 2;
}

/* B_u. Its orders differ from those of B by u, u - 2, u - 4 and so on. */
townsend_combination townsend_neumann(const townsend_combination *B, int u, int K, int T);

#endif
