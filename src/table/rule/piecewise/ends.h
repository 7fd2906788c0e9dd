/* The integral over one tier's tracts at frequencies where kr turns many times in each. Repeated
 * integration by parts leaves a series in 1 / kr at the tracts' ends, whose terms are Bessel sums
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

/* The part of the series that multiplies one Bessel function: J_mu(z) / z^2 for the first, and
 * J_{mu+sigma}(z) / z for the second, with z = kr and sigma = 1 or -1. For a cubic f, an
 * antiderivative of f r^q J_mu(kr) is the sum over both parts, m and j of that function times
 *
 *     r^(q+1) r^j f^(j)(r) z^-2m mix[m][j]. */
typedef struct {
    subsum sum;
    double mix[ENDS_MOST_TERMS][SPLINE_TERMS];
} ends_part;

typedef struct {
    size_t tier;
    size_t first; /* the lowest frequency that it serves; it serves all above too */
    size_t count; /* of ends; 0 if there is nothing to do */
    size_t terms; /* of the series; a count above ENDS_MOST_TERMS means that those are too few */
    double nanoseconds; /* roughly, for each vector, without the Bessel sums */
    double *where;      /* the ends, ascending */
    scaled *powers;     /* r^(P - alpha + 1) at each */
    ends_part parts[ENDS_PARTS];
} ends;

/* sigma, chosen so that the order mu + sigma is not negative, and no higher than any mu. */
double ends_order_step(const division *d);

/* The terms that the series needs from that z on; perhaps one more than the most. */
size_t ends_count_terms(const division *d, double least_z);

/* Sets both parts' mixes, for e->terms terms. */
void ends_set_mixes(ends *e, const division *d);

/* Counts the ends and the terms, and describes the sums. It allocates nothing. */
ends ends_draft(const division *d, size_t tier);

/* Then sets `where`, `powers` and the mixes, if there are any ends. Release `where` and `powers`
 * whatever the status. */
hankel_status ends_create(ends *e, const division *d);

/* The doubles that ends_run allocates for each vector. */
size_t ends_scratch(const ends *e);

/* Adds the integrals of `f` to `totals`, which has all the division's frequencies for each vector.
 * Without `f` it runs the transpose, and adds to `w` from `rows`, which are laid out likewise. It
 * fills the open stage of progress. */
hankel_status ends_run(const ends *e, const division *d, const splines *f, scaled *totals,
                       const scaled *rows, const spline_weights *w);

#endif
