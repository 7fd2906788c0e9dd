/* How the integral of f(r) r^P z^-alpha J_mu(z) dr, with z = kr and mu = nu + alpha, is divided.
 *
 * The table's intervals within the range are cut into *tracts* [a, b] with b <= 2a. Each tract has
 * a *tier*, and each tier a limit on k. Up to that limit the tract is integrated by Gauss's rule;
 * above it, by a series at its two ends (ends.h). The Gauss part of a tier is cut along r into
 * zones. At a zone's low frequencies z is small throughout, and the kernel is expanded (near.h);
 * the others make a Bessel sum. Where the rows are even, zones have even nodes in place of Gauss's
 * (even.h).
 *
 * All lengths are in the table's units, and frequencies are angular and in their inverse. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_DIVISION_H
#define HANKEL_TABLE_RULE_PIECEWISE_DIVISION_H

#include "table/rule/piecewise/even.h"
#include "table/rule/piecewise/gauss.h"
#include "table/rule/rule.h"

#include <stdbool.h>

/* The integrand's r^P z^p dr, as a function of r times one of k: factor k^p r^(P + p) dr. Here r is
 * in the table's units and k is as the caller gave it. The factor holds the units, the convention's
 * constant and the scale. */
typedef struct {
    power_law of_r, of_k;
    scaled factor;
} power_split;

typedef struct {
    const integral *whole;
    spline_table table;   /* the integral's, as a cubic or not */
    r_range range;        /* as much of its range as the table covers */
    radial_kernel kernel; /* copies of the integral's */
    sorted_list k;
    sum_spec work;
    bool is_trapezoid;

    power_split near_split; /* p = nu, with the constant of J_mu's leading term */
    power_split sum_split;  /* p = -alpha */

    double near_reach;  /* the largest z that the near expansion takes */
    double sum_floor;   /* the least z that a Bessel sum takes */
    double ends_floor;  /* the least z that the end-point series takes */
    double sum_epsilon; /* the error of a Bessel sum, after z^-alpha has magnified it at large z */

    double origin; /* where the table starts at 0, its first tract is [0, origin] */
    size_t tiers;
    gauss_limits gauss;
    even_stretch even;
    double even_floor; /* as sum_floor, for even nodes */
} division;

/* The job's integral must outlive the division. */
void division_init(division *d, const rule_job *job);

/* How many frequencies are at most that. */
size_t division_count_up_to(const division *d, double limit);

/* How many frequencies the tier's Gauss rules serve. */
size_t division_gauss_count(const division *d, size_t tier);

typedef struct {
    size_t interval;
    double a, b;
} tract;

/* An empty tract at the start of the interval that holds r, or at the range's if that is later. */
tract division_start(const division *d, double r);

/* Moves to the next tract of any tier, from one that ends within the range. The trapezoid rule's
 * tracts are whole intervals. */
static inline void division_step(const division *d, tract *p)
{
    const double *knots = d->table.knots.values;
    p->a = p->b;
    while (p->a == knots[p->interval + 1]) { /* twice at a jump */
        p->interval++;
    }
    const double farthest = d->is_trapezoid ? INFINITY : p->a > 0.0 ? 2.0 * p->a : d->origin;
    p->b = farthest < knots[p->interval + 1] ? farthest : knots[p->interval + 1];
    p->b = p->b < d->range.to ? p->b : d->range.to;
}

/* The end-point series needs k (b - a) above this, or its terms cancel between the two ends. */
#define ENDS_LEAST_PHASE 8.0

/* Whether the tract's end-point series holds from that k on. */
static inline bool division_series_holds(const division *d, const tract *p, double k)
{
    return k * (p->b - p->a) >= ENDS_LEAST_PHASE && k * p->a >= d->ends_floor;
}

/* Moves to the tier's next tract. False if none starts below `end`. */
bool division_next_tract(const division *d, size_t tier, double end, tract *p);

typedef struct {
    size_t tier;
    double from, to;              /* from < r <= to, and r = 0 too if `from` is 0 */
    size_t near, count;           /* of its first `count` frequencies, the first `near` are near */
    double top;                   /* no node lies above this */
    size_t first_knot, last_knot; /* at `from` and `to` if its nodes are even; else both 0 */
} zone;

static inline bool zone_is_even(const zone *zn)
{
    return zn->last_knot > 0;
}

/* Moves to the next zone; start from a zeroed one. False after the last. */
bool division_next_zone(const division *d, zone *zn);

/* factor k^p at one of the frequencies. The caller's k has not underflowed, as the division's may.
 */
static inline scaled division_row_factor(const division *d, const power_split *split, size_t index)
{
    if (split->of_k.exponent.hi == 0.0) {
        return split->factor;
    }
    const double k = d->whole->at[sorted_origin(&d->k, index)];
    return scaled_mul(split->factor, power_law_at(&split->of_k, dd_of(k)));
}

#endif
