/* The geometric points r_n = exp(start + n step) on which the log rule works, and the way of a
 * table's values onto them. They run from the table's first row above 0 to its last. A table that
 * is not geometric is interpolated by local polynomials in log r. */
#ifndef HANKEL_TABLE_RULE_LOG_LATTICE_H
#define HANKEL_TABLE_RULE_LOG_LATTICE_H

#include "numeric/scaled.h"
#include "table/curve/table.h"

/* With fewer rows above 0 there is nothing for a rule of high order to work on. */
enum { LATTICE_LEAST_ROWS = 4 };

typedef struct stencil stencil;

typedef struct {
    size_t first_knot, knots; /* those above 0 */
    size_t count;
    dd start, step;
    double *places;  /* of the knots above 0, in steps from `start`; NULL if each is a point */
    stencil *stored; /* NULL, or the polynomial's weights at each point */
    double power;    /* P */
    double *powers;  /* r_n^(P + 1), */
    int *exponents;  /* times 2 to these; NULL if all are moderate, as numeric/scaled.h has it */
    bool is_refined; /* it has more points than the table has rows, or lies far from them */
    bool is_capped;  /* and yet is coarser than the densest rows */
    const kernels *simd;
} log_lattice;

/* For a table without jumps. lattice_create leaves `powers` to lattice_add_powers. False when out
 * of memory; destroy it even then. */
bool lattice_create(log_lattice *lattice, const spline_table *table);
bool lattice_add_powers(log_lattice *lattice, double power);
void lattice_destroy(log_lattice *lattice);

/* Keeps the weights that interpolate, if there are any, for 88 bytes a point. It changes no result.
 * False when out of memory or cancelled. */
bool lattice_store(log_lattice *lattice);

/* Where a knot above 0 lies, in steps from the start. */
static inline double lattice_place(const log_lattice *lattice, size_t knot)
{
    knot -= lattice->first_knot;
    return lattice->places ? lattice->places[knot] : (double)knot;
}

static inline scaled lattice_power(const log_lattice *lattice, size_t n)
{
    return (scaled){lattice->powers[n], lattice->exponents ? lattice->exponents[n] : 0};
}

/* Sets f at the lattice's points from its values at all the knots. */
void lattice_gather(const log_lattice *lattice, const double *values, double *on_lattice);

/* For a lattice with `places`: the height of the interpolating polynomials above each interval's
 * chord, at its middle in log r, from the values at the knots above 0. */
void lattice_rises(const log_lattice *lattice, const double *values, double *rises);

/* The power of two to take out of the products of values at the points and their powers, as
 * scaled_top gives it; and those products, without it. */
int lattice_top(const log_lattice *lattice, const double *values);
void lattice_weigh(const log_lattice *lattice, int exponent, double *values);

/* The transpose of gathering and then weighing: from weights of the lattice's points, which are
 * lost, to weights of all the knots. Returns the power of two that it takes out of those. */
int lattice_transpose(const log_lattice *lattice, double *on_lattice, double *weights);

#endif
