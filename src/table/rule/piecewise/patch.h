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
} patch;

/* For `vectors` at a time. Destroy it after a failure too. One without nodes holds nothing, and is
 * not to be added. */
hankel_status patch_create(patch *p, const division *d, const zone *zn, size_t node_count,
                           gauss_rules *rules, size_t vectors);
void patch_destroy(patch *p);

/* The doubles that patch_add allocates for each vector. */
size_t patch_scratch(const zone *zn, size_t node_count);

/* Roughly how long patch_add takes on one thread: without its Bessel sum, and with it. */
double patch_own_nanoseconds(const zone *zn, size_t node_count, size_t vectors);
double patch_nanoseconds(const patch *p, size_t vectors);

/* Adds to `totals`, which has all the division's frequencies for each vector of f. It fills the
 * open stage of progress. */
hankel_status patch_add(const patch *p, const division *d, const near_kernel *g, const splines *f,
                        scaled *totals);

/* Its transpose, in patch_transpose.c: adds to w, from `rows`, which are laid out as `totals`. */
hankel_status patch_transpose(const patch *p, const division *d, const near_kernel *g,
                              const scaled *rows, const spline_weights *w);

#endif
