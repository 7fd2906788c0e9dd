/* Chooses the thresholds of a transform, and walks over its tracts. zones.c cuts them into zones.
 */
#include "table/rule/piecewise/division.h"

#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/near.h"

#include <math.h>

/* A Bessel sum's error is absolute, so z^-alpha and a negative power magnify it below the turn; the
 * near expansion's error grows as z^nu above it. Each may grow by this factor. */
#define GROWTH 4.0

/* Where a Bessel sum's error is magnified at all, the sum takes no z below this share of the turn.
 * So it never holds the tract at the origin, where the magnification has no bound. */
#define LEAST_SUM_FLOOR 1e-6

/* The tract at the origin is this share of the first interval or of 1 / k, whichever is shorter.
 * Its one-point rule errs by the square of the share. */
#define ORIGIN_SHARE 0x1p-30

/* The end-point series needs ka to be this many times the order and the power, so that each term is
 * 256 times smaller than the last. Each term raises the power by 2, so low ones count as
 * ENDS_LEAST_ORDER. */
#define ENDS_MARGIN 16.0
#define ENDS_LEAST_ORDER 16.0

/* The ratio of two tiers' limits on k. Gauss's rule then covers at most this times
 * ENDS_LEAST_PHASE, or 128 radians, of a short tract. */
#define TIER_RATIO 16.0

/* Gauss's rule takes a node for about this many radians, and a node costs as much as this many
 * pairs of a row and a frequency in the end-point series: 160 ns against 4 or 5. */
#define RADIANS_PER_NODE 2.0
#define PAIRS_PER_NODE 32.0

/* Beyond both of these, nodes take too much memory to be worth their speed. */
#define AFFORDABLE_NODES 8e6
#define AFFORDABLE_NODES_PER_ROW 64.0

/* The shares of epsilon that Gauss's rule and the Bessel sums may err by. The rest is left for the
 * end-point series and for rounding. */
#define GAUSS_SHARE 0.125
#define SUM_SHARE 0.5

/* Even nodes cost a further zone or more. They must save this many nodes for each frequency, and
 * this many more, which take as long as planning their zone. */
#define LEAST_SAVING_A_FREQUENCY 2.0
#define LEAST_SAVING 4096.0

/* Zones of even nodes overlap, so each must span at least this ratio in r. */
#define LEAST_EVEN_RATIO 2.0

static double largest_frequency(const division *d)
{
    return d->k.values[d->k.count - 1];
}

/* The power of 1 / z that magnifies a Bessel sum's error below the turn. */
static double steepness_of(const division *d)
{
    return d->kernel.excess + fmax(0.0, -d->kernel.power);
}

/* The least z that a Bessel sum takes, if its error may grow so much. */
static double floor_for(const division *d, double growth)
{
    const double steepness = steepness_of(d);
    if (steepness > 0.0) {
        return d->kernel.turn * fmax(LEAST_SUM_FLOOR, pow(growth, -1.0 / steepness));
    }
    return d->kernel.bessel_order < 0.0 ? d->kernel.turn * LEAST_SUM_FLOOR
                                        : 0.0; /* J_mu is infinite at 0 */
}

/* One more than the steepest power of r in the integrand. */
static double exponent_of(const division *d)
{
    const double power = d->kernel.power;
    return 1.0 + fmax(fabs(power + d->kernel.order), fabs(power - d->kernel.excess));
}

static void choose_thresholds(division *d)
{
    const double mu = d->kernel.bessel_order;
    const double power = d->kernel.power;
    d->sum_floor = floor_for(d, GROWTH);
    d->near_reach = near_reach_of(&d->kernel, GROWTH, d->sum_floor);
    const double growth = steepness_of(d) > 0.0 ? GROWTH : 1.0;
    d->sum_epsilon = fmax(HANKEL_MIN_EPSILON, SUM_SHARE * d->work.epsilon / growth);

    d->ends_floor = ENDS_MARGIN * fmax(ENDS_LEAST_ORDER, hypot(mu, power - d->kernel.excess));
    d->origin = ORIGIN_SHARE /
                fmax(1.0 / fmin(d->table.knots.values[1], d->range.to), largest_frequency(d));
    gauss_limits_init(&d->gauss, d->table.cubic ? 3 : 1, exponent_of(d),
                      GAUSS_SHARE * d->work.epsilon);
}

/* Direct summation keeps Gauss's nodes, so that it can check the even ones. Even nodes magnify a
 * Bessel sum's error by EVEN_GAIN, so at the least epsilon z^-alpha may magnify it by less. */
static void choose_even_stretch(division *d)
{
    const double *x = d->table.knots.values;
    const size_t last = d->table.knots.count - 1;
    const double k = largest_frequency(d);
    const double room = fmax(1.0, d->work.epsilon / RULE_ERROR_FLOOR);
    d->even_floor = floor_for(d, GROWTH * fmin(1.0, room / EVEN_GAIN));
    d->even.first_knot = last;
    if (d->is_trapezoid || d->whole->method == HANKEL_DIRECT ||
        d->near_reach < LEAST_EVEN_RATIO * d->even_floor) {
        return;
    }
    const even_stretch found = even_stretch_of(&d->table, k, exponent_of(d) + steepness_of(d),
                                               GAUSS_SHARE * d->work.epsilon);
    const size_t bays = last - found.first_knot;
    if (bays == 0) {
        return;
    }
    const size_t by_gauss = bays * gauss_choose(&d->gauss, x[last - 1], x[last], k, 1).nodes;
    const double saving = (double)by_gauss - (double)even_node_count(&found, bays);
    if (saving >= LEAST_SAVING + LEAST_SAVING_A_FREQUENCY * (double)d->k.count) {
        d->even = found;
    }
}

static power_split split_power(const division *d, double p, wide constant)
{
    /* The division's frequencies are the caller's times this. */
    const wide k_unit = wide_ldexp(wide_of_dd(d->whole->k_unit), d->table.exponent);
    return (power_split){power_law_of(dd_sum(d->kernel.power, p)), power_law_of(dd_of(p)),
                         scaled_of_wide(wide_mul(constant, wide_pow(k_unit, dd_of(p))))};
}

/* J_mu(z) starts as z^mu / (2^mu Gamma(mu + 1)). */
static void split_powers(division *d)
{
    const double mu = d->kernel.bessel_order;
    const wide unit = d->kernel.bare_unit;
    const wide divisor = wide_exp(dd_add(dd_mul_double(DD_LN2, mu), dd_log_gamma(dd_sum(mu, 1.0))));
    const power_split zero = {power_law_of(dd_of(0.0)), power_law_of(dd_of(0.0)), scaled_of(0.0)};
    d->near_split =
        near_is_void(mu) ? zero : split_power(d, d->kernel.order, wide_div(unit, divisor));
    d->sum_split = split_power(d, -d->kernel.excess, unit);
}

static double tier_limit(const division *d, size_t tier)
{
    double limit = largest_frequency(d);
    for (size_t i = 0; i < tier; i++) {
        limit /= TIER_RATIO;
    }
    return limit;
}

/* There is only one tier, and so no end-point series, if Gauss's nodes for all the tracts below
 * the even stretch are faster than the series and fit in memory. */
static size_t count_tiers(const division *d)
{
    const sorted_list *knots = &d->table.knots;
    const double rows = (double)knots->count;
    const double range = fmin(knots->values[d->even.first_knot], d->range.to) - d->range.from;
    const double nodes = largest_frequency(d) * range / RADIANS_PER_NODE;
    const bool faster = nodes * PAIRS_PER_NODE <= rows * (double)d->k.count;
    const bool fits = nodes <= fmax(AFFORDABLE_NODES, AFFORDABLE_NODES_PER_ROW * rows);
    size_t tiers = 1;
    if (!d->is_trapezoid && !(faster && fits)) {
        while (tier_limit(d, tiers) >= d->ends_floor) {
            tiers++;
        }
    }
    return tiers;
}

void division_init(division *d, const rule_job *job)
{
    *d = (division){.whole = job->whole,
                    .table = spline_table_view(&job->whole->table, job->usual.rule->is_cubic),
                    .range = integral_in_table(job->whole),
                    .kernel = job->whole->kernel,
                    .k = job->whole->k,
                    .work = job->work,
                    .is_trapezoid = job->usual.rule == &rule_trapezoid};
    choose_thresholds(d);
    choose_even_stretch(d);
    split_powers(d);
    d->tiers = count_tiers(d);
}

size_t division_count_up_to(const division *d, double limit)
{
    const points all = points_listed(d->k.values, NULL, d->k.count);
    return points_below(&all, nextafter(limit, INFINITY));
}

size_t division_gauss_count(const division *d, size_t tier)
{
    return division_count_up_to(d, tier_limit(d, tier));
}

tract division_start(const division *d, double r)
{
    const size_t interval = spline_interval(&d->table, fmax(r, d->range.from));
    const double start = fmax(d->table.knots.values[interval], d->range.from);
    return (tract){interval, start, start};
}

/* A tract's tier is the highest whose limit is enough for its series, or 0. */
bool division_next_tract(const division *d, size_t tier, double end, tract *p)
{
    const double *knots = d->table.knots.values;
    const double limit = tier_limit(d, tier);
    if (tier > 0 && limit * knots[p->interval + 1] < d->ends_floor) { /* it starts further on */
        *p = division_start(d, d->ends_floor / limit);
    }
    tract next = *p;
    bool found = false;
    while (!found && next.b < end && next.b < d->range.to) {
        division_step(d, &next);
        found = (tier == 0 || division_series_holds(d, &next, limit)) &&
                (tier + 1 == d->tiers || !division_series_holds(d, &next, limit / TIER_RATIO));
    }
    *p = next;
    return found;
}
