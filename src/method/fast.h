/* The method that the user knows as multilevel: far corners (multilevel/) or log bands (bands/),
 * whichever is forecast to cost less once the points are known. */
#ifndef HANKEL_METHOD_FAST_H
#define HANKEL_METHOD_FAST_H

#include "method/method.h"

extern const method method_fast;

/* What its planning and all the executions are forecast to take, before the points exist, in
 * nanoseconds on the scale of multilevel/budget.h. It is the cost of bands, with listed points
 * taken for evenly spaced, and infinite if they are too sparse. The forecast itself takes 0.2 ms.
 */
double fast_forecast(const sum_spec *spec);

#endif
