/* The integral over one level's pieces at frequencies where kr turns many times in each. Repeated
 * integration by parts leaves a series in 1 / kr at the pieces' ends, whose terms are Bessel sums
 * of order mu and of a neighbouring order. The cost does not depend on k. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_ENDS_H
#define HANKEL_TABLE_RULE_PIECEWISE_ENDS_H

#include "table/curve/weights.h"
#include "table/rule/piecewise/division.h"
#include "table/rule/piecewise/subsum.h"

/* At the division's ends_floor and the least epsilon, ten are needed, at any order. */
enum { ENDS_MOST_TERMS = 12 };

/* The series has one part for each of the two orders. */
enum { ENDS_PARTS = 2 };

/* All that is known before anything is allocated. */
typedef struct {
    size_t level;
    size_t first; /* the lowest frequency that it serves; it serves all above too */
    size_t count; /* of ends; 0 if there is nothing to do */
    size_t terms; /* more than ENDS_MOST_TERMS if those are too few, as no division has them */
} ends_shape;

ends_shape ends_measure(const division *d, size_t level);

/* The doubles that ends_add allocates for each vector. */
size_t ends_scratch(const division *d, const ends_shape *shape);

/* The bytes that a plan holds for each end. */
#define END_BYTES (sizeof(double) + sizeof(scaled))

sum_spec ends_spec(const division *d, const ends_shape *shape, size_t vectors, size_t part);

typedef double ends_mixes[ENDS_MOST_TERMS][SPLINE_TERMS];

/* An antiderivative of f r^q J_mu(kr) is r^(q+1) times the sum over m and j of
 *
 *     r^j f^(j)(r) z^-2m (first[m][j] J_mu(z) / z^2 + second[m][j] J_{mu+sigma}(z) / z),
 *
 * for a cubic f, z = kr, and sigma = 1 or -1. */
void ends_mix(double mu, double sigma, double q, size_t terms, ends_mixes first, ends_mixes second);

/* The part of the series that multiplies one Bessel function. Its term m is
 * z^-(2m + lowest_power) times the sum over j of mix[m][j] r^j f^(j)(r). */
typedef struct {
    subsum sum;
    int lowest_power;
    ends_mixes mix;
} ends_part;

static inline double ends_lowest_power(const ends_part *part, double x)
{
    return part->lowest_power == 2 ? x * x : x;
}

typedef struct {
    ends_shape shape;
    double *where;  /* the ends, ascending */
    scaled *powers; /* r^(P - alpha + 1) at each */
    ends_part parts[ENDS_PARTS];
} ends;

/* For `vectors` at a time. False when out of memory; destroy it even then. */
bool ends_create(ends *e, const division *d, const ends_shape *shape, size_t vectors);
void ends_destroy(ends *e);

/* Roughly how long ends_add takes on one thread. */
double ends_nanoseconds(const ends *e, size_t vectors);

/* Adds to `totals`, which has all the division's frequencies for each vector of f. It fills the
 * open stage of progress. */
hankel_status ends_add(const ends *e, const division *d, const splines *f, scaled *totals);

/* Its transpose, in ends_transpose.c: adds to w, from `rows`, which are laid out as `totals`. */
hankel_status ends_transpose(const ends *e, const division *d, const scaled *rows,
                             const spline_weights *w);

#endif
