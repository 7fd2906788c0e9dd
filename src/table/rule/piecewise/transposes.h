/* The transposes of patch_add and ends_add. `rows` has a weight for each of the division's
 * frequencies, for each vector of w. Each adds to w, and fills the open stage of progress. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_TRANSPOSES_H
#define HANKEL_TABLE_RULE_PIECEWISE_TRANSPOSES_H

#include "table/curve/weights.h"
#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/patch.h"

hankel_status patch_transpose(const patch *p, const division *d, const near_kernel *g,
                              const scaled *rows, const spline_weights *w);

hankel_status ends_transpose(const ends *e, const division *d, const scaled *rows,
                             const spline_weights *w);

#endif
