/* Second divided differences that survive any cancellation. */
#ifndef HANKEL_TABLE_CURVE_DIFFERENCE_H
#define HANKEL_TABLE_CURVE_DIFFERENCE_H

#include "numeric/dd.h"

/* f[x_0, x_1, x_2], the leading coefficient of the parabola through three points, to about 1e-30 of
 * itself however nearly they lie on a line. The x ascend from 0 or above. It takes about 150 ns. */
dd exact_second_difference(const double *x, const double *f);

#endif
