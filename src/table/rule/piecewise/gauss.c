/* Gauss-Legendre rules to the last digit, which GSL has for some lengths only, and their error
 * bound. */
#include "table/rule/piecewise/gauss.h"

#include "numeric/dd.h"

#include <math.h>
#include <stdbool.h>

/* Newton's method squares the error at each step, from a first guess that has two digits or more.
 * So many steps are taken in doubles, and set_nodes takes one more in double-doubles. */
enum { NEWTON_STEPS = 3 };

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

static bool suffice(const gauss_limits *limits, size_t nodes, double phase, double width)
{
    return phase + width * limits->stiffness[nodes] <= limits->reach[nodes];
}

gauss_choice gauss_choose(const gauss_limits *limits, double a, double b, double k, size_t nodes)
{
    double phase = (b - a) * k;
    double width = (b - a) / a;
    gauss_choice choice = {1, nodes};
    const double need = phase + width * limits->stiffness[GAUSS_MOST_NODES];
    if (need > limits->reach[GAUSS_MOST_NODES]) {
        const double spans = ceil(need / limits->reach[GAUSS_MOST_NODES]);
        choice.spans = (size_t)spans;
        phase /= spans;
        width /= spans;
    }
    /* The first step up or down is taken without a branch, which uneven rows would mispredict. */
    choice.nodes += (nodes < GAUSS_MOST_NODES) & !suffice(limits, nodes, phase, width);
    choice.nodes -= (nodes > 1) & suffice(limits, nodes - 1, phase, width);
    while (choice.nodes > 1 && suffice(limits, choice.nodes - 1, phase, width)) {
        choice.nodes--;
    }
    while (choice.nodes < GAUSS_MOST_NODES && !suffice(limits, choice.nodes, phase, width)) {
        choice.nodes++;
    }
    return choice;
}

/* Legendre's polynomials are taken as L_m = m! P_m, whose recurrence has no division:
 * L_{m+1} = (2m + 1) x L_m - m^2 L_{m-1}. Then (1 - x^2) L_n' = n (n L_{n-1} - x L_n). */
static double newton_step(size_t count, double x)
{
    double previous = 1.0;
    double value = x;
    for (size_t i = 1; i < count; i++) {
        const double m = (double)i;
        const double next = (2.0 * m + 1.0) * x * value - m * m * previous;
        previous = value;
        value = next;
    }
    const double n = (double)count;
    return x - value * (1.0 - x * x) / (n * (n * previous - x * value));
}

/* Sets node i and its mirror image, from x within about 1e-15 of a root of P_n. The weight on
 * [0, 1] is (1 - x^2) / A^2, where A = (1 - x^2) P_n' is stationary at a root, so x will do for A.
 */
static void set_nodes(gauss_rule *rule, size_t count, size_t i, double x, dd factorial)
{
    dd previous = dd_of(1.0);
    dd value = dd_of(x);
    for (size_t j = 1; j < count; j++) {
        const double m = (double)j;
        const dd next =
            dd_sub(dd_mul(dd_product(2.0 * m + 1.0, x), value), dd_mul_double(previous, m * m));
        previous = value;
        value = next;
    }
    const double n = (double)count;
    const dd slope = dd_mul_double(dd_add_double(dd_mul_double(previous, n), -x * value.hi), n);
    const double step = -value.hi * (1.0 - x * x) / slope.hi;
    const dd below = dd_add_double(dd_sum(1.0, -x), -step);
    const dd above = dd_add_double(dd_sum(1.0, x), step);
    const dd inverse = dd_div(factorial, slope); /* 1 / A */
    rule->nodes[i] = below.hi / 2.0;
    rule->nodes[count - 1 - i] = above.hi / 2.0;
    rule->weights[i] = dd_mul(dd_mul(below, above), dd_mul(inverse, inverse)).hi;
    rule->weights[count - 1 - i] = rule->weights[i];
}

void gauss_rule_init(gauss_rule *rule, size_t count)
{
    dd factorial = dd_of(1.0);
    for (size_t m = 2; m <= count; m++) {
        factorial = dd_mul_double(factorial, (double)m);
    }
    for (size_t i = 0; 2 * i < count; i++) {
        double x = cos(M_PI * ((double)i + 0.75) / ((double)count + 0.5)); /* Tricomi's guess */
        for (int step = 0; step < NEWTON_STEPS; step++) {
            x = newton_step(count, x);
        }
        set_nodes(rule, count, i, x, factorial);
    }
}

const gauss_rule *gauss_rule_of(gauss_rules *rules, size_t count)
{
    gauss_rule *rule = &rules->by_length[count];
    if (rule->weights[0] == 0.0) {
        gauss_rule_init(rule, count);
    }
    return rule;
}

gauss_node gauss_at_origin(double s)
{
    const double place = (s + 1.0) / (s + 2.0);
    return (gauss_node){place, 1.0 / ((s + 1.0) * pow(place, s))};
}
