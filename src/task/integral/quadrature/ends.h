/* The integral over one level's pieces at frequencies where kr turns many times in each. Repeated
 * integration by parts leaves a series in 1 / kr at the pieces' ends, whose terms are Bessel sums
 * of order mu and of a neighbouring order. The cost does not depend on k. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_ENDS_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_ENDS_H

#include "task/integral/quadrature/division.h"
#include "task/integral/quadrature/subsum.h"

/* At the division's ends_floor and the least epsilon, ten are needed. */
enum { ENDS_MOST_TERMS = 12 };

/* One for each of the two orders */
enum { ENDS_PARTS = 2 };

/* All that is known before anything is allocated. */
typedef struct {
    size_t level;
    size_t first; /* frequency served; the rest follow */
    size_t count; /* of ends; 0 if there is nothing to do */
    size_t terms;
} ends_shape;

ends_shape ends_measure(const division *l, size_t level);

/* The doubles that ends_add allocates for each column. */
size_t ends_scratch(const division *l, const ends_shape *shape);

sum_spec ends_spec(const division *l, const ends_shape *shape, size_t columns, size_t part);

/* The part of the series that multiplies one Bessel function. Its term m is
 * z^-(2m + lowest_power) times the sum over j of mix[m][j] r^j f^(j)(r). */
typedef struct {
    subsum sum;
    int lowest_power;
    double mix[ENDS_MOST_TERMS][SPLINE_TERMS];
} ends_part;

typedef struct {
    ends_shape shape;
    double *where;
    power_split split;
    ends_part parts[ENDS_PARTS];
} ends;

/* For `columns` at a time. False when out of memory. */
bool ends_create(ends *e, const division *l, const ends_shape *shape, size_t columns);
void ends_destroy(ends *e);

/* Adds to `totals`, which has all the division's frequencies for each column of f. */
hankel_status ends_add(const ends *e, const division *l, const splines *f, double *totals);

#endif
