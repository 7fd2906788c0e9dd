/* Even nodes for an even table. As a function of r the kernel has bandwidth k, so its values at
 * nodes somewhat closer than pi / k give it everywhere, under a sinc of finite reach. The integral
 * is then a sum over those nodes, whose weights are the interpolant smoothed by that sinc. At
 * k = pi / h that takes 1.5 nodes an interval, where Gauss's rule takes nine; and they are never
 * stored, and go into an FFT as they stand.
 *
 * This file finds where a table allows them, and smoothing.h gives the weights. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_EVEN_H
#define HANKEL_TABLE_RULE_PIECEWISE_EVEN_H

#include "numeric/dd.h"
#include "table/curve/table.h"

/* The weights' moduli add up to at most this times the integral of |f| r^q, and so they magnify a
 * sum's error: the sinc's Lebesgue constant is up to 2.5, and r^q changes by 13% within its reach.
 */
#define EVEN_GAIN 2.85

enum {
    EVEN_LEAST_BAYS = 64, /* in a zone, so that its spacing is within 0.4% of the stretch's */
    EVEN_MOST_SLIVER_TERMS = 8,
    EVEN_MOST_HALO = 40 /* at the least epsilon, and the least oversampling */
};

/* *Bays* cut the range from one knot to another into equal lengths. Bay i stands for interval i. */
typedef struct {
    const double *x; /* the knots, from the first on */
    size_t count;
    dd length;      /* of a bay, */
    double part[3]; /* and in parts, of which the first two have exact products with any index */
} even_bays;

even_bays even_bays_of(const spline_table *table, size_t first_knot, size_t last_knot);

/* How far knot i lies above its bay's lower edge. */
static inline double even_offset(const even_bays *c, size_t i)
{
    const double n = (double)(ptrdiff_t)i;
    const double distance = c->x[i] - c->x[0];
    const double rounding = (c->x[i] - distance) - c->x[0];
    return ((distance - n * c->part[0]) - n * c->part[1]) + (rounding - n * c->part[2]);
}

/* The largest, in bays. */
double even_worst_offset(const even_bays *c);

/* The rows from `first_knot` to the table's end, which are even enough. */
typedef struct {
    size_t first_knot;  /* the last knot if there are none */
    size_t bays, nodes; /* in a period, after which the nodes lie in the bays as before */
    size_t halo;        /* the periods that the sinc reaches on either side of its own */
    double overhang;    /* how far a zone's nodes may lie beyond its knots */
    double decay;       /* the sinc's window falls to about exp(-decay) */
    double reach;       /* at this many nodes from its centre */
    double phase;       /* the most radians of the integrand in a bay */
    double tolerance;
} even_stretch;

/* For an integrand f r^q G(kr) as in gauss.h, with |q| + 1 <= `exponent`, at up to that k. */
even_stretch even_stretch_of(const spline_table *table, double k, double exponent,
                             double tolerance);

/* A knot that is up to `offset` bays from its edge leaves a sliver between them, where the wrong
 * polynomial is taken. The terms that it takes to make up for that; perhaps more than the most. */
size_t even_sliver_terms(const even_stretch *s, const spline_table *table, double offset);

/* The nodes of so many bays, with those beyond their ends. */
size_t even_node_count(const even_stretch *s, size_t bays);

#endif
