/* Holds a sample of one order's Bessel values to GSL's. Every method and every direct sum takes its
 * values from the same kernels, so comparing those with each other cannot show a fault in them. */
#ifndef HANKEL_BESSEL_VERIFY_H
#define HANKEL_BESSEL_VERIFY_H

#include "bessel/bessel.h"

/* At the argument where the two come closest to disagreeing. They agree if error <= allowed. */
typedef struct {
    double error, allowed;
} bessel_verdict;

/* It takes some tens of microseconds, and never reaches GSL's error handler. */
bessel_verdict bessel_verify(const bessel *j);

#endif
