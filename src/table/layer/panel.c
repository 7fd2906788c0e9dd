/* Lagrange's and Legendre's polynomials at a panel's nodes. */
#include "table/layer/panel.h"

#include "table/rule/piecewise/gauss.h"

#include <math.h>
#include <string.h>

_Static_assert(2 * PANEL_NODES == MOST_NODES, "two matrices lie side by side");

/* log 32! */
#define LOG_FACTORIAL 81.557959456115037

/* Takes Legendre's polynomials of degrees n - 1 and n, at the nodes, one degree up. */
static void raise_degree(const panel *p, size_t n, double *before, double *now)
{
    const double a = (double)(2 * n + 1) / (double)(n + 1), b = (double)n / (double)(n + 1);
    for (size_t j = 0; j < PANEL_NODES; j++) {
        const double next = a * (2.0 * p->nodes[j] - 1.0) * now[j] - b * before[j];
        before[j] = now[j];
        now[j] = next;
    }
}

/* Each node's Lagrange polynomial at an x that is no node. */
static void find_lagrange(const panel *p, double x, double *values)
{
    double total = 0.0;
    for (size_t j = 0; j < PANEL_NODES; j++) {
        values[j] = p->barycentric[j] / (x - p->nodes[j]);
        total += values[j];
    }
    for (size_t j = 0; j < PANEL_NODES; j++)
        values[j] /= total;
}

void panel_init_nodes(panel *p)
{
    gauss_rule rule;
    gauss_rule_init(&rule, PANEL_NODES);
    memcpy(p->nodes, rule.nodes, sizeof p->nodes);
    memcpy(p->weights, rule.weights, sizeof p->weights);
}

void panel_init(panel *p)
{
    memset(p, 0, sizeof *p);
    panel_init_nodes(p);
    for (size_t j = 0; j < PANEL_NODES; j++) {
        p->barycentric[j] = (j % 2 ? -1.0 : 1.0) *
                            sqrt(p->nodes[j] * p->nodes[PANEL_NODES - 1 - j] * p->weights[j]);
        p->last[1][j] = 1.0;
    }
    for (size_t n = 0; n + 1 < PANEL_NODES; n++)
        raise_degree(p, n, p->last[0], p->last[1]);
    for (size_t j = 0; j < PANEL_NODES; j++) {
        for (size_t half = 0; half < 2; half++) {
            p->last[half][j] *= sqrt((double)(2 * (PANEL_NODES - 2 + half) + 1));
            double *column = p->halves[0] + j * MOST_NODES + half * PANEL_NODES;
            find_lagrange(p, 0.5 * (p->nodes[j] + (double)half), column);
            for (size_t i = 0; i < PANEL_NODES; i++)
                p->halves[1][i * MOST_NODES + half * PANEL_NODES + j] = column[i];
        }
    }
}

double panel_unresolved(const panel *p, const double *masses)
{
    return fabs(panel_dot(p->last[0], masses)) + fabs(panel_dot(p->last[1], masses));
}

/* From the power's integrals against Legendre's polynomials, which are ratios of gamma functions.
 */
void panel_power(const panel *p, double exponent, double *masses)
{
    double before[PANEL_NODES] = {0}, now[PANEL_NODES], moment = 1.0;
    for (size_t j = 0; j < PANEL_NODES; j++) {
        now[j] = 1.0;
        masses[j] = 0.0;
    }
    for (size_t n = 0; n < PANEL_NODES; n++) {
        for (size_t j = 0; j < PANEL_NODES; j++)
            masses[j] += (double)(2 * n + 1) * moment * p->weights[j] * now[j];
        moment *= (exponent - 1.0 - (double)n) / (exponent + 1.0 + (double)n);
        raise_degree(p, n, before, now);
    }
}

/* The first coefficient that is left out of cos(reach x), on [-1, 1], is (reach / 2)^32 / 32!. */
double panel_reach(double epsilon)
{
    return 2.0 * exp((log(epsilon) + LOG_FACTORIAL) / PANEL_NODES);
}
