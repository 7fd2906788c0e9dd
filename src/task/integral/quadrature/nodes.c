/* Counts and places the nodes of a zone. */
#include "task/integral/quadrature/nodes.h"

#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>

/* Takes nodes one by one. Without rules it only counts them. */
typedef struct {
    nodes *out;
    gauss_rule *rules; /* by length, each computed when first used */
} collector;

static void collect(const collector *c, dd r, double weight)
{
    nodes *n = c->out;
    if (c->rules) {
        n->hi[n->count] = r.hi;
        n->lo[n->count] = r.lo;
        n->weights[n->count] = weight;
    }
    n->count++;
}

static void collect_knots(const collector *c, const division *l, const zone *r)
{
    const double *x = l->table->knots.values;
    const size_t last = l->table->knots.count - 1;
    for (size_t i = spline_interval(l->table, r->from); i <= last && x[i] <= r->to; i++) {
        if (x[i] > r->from || r->from == 0.0) {
            collect(c, dd_of(x[i]), (x[size_min(i + 1, last)] - x[i > 0 ? i - 1 : 0]) / 2.0);
        }
    }
}

/* The integrand is r^s times a smooth function. One node is exact for r^s and r^(s+1). */
static void collect_origin(const collector *c, const division *l, double length)
{
    const double s = l->problem.power + l->problem.order;
    const double t = (s + 1.0) / (s + 2.0);
    collect(c, dd_of(length * t), length / ((s + 1.0) * pow(t, s)));
}

static void collect_spans(const collector *c, gauss_choice choice, double a, double b)
{
    if (!c->rules) {
        c->out->count += choice.spans * choice.nodes;
        return;
    }
    gauss_rule *rule = &c->rules[choice.nodes];
    if (rule->weights[0] == 0.0) {
        gauss_rule_init(rule, choice.nodes);
    }
    double start = a;
    for (size_t span = 1; span <= choice.spans; span++) {
        const double end =
            span == choice.spans ? b : a + (b - a) * ((double)span / (double)choice.spans);
        const double length = end - start; /* exact, since b <= 2a */
        for (size_t i = 0; i < choice.nodes; i++) {
            collect(c, dd_sum(start, length * rule->nodes[i]), length * rule->weights[i]);
        }
        start = end;
    }
}

static void collect_zone(const collector *c, const division *l, const zone *r)
{
    if (l->problem.rule == HANKEL_TRAPEZOID) {
        collect_knots(c, l, r);
        return;
    }
    const double k = r->count > 0 ? l->k.values[r->count - 1] : 0.0;
    piece p = division_start(l, r->from);
    while (division_next_piece(l, r->level, r->to, &p)) {
        const double a = p.a > r->from ? p.a : r->from;
        const double b = p.b < r->to ? p.b : r->to;
        if (a == 0.0) {
            collect_origin(c, l, b);
        } else if (a < b) {
            collect_spans(c, gauss_choose(&l->gauss, a, b, k), a, b);
        }
    }
}

size_t nodes_count(const division *l, const zone *r)
{
    nodes n = {0};
    collect_zone(&(collector){&n, NULL}, l, r);
    return n.count;
}

bool nodes_create(nodes *n, const division *l, const zone *r)
{
    *n = (nodes){0};
    const size_t count = nodes_count(l, r);
    if (count == 0) {
        return true;
    }
    *n = (nodes){0, memory_doubles(count), memory_doubles(count), memory_doubles(count)};
    const collector c = {n, calloc(GAUSS_MOST_NODES + 1, sizeof(gauss_rule))};
    const bool allocated = n->hi && n->lo && n->weights && c.rules;
    if (allocated) {
        collect_zone(&c, l, r);
    }
    free(c.rules);
    return allocated;
}

void nodes_destroy(nodes *n)
{
    free(n->hi);
    free(n->lo);
    free(n->weights);
}
