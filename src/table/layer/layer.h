/* Other kernels, and bins, as weighted sums of ordinary transforms. The layer is a rule_kind,
 * rule_layer, that wraps the rule of its job. No rule knows of it. */
#ifndef HANKEL_TABLE_LAYER_LAYER_H
#define HANKEL_TABLE_LAYER_LAYER_H

#include "table/layer/layout.h"

/* More would take minutes and many gigabytes. */
#define LAYER_MOST_NODES 3e7

typedef struct {
    rule_plan common;
    rule_job job;
    size_t usual_lift;
    once_slot layouts[RECIPE_MOST_LIFT + 1]; /* each is made when a vector first asks for it */
    panel basis;
} layer_plan;

hankel_status layer_layout(const layer_plan *plan, const choice *chosen, const layout **found);

/* ---- errors.c */

/* Sets the layer's own error at each point, as a rule's `apply` sets results: what its nodes miss,
 * and the rounding that its sums magnify. */
hankel_status layer_errors(const rule_plan *plan, const double *values, const choice *chosen,
                           double *out);

/* False if that error is rounding, and about as small beside the result as any transform's. */
bool layer_may_err(const rule_plan *made, const choice *chosen);

hankel_status layer_audit(const rule_plan *made, const rule_audit *audit);

#endif
