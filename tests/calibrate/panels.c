/* The costs of panels. Planning and using a set takes PANELS_PLAN + PANEL_POINT for each point that
 * it moves + PANEL_NODE for each node. */
#include "calibrate/calibrate.h"

#include "method/corners/panels.h"
#include "method/method.h"

#include <stdlib.h>

enum { FEW = 256, MANY = 1 << 15 };

typedef struct {
    const kernels *simd;
    panel_rules rules;
    points at;
    double bandwidth;
    bool keeps_cache;
    plan_cache cache;
    double *values, *at_nodes;
    double moved, nodes; /* of the last set */
} trial;

/* One set for the columns and one for the rows. */
static void thin_both_ways(void *context)
{
    trial *t = context;
    for (int rows = 0; rows < 2; rows++) {
        panel_set set;
        const bool built =
            panels_lay(&set, &t->rules, &t->at, t->bandwidth) && panels_build(&set, &t->cache, 1);
        needed(built ? &set : NULL);
        if (rows)
            panels_move(&set, false, t->simd, (vector_set){t->at_nodes, 0, t->values + MANY, 0, 1},
                        1);
        else
            panels_move(&set, true, t->simd, (vector_set){t->values, 0, t->at_nodes, 0, 1}, 1);
        t->moved = (double)set.moved;
        t->nodes = (double)set.nodes;
        panels_destroy(&set);
    }
    if (!t->keeps_cache) {
        cache_empty(&t->cache);
    }
}

/* For one set on the points 1, 2, ..., count, which get about `bandwidth` nodes each. */
static double set_time(trial *t, size_t count, double bandwidth)
{
    t->at = points_even(dd_of(1.0), dd_of(1.0), count, t->simd);
    t->bandwidth = bandwidth;
    return 0.5 * least_time(thin_both_ways, t);
}

void measure_panels(const bessel *j)
{
    trial t = {.simd = bessel_kernels(j),
               .keeps_cache = true,
               .values = ramp((size_t)2 * MANY, -1.0, 1.0),
               .at_nodes = ramp(MANY, 0.0, 0.0)};
    panel_rules_init(&t.rules, 0.0, SUM_ERROR_FLOOR);

    const double crowded = set_time(&t, MANY, 0.03) / t.moved;
    const double crowded_nodes = t.nodes / t.moved;
    const double sparse = set_time(&t, MANY, 0.4) / t.moved;
    const double node = (sparse - crowded) / (t.nodes / t.moved - crowded_nodes);
    const double point = crowded - node * crowded_nodes;
    REPORT(COST_PANEL_POINT, point);
    REPORT(COST_PANEL_NODE, node);

    t.keeps_cache = false;
    const double small = set_time(&t, FEW, 0.1);
    REPORT(COST_PANELS_PLAN, small - point * t.moved - node * t.nodes);
    free(t.values);
    free(t.at_nodes);
}
