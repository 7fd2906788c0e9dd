/* A patch is a zone with its nodes. It sums over them by the near expansion at its low frequencies,
 * and by a Bessel sum at the others. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_PATCH_H
#define HANKEL_TABLE_RULE_PIECEWISE_PATCH_H

#include "table/curve/weights.h"
#include "table/rule/piecewise/near.h"
#include "table/rule/piecewise/nodes.h"
#include "table/rule/piecewise/subsum.h"

typedef struct {
    zone zone;
    nodes nodes;
    subsum sum;
    double nanoseconds; /* roughly, for each vector, without the Bessel sum */
} patch;

/* Counts the nodes and describes the sum. It allocates nothing. */
patch patch_draft(const division *d, const zone *zn);

/* Then makes the nodes, of which there must be some. Destroy them after a failure too. */
hankel_status patch_create(patch *p, const division *d, gauss_rules *rules);

/* The doubles that patch_add allocates for each vector. */
size_t patch_scratch(const patch *p);

/* Adds to `totals`, which has all the division's frequencies for each vector of f. It fills the
 * open stage of progress. */
hankel_status patch_add(const patch *p, const division *d, const near_kernel *g, const splines *f,
                        scaled *totals);

/* Its transpose, in patch_transpose.c: adds to w, from `rows`, which are laid out as `totals`. */
hankel_status patch_transpose(const patch *p, const division *d, const near_kernel *g,
                              const scaled *rows, const spline_weights *w);

#endif
