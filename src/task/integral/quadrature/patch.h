/* The sum over one zone's nodes: by the near expansion at its low frequencies, and by a Bessel
 * sum at the others. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_PATCH_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_PATCH_H

#include "task/integral/quadrature/near.h"
#include "task/integral/quadrature/nodes.h"
#include "task/integral/quadrature/subsum.h"

typedef struct {
    zone zone;
    nodes nodes;
    power_split near_split, sum_split;
    subsum sum;
} patch;

/* For `columns` at a time. False when out of memory; destroy it even then. One without nodes holds
 * nothing, and is not to be added. */
bool patch_create(patch *p, const division *l, const zone *r, size_t columns);
void patch_destroy(patch *p);

/* The doubles that patch_add allocates for each column. */
size_t patch_scratch(const zone *r, size_t node_count);

/* Adds to `totals`, which has all the division's frequencies for each column of f. */
hankel_status patch_add(const patch *p, const division *l, const near_kernel *g, const splines *f,
                        double *totals);

#endif
