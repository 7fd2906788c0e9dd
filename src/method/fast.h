/* The method that the user knows as multilevel: far corners (corners/) or log bands (bands/),
 * whichever is forecast to cost less once the points are known. */
#ifndef HANKEL_METHOD_FAST_H
#define HANKEL_METHOD_FAST_H

#include "method/method.h"

extern const method method_fast;

#endif
