/* How the integral of f(r) r^P z^-alpha J_mu(z) dr, with z = kr and mu = nu + alpha, is divided.
 *
 * The table's intervals are cut into pieces [a, b] with b <= 2a. Each piece has a level. Up to the
 * level's limit on k it is integrated by Gauss's rule; above, from its two ends (ends.h). The Gauss
 * part of a level is cut along r into zones, and a zone's frequencies into those where z is
 * small throughout (near.h) and the rest, which are a Bessel sum.
 *
 * All lengths are in the table's units, and frequencies are angular and in their inverse. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_DIVISION_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_DIVISION_H

#include "hankel.h"
#include "method/method.h"
#include "task/integral/quadrature/gauss.h"
#include "task/spline.h"

#include <stdbool.h>

typedef struct {
    hankel_problem problem; /* without its arrays, and with its power settled */
    const spline_table *table;
    sorted_list k; /* the frequencies' high parts */
    double *k_lo;  /* their low parts, or NULL */

    double excess;       /* alpha */
    double bessel_order; /* mu */
    long double leading; /* J_mu(z) starts as leading z^mu, */
    double turn;         /* which is 1 at this z */
    double near_reach;   /* the largest z that the near expansion takes */
    double sum_floor;    /* the least z that a Bessel sum takes */
    double ends_floor;   /* the least z that the end-point series takes */
    double sum_epsilon;

    double origin; /* where the table starts at 0, its first piece is [0, origin] */
    size_t levels;
    gauss_limits gauss;
} division;

/* P */
double division_power(const hankel_problem *problem);

/* The frequencies are problem->at. False when out of memory; destroy it even then. */
bool division_create(division *l, const spline_table *table, const hankel_problem *problem);
void division_destroy(division *l);

dd division_frequency(const division *l, size_t index);

/* Frequencies first .. end - 1 */
points division_frequencies(const division *l, size_t first, size_t end);

/* How many frequencies the level's Gauss rules serve. */
size_t division_gauss_count(const division *l, size_t level);

/* A Bessel sum of order mu, from so many points up to `farthest` to frequencies first .. end - 1.
 */
sum_spec division_spec(const division *l, size_t sources, double farthest, size_t first, size_t end,
                       size_t columns);

typedef struct {
    size_t interval;
    double a, b;
} piece;

/* An empty piece at the start of the interval that holds r. */
piece division_start(const division *l, double r);

/* Moves to the level's next piece. False if none starts below `end`. */
bool division_next_piece(const division *l, size_t level, double end, piece *p);

typedef struct {
    size_t level;
    double from, to;    /* from < r <= to, and r = 0 too if `from` is 0 */
    size_t near, count; /* of its first `count` frequencies, the first `near` are near */
} zone;

/* Moves to the next zone; start from all zeros. False after the last. */
bool division_next_zone(const division *l, zone *r);

/* r^P z^p dr = factor (r r_unit)^(P + p) (k k_unit)^p (r_unit dr), with the convention's factor and
 * in the caller's units. The units keep both powers at or below 1, so that neither overflows. */
typedef struct {
    double r_unit, r_exponent;
    double k_unit, k_exponent;
    double factor;
} power_split;

/* For r from `least` to `most` > 0, and k that gives its largest power at `k_scale`. The factor is
 * times `constant`. */
power_split division_split(const division *l, double p, double least, double most, double k_scale,
                           long double constant);

/* factor (k k_unit)^p at one of the frequencies */
double division_row_factor(const division *l, const power_split *split, size_t index);

/* The factor that the convention puts on the result. */
long double division_convention_factor(const division *l);

#endif
