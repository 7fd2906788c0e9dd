/* The cheapest way to do a far corner within the tolerance: its terms, windows and FFT. */
#ifndef HANKEL_METHOD_CORNERS_DESIGN_H
#define HANKEL_METHOD_CORNERS_DESIGN_H

#include "method/corners/budget.h"
#include "method/corners/fold.h"
#include "method/corners/region.h"
#include "method/window.h"

typedef struct {
    double order;
    double tolerance;
    cost_sharing sharing;
    size_t most_length; /* of a long_fft */
} design_rules;

typedef struct {
    double cost;  /* for one vector; infinite if the region cannot be a corner */
    size_t terms; /* that go through the FFT: a folded corner has one complex term, or two */
    fold_shape fold;
    size_t group;        /* as cost_group() gives it */
    window_shape spread; /* width 0: the columns are even, or roots, and need no spreading */
    window_shape gather;
    size_t reach;  /* the modes q have |q| <= reach */
    size_t length; /* of the long_fft */
} corner_design;

/* Every argument in the region must lie in the range of the order's expansion. */
corner_design design_corner(const design_rules *rules, const region *b);

/* Modes to a unit of omega, when spreading. */
static inline double design_density(window_shape spread, const region *b)
{
    return spread.sigma * b->r.most / M_PI;
}

#endif
