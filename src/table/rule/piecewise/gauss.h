/* Gauss-Legendre rules, and how many nodes an integrand p(r) r^q G(kr) needs, where p is a
 * polynomial and no derivative of G exceeds 1. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_GAUSS_H
#define HANKEL_TABLE_RULE_PIECEWISE_GAUSS_H

#include <stddef.h>

/* Longer rules save few nodes a radian, and their nodes' rounding would show in the phase. */
enum { GAUSS_MOST_NODES = 64 };

/* n nodes suffice on [a, a + h] if h (k + stiffness[n] / a) <= reach[n]. */
typedef struct {
    double reach[GAUSS_MOST_NODES + 1];
    double stiffness[GAUSS_MOST_NODES + 1];
} gauss_limits;

/* For p of that degree (at most 3), |q| + 1 <= `exponent`, and a relative error of `tolerance`. */
void gauss_limits_init(gauss_limits *limits, int degree, double exponent, double tolerance);

/* A tract is cut into spans where the longest rule does not suffice. */
typedef struct {
    size_t spans; /* of equal length */
    size_t nodes; /* in each */
} gauss_choice;

/* For 0 < a < b. The search starts from `nodes`, from 1 to GAUSS_MOST_NODES. */
gauss_choice gauss_choose(const gauss_limits *limits, double a, double b, double k, size_t nodes);

/* Where span number `span` ends, counting from 1. Since b <= 2a, the spans' lengths are exact. */
static inline double gauss_span_end(gauss_choice choice, double a, double b, size_t span)
{
    return span == choice.spans ? b : a + (b - a) * ((double)span / (double)choice.spans);
}

/* The rule on [0, 1], ascending. */
typedef struct {
    double nodes[GAUSS_MOST_NODES];
    double weights[GAUSS_MOST_NODES];
} gauss_rule;

void gauss_rule_init(gauss_rule *rule, size_t count);

typedef struct {
    double place, weight;
} gauss_node;

/* The one-point rule on [0, 1] that is exact for r^s and r^(s+1), where s > -1. */
gauss_node gauss_at_origin(double s);

/* The rules of all lengths, each computed when first asked for. It starts as all zeros. */
typedef struct {
    gauss_rule by_length[GAUSS_MOST_NODES + 1];
} gauss_rules;

const gauss_rule *gauss_rule_of(gauss_rules *rules, size_t count);

#endif
