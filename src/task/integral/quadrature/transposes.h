/* The transposes of patch_add and ends_add. `rows` has a weight for each of the division's
 * frequencies, for each vector of w. Each adds to w, and fills the open stage of progress. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_TRANSPOSES_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_TRANSPOSES_H

#include "task/integral/quadrature/ends.h"
#include "task/integral/quadrature/patch.h"
#include "task/spline/weights.h"

hankel_status patch_transpose(const patch *p, const division *d, const near_kernel *g,
                              const scaled *rows, const spline_weights *w);

hankel_status ends_transpose(const ends *e, const division *d, const scaled *rows,
                             const spline_weights *w);

#endif
