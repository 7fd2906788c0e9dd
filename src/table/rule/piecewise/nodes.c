/* Counts, places and reads the nodes of a zone. */
#include "table/rule/piecewise/nodes.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>

/* The functions below take nodes one by one. While `n` has no arrays, they only count them. */

static void collect(nodes *n, dd r, double weight)
{
    if (n->hi) {
        n->hi[n->count] = r.hi;
        n->lo[n->count] = r.lo;
        n->weights[n->count] = weight;
    }
    n->count++;
}

/* The knots beside the range move onto its limits, and those further out have no weight. */
static void collect_knots(nodes *n, const division *d, const zone *zn)
{
    const double *x = d->table.knots.values;
    const size_t last = d->table.knots.count - 1;
    const r_range range = d->range;
    for (size_t i = spline_interval(&d->table, zn->from); i <= last; i++) {
        const double r = x[i] < range.from ? range.from : x[i] > range.to ? range.to : x[i];
        const double below = i > 0 && x[i - 1] > range.from ? x[i - 1] : range.from;
        const double above = i < last && x[i + 1] < range.to ? x[i + 1] : range.to;
        if (r > zn->to) {
            return;
        }
        if (below < above && (r > zn->from || zn->from == 0.0)) {
            const bool below_jump = i < last && x[i] == x[i + 1];
            collect(n, (dd){r, below_jump ? -SPLINE_JUST_BELOW * r : 0.0}, (above - below) / 2.0);
        }
    }
}

/* The integrand is r^s times a smooth function. */
static void collect_origin(nodes *n, const division *d, double length)
{
    const gauss_node node = gauss_at_origin(d->kernel.power + d->kernel.order);
    collect(n, dd_of(length * node.place), length * node.weight);
}

static void collect_spans(nodes *n, gauss_rules *rules, gauss_choice choice, double a, double b)
{
    if (!n->hi) {
        n->count += choice.spans * choice.nodes;
        return;
    }
    const gauss_rule *rule = gauss_rule_of(rules, choice.nodes);
    double start = a;
    for (size_t span = 1; span <= choice.spans; span++) {
        const double end = gauss_span_end(choice, a, b, span);
        const double length = end - start;
        for (size_t i = 0; i < choice.nodes; i++) {
            collect(n, dd_sum(start, length * rule->nodes[i]), length * rule->weights[i]);
        }
        start = end;
    }
}

static void collect_zone(nodes *n, gauss_rules *rules, const division *d, const zone *zn)
{
    if (d->is_trapezoid) {
        collect_knots(n, d, zn);
        return;
    }
    const double k = zn->count > 0 ? d->k.values[zn->count - 1] : 0.0;
    tract p = division_start(d, zn->from);
    size_t nodes_before = 1;
    for (size_t tracts = 1; division_next_tract(d, zn->tier, zn->to, &p); tracts++) {
        if (tracts % CALL_POINTS == 0 && call_cancelled()) {
            return;
        }
        const double a = p.a > zn->from ? p.a : zn->from;
        const double b = p.b < zn->to ? p.b : zn->to;
        if (a == 0.0) {
            collect_origin(n, d, b);
        } else if (a < b) {
            const gauss_choice choice = gauss_choose(&d->gauss, a, b, k, nodes_before);
            collect_spans(n, rules, choice, a, b);
            nodes_before = choice.nodes;
        }
    }
}

size_t nodes_count(const division *d, const zone *zn)
{
    if (zone_is_even(zn)) {
        return even_node_count(&d->even, zn->last_knot - zn->first_knot);
    }
    nodes n = {0};
    collect_zone(&n, NULL, d, zn);
    return n.count;
}

double nodes_memory(const division *d, const zone *zn, size_t count)
{
    return zone_is_even(zn) ? smoothing_memory(&d->even) : 3.0 * sizeof(double) * (double)count;
}

hankel_status nodes_create(nodes *n, const division *d, const zone *zn, size_t count,
                           gauss_rules *rules)
{
    *n = (nodes){0};
    if (zone_is_even(zn)) {
        *n = (nodes){.count = count,
                     .even = smoothing_create(&d->even, &d->table, zn->first_knot, zn->last_knot)};
        return n->even ? HANKEL_OK : HANKEL_NO_MEMORY;
    }
    if (count > 0 && !call_cancelled()) {
        *n = (nodes){0, memory_doubles(count), memory_doubles(count), memory_doubles(count), NULL};
        if (!n->hi || !n->lo || !n->weights) {
            return HANKEL_NO_MEMORY;
        }
        collect_zone(n, rules, d, zn);
    }
    return call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
}

void nodes_destroy(nodes *n)
{
    memory_free(n->hi);
    memory_free(n->lo);
    memory_free(n->weights);
    memory_free(n->even);
}

void nodes_read(const nodes *n, size_t index, node_chunk *chunk)
{
    const size_t first = index * CHUNK_NODES;
    chunk->all = n;
    chunk->first = first;
    chunk->count = size_min(CHUNK_NODES, n->count - first);
    chunk->hi = n->even ? chunk->room[0] : n->hi + first;
    chunk->lo = n->even ? chunk->room[1] : n->lo + first;
    chunk->weights = n->even ? chunk->room[2] : n->weights + first;
    if (n->even) {
        points_read(&n->even->nodes, first, chunk->count, chunk->room[0], chunk->room[1]);
        const double step = n->even->nodes.scale.hi;
        for (size_t i = 0; i < CHUNK_NODES; i++) {
            chunk->room[2][i] = step;
        }
    }
}

void nodes_evaluate(const node_chunk *chunk, const splines *f, size_t vector, double *out)
{
    if (chunk->all->even) {
        smoothing_apply(chunk->all->even, f, vector, chunk->first, chunk->count, out);
    } else {
        splines_evaluate(f, vector, chunk->hi, chunk->lo, chunk->count, out);
    }
}

void nodes_scatter(const nodes *n, size_t index, const double *terms, int exponent,
                   const spline_weights *w, size_t vector)
{
    const size_t first = index * CHUNK_NODES;
    const size_t count = size_min(CHUNK_NODES, n->count - first);
    if (n->even) {
        smoothing_transpose(n->even, w, vector, first, count, terms, exponent);
    } else {
        spline_weights_add_points(w, vector, n->hi + first, n->lo + first, count, terms, exponent);
    }
}
