/* The size of a transform, against which its errors are measured. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_NORM_H
#define HANKEL_TABLE_RULE_PIECEWISE_NORM_H

#include "table/curve/spline.h"
#include "table/rule/piecewise/division.h"

/* The integral of |f| r^P turn^-alpha, in the result's units, where f's one or two vectors are its
 * real and imaginary parts. Below r = turn / k, for the largest k, the kernel's z^nu offsets a
 * negative power as far as it can. */
hankel_status norm_integrate(const division *d, const splines *f, scaled *norm);

#endif
