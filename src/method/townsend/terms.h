/* The matrix where r omega >= s, as a sum of terms that are each a trigonometric matrix between
 * two diagonal ones. Section 6 expands in e_k, section 5 expands each result in b_n, and section
 * 4.1 applies Hankel's expansion to each result of that. */
#ifndef HANKEL_METHOD_TOWNSEND_TERMS_H
#define HANKEL_METHOD_TOWNSEND_TERMS_H

#include "method/townsend/parameters.h"

#include <stdbool.h>
#include <stddef.h>

/* ---- neumann.c: section 5.1: Neumann's addition formula and Taylor's series, rearranged by powers
 * of dz. For a combination B of Bessel functions, B(z + dz) is the sum over u < 2T + K - 2 of dz^u
 * B_u(z), where each B_u is a combination too. */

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

/* ---- terms.c */

/* With r and z = r omega taken on the even lattice, entry (k, n) of a term is
 *     (e_k omega_n)^u (r b_n)^v (s / z)^(m + 1/2) (d1 cos z + d2 sin z). */
typedef struct {
    int u, v, m;
    double d1, d2;
    double log_amplitude; /* of the last factor */
} townsend_term;

typedef struct {
    townsend_term *items;
    size_t count;
} townsend_terms;

/* The paper's count of Schlomilch evaluations: 1, 2T + K - 2, or its square. */
size_t townsend_evaluations(const townsend_parameters *p);

/* 2M terms for each evaluation. False when out of memory. Release `items` with memory_free(). */
bool townsend_terms_create(townsend_terms *terms, const townsend_parameters *p);

#endif
