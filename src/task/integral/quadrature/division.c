/* Chooses the thresholds of a transform, and walks over its pieces and zones. */
#include "task/integral/quadrature/division.h"

#include "method/engine.h"
#include "task/radial.h"

#include <math.h>
#include <stdlib.h>

/* A Bessel sum's error is absolute, so z^-alpha and a negative power magnify it below the turn; the
 * near expansion's error grows as z^nu above it. Each may grow by this factor. */
#define GROWTH 4.0

/* The near expansion reaches at most this many turns, which keeps it short, */
#define NEAR_TURNS 2.0
/* and z^2 / 4 (mu + 1) <= this: its series cancels by e^35, which double-doubles can spare. */
#define NEAR_CANCELLATION 35.0

/* Of the turn. It keeps the piece at the origin out of any Bessel sum that could magnify it. */
#define LEAST_SUM_FLOOR 1e-6

/* Of the first interval and of 1 / k. The one-point rule at the origin errs by its square. */
#define ORIGIN_SHARE 0x1p-30

/* The end-point series needs k (b - a) above this, or its terms cancel between the two ends, */
#define ENDS_LEAST_PHASE 8.0
/* and ka this many times the order and the power, so that a term gains two digits or more. */
#define ENDS_MARGIN 16.0
#define ENDS_LEAST_ORDER 16.0

/* Between the limits of two levels. A short piece then gets 128 radians of Gauss nodes at most. */
#define LEVEL_RATIO 16.0

/* Gauss's rule takes a node for about this many radians, and a node costs as much as this many
 * pairs of a row and a frequency in the end-point series. */
#define RADIANS_PER_NODE 2.0
#define PAIRS_PER_NODE 16.0

/* Beyond both of these, nodes take too much memory to be worth their speed. */
#define AFFORDABLE_NODES 8e6
#define AFFORDABLE_NODES_PER_ROW 64.0

/* Shares of epsilon */
#define GAUSS_SHARE 0.125
#define SUM_SHARE 0.5

double division_power(const hankel_problem *problem)
{
    return problem->power == HANKEL_DEFAULT ? problem->dimension - 1.0 : problem->power;
}

static double largest_frequency(const division *l)
{
    return l->k.values[l->k.count - 1];
}

static bool create_frequencies(division *l, const hankel_problem *problem)
{
    sorted_list k;
    if (!sorted_create(&k, problem->at, problem->at_count)) {
        return false;
    }
    l->k = k;
    if (problem->convention == HANKEL_CYCLES) {
        l->k_lo = memory_doubles(k.count);
        if (!l->k_lo) {
            return false;
        }
    }
    for (size_t i = 0; i < k.count; i++) {
        k.values[i] = ldexp(k.values[i], l->table->exponent);
        if (l->k_lo) {
            const dd angular = dd_mul(dd_of(k.values[i]), radial_frequency_unit(problem));
            k.values[i] = angular.hi;
            l->k_lo[i] = angular.lo;
        }
    }
    return true;
}

static void choose_thresholds(division *l)
{
    const double nu = l->problem.order;
    const double mu = l->bessel_order;
    const double power = l->problem.power;
    l->leading = 1.0L / (exp2l(mu) * tgammal(mu + 1.0L));

    const long double order = fmax(mu, 1e-6); /* the turn has a limit at order 0 */
    l->turn = (double)(2.0L * powl(tgammal(order + 1.0L), 1.0L / order));

    const double turns = nu > 0.0 ? fmin(NEAR_TURNS, pow(GROWTH, 1.0 / nu)) : NEAR_TURNS;
    l->near_reach = fmin(l->turn * turns, sqrt(4.0 * (mu + 1.0) * NEAR_CANCELLATION));

    const double steepness = l->excess + fmax(0.0, -power);
    double epsilon = SUM_SHARE * l->problem.epsilon;
    if (steepness > 0.0) {
        l->sum_floor = l->turn * fmax(LEAST_SUM_FLOOR, pow(GROWTH, -1.0 / steepness));
        epsilon /= GROWTH;
    }
    l->sum_epsilon = fmax(HANKEL_MIN_EPSILON, epsilon);

    const double exponent = 1.0 + fmax(fabs(power + nu), fabs(power - l->excess));
    l->ends_floor = ENDS_MARGIN * fmax(ENDS_LEAST_ORDER, hypot(mu, power - l->excess));
    l->origin = ORIGIN_SHARE / fmax(1.0 / l->table->knots.values[1], largest_frequency(l));
    gauss_limits_init(&l->gauss, l->table->cubic ? 3 : 1, exponent,
                      GAUSS_SHARE * l->problem.epsilon);
}

static double level_limit(const division *l, size_t level)
{
    return largest_frequency(l) / pow(LEVEL_RATIO, (double)level);
}

/* One level, all of it Gauss's, wherever that is the faster and fits. */
static size_t count_levels(const division *l)
{
    const sorted_list *knots = &l->table->knots;
    const double rows = (double)knots->count;
    const double range = knots->values[knots->count - 1] - knots->values[0];
    const double nodes = largest_frequency(l) * range / RADIANS_PER_NODE;
    const bool faster = nodes * PAIRS_PER_NODE <= rows * (double)l->k.count;
    const bool fits = nodes <= fmax(AFFORDABLE_NODES, AFFORDABLE_NODES_PER_ROW * rows);
    size_t levels = 1;
    if (l->problem.rule != HANKEL_TRAPEZOID && !(faster && fits)) {
        while (level_limit(l, levels) >= l->ends_floor) {
            levels++;
        }
    }
    return levels;
}

bool division_create(division *l, const spline_table *table, const hankel_problem *problem)
{
    *l = (division){.problem = *problem, .table = table, .excess = radial_excess(problem)};
    l->problem.points = l->problem.at = NULL;
    l->problem.power = division_power(problem);
    l->bessel_order = problem->order + l->excess;
    if (!create_frequencies(l, problem)) {
        return false;
    }
    choose_thresholds(l);
    l->levels = count_levels(l);
    return true;
}

void division_destroy(division *l)
{
    sorted_destroy(&l->k);
    free(l->k_lo);
}

dd division_frequency(const division *l, size_t index)
{
    return (dd){l->k.values[index], l->k_lo ? l->k_lo[index] : 0.0};
}

points division_frequencies(const division *l, size_t first, size_t end)
{
    return points_listed(l->k.values + first, l->k_lo ? l->k_lo + first : NULL, end - first);
}

static size_t frequencies_up_to(const division *l, double limit)
{
    const points all = points_listed(l->k.values, NULL, l->k.count);
    return points_below(&all, nextafter(limit, INFINITY));
}

size_t division_gauss_count(const division *l, size_t level)
{
    return frequencies_up_to(l, level_limit(l, level));
}

sum_spec division_spec(const division *l, size_t sources, double farthest, size_t first, size_t end,
                       size_t columns)
{
    sum_spec spec = engine_spec(&l->problem, PATTERN_ANY);
    spec.sources = sources;
    spec.targets = end - first;
    spec.most_argument = farthest * l->k.values[end - 1];
    spec.order = l->bessel_order;
    spec.epsilon = l->sum_epsilon;
    spec.vector_count = columns;
    return spec;
}

piece division_start(const division *l, double r)
{
    const size_t interval = spline_interval(l->table, r);
    const double knot = l->table->knots.values[interval];
    return (piece){interval, knot, knot};
}

/* The highest level whose limit is enough for the piece's end-point series. */
static size_t level_of(const division *l, const piece *p)
{
    size_t level = 0;
    double limit = largest_frequency(l) / LEVEL_RATIO;
    while (level + 1 < l->levels && limit * (p->b - p->a) >= ENDS_LEAST_PHASE &&
           limit * p->a >= l->ends_floor) {
        limit /= LEVEL_RATIO;
        level++;
    }
    return level;
}

bool division_next_piece(const division *l, size_t level, double end, piece *p)
{
    const double *knots = l->table->knots.values;
    while (p->b < end && p->b < knots[l->table->knots.count - 1]) {
        p->a = p->b;
        p->interval += p->a == knots[p->interval + 1];
        const double farthest = p->a > 0.0 ? 2.0 * p->a : l->origin;
        p->b = farthest < knots[p->interval + 1] ? farthest : knots[p->interval + 1];
        if (level_of(l, p) == level) {
            return true;
        }
    }
    return false;
}

bool division_next_zone(const division *l, zone *r)
{
    const sorted_list *knots = &l->table->knots;
    if (r->from > 0.0) {
        r->to = r->from;
    } else {
        r->level += r->to > 0.0;
        r->to = knots->values[knots->count - 1];
        r->count = r->level < l->levels ? division_gauss_count(l, r->level) : 0;
    }
    if (r->count == 0) {
        return false;
    }
    r->near = size_min(r->count, frequencies_up_to(l, l->near_reach / r->to));
    r->from = r->near < r->count ? l->sum_floor / l->k.values[r->near] : 0.0;
    if (r->from < knots->values[0]) {
        r->from = 0.0;
    }
    return true;
}

long double division_convention_factor(const division *l)
{
    return powl(radial_widen(radial_frequency_unit(&l->problem)), l->problem.dimension / 2.0);
}

power_split division_split(const division *l, double p, double least, double most, double k_scale,
                           long double constant)
{
    const double power = l->problem.power;
    const double r_unit = 1.0 / (power + p < -1.0 && least > 0.0 ? least : most);
    const double k_unit = 1.0 / k_scale;
    const long double length = ldexpl(1.0L / r_unit, l->table->exponent);
    const long double factor = constant * division_convention_factor(l) *
                               powl((long double)r_unit * k_unit, -p) * powl(length, power + 1.0L);
    return (power_split){r_unit, power + p, k_unit, p, (double)factor};
}

double division_row_factor(const division *l, const power_split *split, size_t index)
{
    if (split->k_exponent == 0.0) {
        return split->factor;
    }
    const dd k = dd_mul(division_frequency(l, index), dd_of(split->k_unit));
    return split->factor * radial_power(k, split->k_exponent);
}
