/* What a region will cost, before it is planned. The planner weighs its choices by this. On the
 * problems that memory.c describes, the forecast for the whole matrix was 1 to 2.7 times the cost
 * of its plan for dht and schlomilch, and 0.7 to 8 times for listed points. A poor forecast costs
 * time only: accuracy does not depend on it. */
#ifndef HANKEL_METHOD_CORNERS_FORECAST_H
#define HANKEL_METHOD_CORNERS_FORECAST_H

#include "method/corners/design.h"
#include "method/corners/panels.h"

/* Steps of a factor sqrt(2) in the argument. The last, 2^48, is beyond any corner's. */
enum { FORECAST_STEPS = 96 };

typedef struct {
    const design_rules *rules;
    const panel_rules *panels;
    double far_start; /* of the order's expansion */
    /* The cost of a dense region whose greatest argument is 2^(i / 2). A dense region starts at 0
     * and is thinned on both sides, so that this argument alone decides its size. */
    double dense[FORECAST_STEPS];
    size_t steps;
} forecast;

/* Fills `dense` as far as the argument `most`; the other members must be set. */
void forecast_fill(forecast *f, double most);

/* Each is in nanoseconds for one vector. */
double forecast_leaf(const forecast *f, const region *b);
double forecast_region(const forecast *f, const region *b);

#endif
