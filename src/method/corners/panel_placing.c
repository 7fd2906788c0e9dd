/* Where panels go, and how many nodes each has. Throughout, h is a panel's half-length times the
 * bandwidth, so that the sum varies on it no faster than exp(i h y) does for -1 <= y <= 1. */
#include "method/corners/budget.h"
#include "method/corners/panels.h"
#include "method/method.h"
#include "numeric/call.h"
#include "numeric/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    SIZES = MOST_NODES / NODE_STEP,
    NEWTON_STEPS = 4,            /* bring each most_h within 2e-7 of its limit */
    FIRST_CAPACITY = 16,         /* of the list of panels */
    POLL_PANELS = 1 << 12,       /* panels between checks for cancellation: some milliseconds */
    SPARSE_STEP = MOST_NODES / 2 /* points that are passed over where they are too sparse to thin */
};

/* Next to a branch point at 0, a panel [a, b] keeps b at most this times a. Each node then gains a
 * factor of 3, so 36 reach the tightest tolerance. */
static const double MOST_RATIO = 4.0;

/* Such a panel's centre is 5/3 half-lengths from 0. One that is nearer than this has been stretched
 * to LEAST_LENGTH, and gets no nodes. */
static const double LEAST_CENTRE = 1.5;

/* A panel replaces at least this many points for each node. Fewer would not pay for moving them:
 * COST_PANEL_POINT is about a quarter of what a point costs in a corner. */
static const double LEAST_SAVING = 1.25;

/* The reciprocal of a shorter panel's length could overflow. */
static const double LEAST_LENGTH = 1e-290;

/* A panel that would need too many nodes is tried again at this part of its length. */
static const double SHORTENING = 0.75;

/* Chebyshev's recurrence loses about this times h^1.5, relative to the values, at a panel's ends.
 */
static const double RECURRENCE_ROUNDING = 3e-17;

/* The values are taken to be J_nu's amplitude, sqrt(2 / pi z), but near 0 no more than one over
 * this, which is about the mean of J_0 up to its first root. */
static const double LEAST_INVERSE_AMPLITUDE = 1.6;

/* At the tightest tolerance the first panel has this h: J_0 then varies by 0.15 on it, and only the
 * variation is rounded. */
static const double FIRST_H = 0.4;

/* Panels use this fraction of the greatest h, so that rounding does not carry one past it. */
static const double USABLE_H = 0.999;

/* For large n, J_n(h) is about (e h / 2n)^n, which is exp(goal) at h = (2 / e) n exp(goal / n). */
static const double FIRST_GUESS = 0.7;

/* For the forecast, a range from 0 has panels as long as those at this part of it, */
static const double TYPICAL_PLACE = 1.0 / 3.0;
/* and it has so many panels more, for the unfilled last one or for those that shrink towards a
 * branch point. */
static const double EXTRA_PANELS = 0.5;
static const double EXTRA_BRANCH_PANELS = 3.0;

/* Chebyshev coefficient n of exp(i h y) is 2 J_n(h), and interpolating at n nodes errs by twice the
 * first coefficient that it leaves out. */
static const double ERROR_FACTOR = 4.0;

/* The logarithm of that error, with Debye's form of J_n(h) (DLMF 10.19.3). */
static double log_error(double n, double h)
{
    const double root = sqrt(n * n - h * h);
    return root - n * log((n + root) / h) + log(ERROR_FACTOR / sqrt(2.0 * M_PI * root));
}

void panel_rules_init(panel_rules *rules, double order, double tolerance)
{
    rules->tolerance = tolerance;
    rules->branch_point = order != floor(order);
    const double goal = log(tolerance * SHARE_PANEL);
    for (size_t i = 0; i < SIZES; i++) {
        const double n = (double)((i + 1) * NODE_STEP);
        double h = FIRST_GUESS * n * exp(goal / n);
        for (int step = 0; step < NEWTON_STEPS; step++) /* Newton's method in log h, from below */
            h *= exp((goal - log_error(n, h)) / sqrt(n * n - h * h));
        rules->most_h[i] = h;
    }
}

/* The greatest h for a panel that starts at the argument z. Short panels near 0, where J_nu is
 * large, keep the last digit. */
static double greatest_h(const panel_rules *rules, double z)
{
    const double inverse_amplitude = fmax(LEAST_INVERSE_AMPLITUDE, sqrt(M_PI_2 * z));
    /* The most that h^1.5 may be. */
    const double limit =
        rules->tolerance * SHARE_PANEL_ROUNDING * inverse_amplitude / RECURRENCE_ROUNDING;
    const double most = fmin(USABLE_H * rules->most_h[SIZES - 1],
                             (FIRST_H + z) * rules->tolerance / SUM_ERROR_FLOOR);
    return limit * limit > most * most * most ? most : cbrt(limit * limit);
}

/* More than MOST_NODES if that many do not serve. `centre` is in half-lengths from 0. */
static size_t nodes_needed(const panel_rules *rules, double h, double centre)
{
    size_t size = 0;
    while (size < SIZES && h > rules->most_h[size])
        size++;
    const size_t nodes = (size + 1) * NODE_STEP;
    if (!rules->branch_point || centre * h >= (double)nodes)
        return nodes;
    /* The series converges as (centre + height)^-n, by the ellipse with foci -1 and 1 that passes
     * through the branch point. On it exp(i h y) grows to exp(h height). */
    const double height = sqrt(centre * centre - 1.0);
    const double needed =
        (h * height + log(ERROR_FACTOR / (rules->tolerance * SHARE_PANEL))) / log(centre + height);
    return size_max(nodes, (size_t)ceil(needed / NODE_STEP) * NODE_STEP);
}

double panel_rules_nodes(const panel_rules *rules, double product)
{
    const double h = fmin(greatest_h(rules, TYPICAL_PLACE * product), product / 2.0);
    return (double)nodes_needed(rules, h, INFINITY) *
           (product / (2.0 * h) + (rules->branch_point ? EXTRA_BRANCH_PANELS : EXTRA_PANELS));
}

/* The longest panel that may start at point `first`; without nodes if it would not pay. */
static panel panel_from(const panel_rules *rules, const points *at, size_t first, double bandwidth)
{
    /* The ends move out by an ulp, to allow for the points' low parts. */
    const double a = points_at(at, first).hi * (1.0 - DBL_EPSILON);
    double length = 2.0 * greatest_h(rules, a * bandwidth) / bandwidth;
    if (rules->branch_point)
        length = fmin(length, (MOST_RATIO - 1.0) * a);
    const points rest = points_slice(at, first, at->count - first);

    panel p = {.first = first};
    for (;;) {
        p.count = points_below(&rest, a + length);
        if (p.count <= NODE_STEP)
            return p;
        const double b = points_at(&rest, p.count - 1).hi * (1.0 + DBL_EPSILON);
        const double half = 0.5 * fmax(b - a, LEAST_LENGTH);
        p.map = (cell_map){a + half, dd_of(1.0 / half)};
        if (!isfinite(b) || (rules->branch_point && p.map.origin < LEAST_CENTRE * half))
            return p;
        const size_t nodes = nodes_needed(rules, half * bandwidth, p.map.origin / half);
        if (nodes <= MOST_NODES) {
            p.nodes = (double)p.count >= LEAST_SAVING * (double)nodes ? nodes : 0;
            return p;
        }
        length = fmin(length, 2.0 * half) * SHORTENING;
    }
}

/* Adds a panel to the list. Neighbours without nodes are merged. False when out of memory. */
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
        *capacity = 2 * *capacity + FIRST_CAPACITY;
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
    const double longest = 2.0 * rules->most_h[SIZES - 1] / bandwidth;
    if (!at->hi && longest < MOST_NODES * at->scale.hi) /* nearly even, and sparse throughout */
        return append(set, (panel){.count = at->count}, &capacity);

    for (size_t first = 0, tries = 1; first < at->count; tries++) {
        if (tries % POLL_PANELS == 0 && call_cancelled())
            return false;
        const size_t ahead = size_min(first + MOST_NODES, at->count - 1);
        panel p = {.first = first, .count = SPARSE_STEP};
        if (!at->hi || points_at(at, ahead).hi - points_at(at, first).hi <= longest)
            p = panel_from(rules, at, first, bandwidth);
        p.count = size_min(size_max(p.count, 1), at->count - first);
        if (!append(set, p, &capacity))
            return false;
        first += p.count;
    }
    return true;
}
