/* What a region will cost, before it is planned. The planner weighs its choices by this. */
#ifndef HANKEL_METHOD_MULTILEVEL_FORECAST_H
#define HANKEL_METHOD_MULTILEVEL_FORECAST_H

#include "method/multilevel/design.h"
#include "method/multilevel/panels.h"

enum { FORECAST_STEPS = 96 };

typedef struct {
    const design_rules *rules;
    const panel_rules *panels;
    double far_start; /* of the order's expansion */
    /* Of a region from 0, thinned on both sides, whose greatest argument is 2^(i / 2). */
    double dense[FORECAST_STEPS];
    size_t steps;
} forecast;

/* Fills `dense` as far as the argument `most`; the other members must be set. */
void forecast_fill(forecast *f, double most);

/* Each is in nanoseconds for one vector. */
double forecast_leaf(const forecast *f, const region *b);
double forecast_panels(const forecast *f, double moved, double nodes);
double forecast_region(const forecast *f, const region *b);

#endif
