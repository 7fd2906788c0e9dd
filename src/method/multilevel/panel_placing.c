/* Where panels go, and how many nodes each has. */
#include "method/multilevel/budget.h"
#include "method/multilevel/panels.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>

enum { SIZES = MOST_NODES / NODE_STEP };

/* Next to a branch point at 0, a panel [a, b] keeps b at most this times a. */
static const double MOST_RATIO = 4.0;

/* A panel replaces at least this many points for each node. */
static const double LEAST_SAVING = 1.25;

/* The reciprocal of a shorter panel's length could overflow. */
static const double LEAST_LENGTH = 1e-290;

/* Chebyshev's recurrence loses about this times h^1.5, relative to the values, at the ends of a
 * panel whose half-length times the bandwidth is h. */
static const double RECURRENCE_ROUNDING = 3e-17;

/* At the tightest tolerance the first panel has this h: J_0 then varies little on it, and only the
 * variation is rounded. */
static const double FIRST_REACH = 0.4;
static const double TIGHTEST = 2e-15;

/* Interpolating exp(i h y) at n nodes is off by about 4 J_n(h): here by Debye's form of it. */
static double log_error(double n, double h)
{
    const double root = sqrt(n * n - h * h);
    return root - n * log((n + root) / h) + 0.5 * log(8.0 / (M_PI * root));
}

void panel_rules_init(panel_rules *rules, double order, double tolerance)
{
    rules->tolerance = tolerance;
    rules->branch_point = order != floor(order);
    const double goal = log(tolerance * SHARE_PANEL);
    for (size_t i = 0; i < SIZES; i++) {
        const double n = (double)((i + 1) * NODE_STEP);
        double h = 0.7 * n * exp(goal / n);
        for (int step = 0; step < 4; step++) /* Newton's method in log h, from below */
            h *= exp((goal - log_error(n, h)) / sqrt(n * n - h * h));
        rules->reach[i] = h;
    }
}

/* The greatest h for a panel that starts at the argument z. Short panels near 0, where J_nu is
 * large, keep the last digit. */
static double greatest_reach(const panel_rules *rules, double z)
{
    const double inverse_amplitude = fmax(1.6, sqrt(M_PI_2 * z));
    const double limit =
        rules->tolerance * SHARE_PANEL_ROUNDING * inverse_amplitude / RECURRENCE_ROUNDING;
    const double most =
        fmin(0.999 * rules->reach[SIZES - 1], (FIRST_REACH + z) * rules->tolerance / TIGHTEST);
    return limit * limit > most * most * most ? most : cbrt(limit * limit);
}

/* More than MOST_NODES if that many do not serve. `centre` is in half-lengths from 0. */
static size_t nodes_needed(const panel_rules *rules, double h, double centre)
{
    size_t size = 0;
    while (size < SIZES && h > rules->reach[size])
        size++;
    const size_t nodes = (size + 1) * NODE_STEP;
    if (!rules->branch_point || centre * h >= (double)nodes)
        return nodes;
    /* The best Bernstein ellipse would hold the branch point: take the one through it. */
    const double height = sqrt(centre * centre - 1.0);
    const double needed =
        (h * height + log(4.0 / (rules->tolerance * SHARE_PANEL))) / log(centre + height);
    return size_max(nodes, (size_t)ceil(needed / NODE_STEP) * NODE_STEP);
}

double panel_rules_nodes(const panel_rules *rules, double product)
{
    const double h = fmin(greatest_reach(rules, product / 3.0), product / 2.0);
    return (double)nodes_needed(rules, h, INFINITY) *
           (product / (2.0 * h) + (rules->branch_point ? 3.0 : 0.5));
}

/* The longest panel that may start at point `first`; without nodes if it would not pay. */
static panel panel_from(const panel_rules *rules, const points *at, size_t first, double bandwidth)
{
    const double ulp = 0x1p-52; /* the ends allow for the points' low parts */
    const double a = points_at(at, first).hi * (1.0 - ulp);
    double length = 2.0 * greatest_reach(rules, a * bandwidth) / bandwidth;
    if (rules->branch_point)
        length = fmin(length, (MOST_RATIO - 1.0) * a);
    const points rest = points_slice(at, first, at->count - first);

    panel p = {.first = first};
    for (;;) {
        p.count = points_below(&rest, a + length);
        if (p.count <= NODE_STEP)
            return p;
        const double b = points_at(&rest, p.count - 1).hi * (1.0 + ulp);
        const double half = 0.5 * fmax(b - a, LEAST_LENGTH);
        p.map = (cell_map){a + half, dd_of(1.0 / half)};
        if (!isfinite(b) || (rules->branch_point && p.map.origin < 1.5 * half))
            return p;
        const size_t nodes = nodes_needed(rules, half * bandwidth, p.map.origin / half);
        if (nodes <= MOST_NODES) {
            p.nodes = (double)p.count >= LEAST_SAVING * (double)nodes ? nodes : 0;
            return p;
        }
        length = fmin(length, 2.0 * half) * 0.75;
    }
}

static bool append(panel_set *set, panel p, size_t *capacity)
{
    p.first_node = set->nodes;
    set->nodes += p.nodes ? p.nodes : p.count;
    if (p.nodes) {
        set->moved += p.count;
        set->fullest = size_max(set->fullest, p.count);
    } else if (set->count > 0 && set->list[set->count - 1].nodes == 0) {
        set->list[set->count - 1].count += p.count;
        return true;
    }
    if (set->count == *capacity) {
        *capacity = 2 * *capacity + 16;
        panel *longer = realloc(set->list, *capacity * sizeof *longer);
        if (!longer)
            return false;
        set->list = longer;
    }
    set->list[set->count++] = p;
    return true;
}

bool panels_lay(panel_set *set, const panel_rules *rules, const points *at, double bandwidth)
{
    *set = (panel_set){.at = *at};
    size_t capacity = 0;
    bandwidth = fmax(bandwidth, LEAST_LENGTH);
    const double longest = 2.0 * rules->reach[SIZES - 1] / bandwidth;
    if (!at->hi && longest < MOST_NODES * at->scale.hi) /* nearly even, and sparse throughout */
        return append(set, (panel){.count = at->count}, &capacity);

    for (size_t first = 0; first < at->count;) {
        const size_t ahead = size_min(first + MOST_NODES, at->count - 1);
        panel p = {.first = first, .count = MOST_NODES / 2};
        if (!at->hi || points_at(at, ahead).hi - points_at(at, first).hi <= longest)
            p = panel_from(rules, at, first, bandwidth);
        p.count = size_min(size_max(p.count, 1), at->count - first);
        if (!append(set, p, &capacity))
            return false;
        first += p.count;
    }
    return true;
}
