/* Interpolation on [-1, 1] at Chebyshev's nodes of the first kind, in double-doubles: from values
 * at the nodes to the series sum over j of c_j T_j(x). */
#ifndef HANKEL_NUMERIC_CHEBYSHEV_H
#define HANKEL_NUMERIC_CHEBYSHEV_H

#include "numeric/dd.h"

#include <stddef.h>

/* The longest fit is that of a window's inverse transform, in method/window_fit.c. */
enum { CHEBYSHEV_MOST_NODES = 68 };

typedef struct {
    double head, tail;
} chebyshev_split;

typedef struct {
    size_t count;
    dd cosines[4 * CHEBYSHEV_MOST_NODES];             /* cos(k pi / (2 count)), for k < 4 count */
    chebyshev_split splits[4 * CHEBYSHEV_MOST_NODES]; /* the same, as the fit multiplies them */
} chebyshev_rule;

/* For 1 <= count <= CHEBYSHEV_MOST_NODES. */
void chebyshev_rule_init(chebyshev_rule *rule, size_t count);

/* The nodes ascend, and node count - 1 - i is exactly minus node i. */
static inline dd chebyshev_node(const chebyshev_rule *rule, size_t i)
{
    return rule->cosines[2 * (rule->count - i) - 1];
}

/* From `count` values at the nodes to `count` coefficients, in another array. Each is within 1e-21
 * of the largest value, which must lie between 1e-280 and 1e290. */
void chebyshev_fit(const chebyshev_rule *rule, const dd *values, dd *series);

/* The same map, rounded to doubles: matrix[i stride + j] is what value i adds to coefficient j. */
void chebyshev_fit_matrix(const chebyshev_rule *rule, double *matrix, size_t stride);

/* Rewrites a series, in place, as the coefficients of 1, x, x^2, ... */
void chebyshev_to_powers(dd *series, size_t terms);

/* A series of terms >= 1 at x, by Clenshaw's recurrence in doubles. */
static inline double chebyshev_value(const double *series, size_t terms, double x)
{
    double next = 0.0;
    double current = 0.0;
    for (size_t j = terms - 1; j > 0; j--) {
        const double value = series[j] + 2.0 * x * current - next;
        next = current;
        current = value;
    }
    return series[0] + x * current - next;
}

#endif
