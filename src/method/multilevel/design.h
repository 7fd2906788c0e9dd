/* The cheapest way to do a far corner within the tolerance: its terms, windows and grid. */
#ifndef HANKEL_METHOD_MULTILEVEL_DESIGN_H
#define HANKEL_METHOD_MULTILEVEL_DESIGN_H

#include "method/multilevel/region.h"
#include "method/multilevel/window.h"

/* A group has at most this many vectors and, unless it is one, this many cells in all. */
enum { MOST_GROUP = 6, GROUP_CELLS = 1 << 17 };

typedef struct {
    double order;
    double tolerance;
    double vector_count; /* vectors that share the cost of planning */
    size_t batch;        /* and that go through the plan together */
    size_t most_length;  /* of a long_fft */
} design_rules;

typedef struct {
    double cost; /* for one vector; infinite if the region cannot be a corner */
    size_t terms;
    size_t group; /* vectors that go through together, and share the rows' windows and weights */
    window_shape spread; /* width 0: the columns are even, or roots, and need no spreading */
    window_shape gather;
    size_t reach;  /* the modes q have |q| <= reach */
    size_t length; /* of the long_fft */
} corner_design;

/* Every argument in the region must lie in the range of the order's expansion. */
corner_design design_corner(const design_rules *rules, const region *b);

/* The vectors in a group. */
size_t design_group(const design_rules *rules, double length);

/* Nanoseconds for a row and one vector. */
double design_row_cost(double terms, double width, size_t group);

/* Nanoseconds for a pair of terms. */
double design_fft_cost(double length);

/* Modes to a unit of omega, when spreading. */
static inline double design_density(window_shape spread, const region *b)
{
    return spread.sigma * b->r.most / M_PI;
}

#endif
