/* The tables from which the kernels compute J_nu(z), for one order and any z >= 0, within a few
 * 1e-16 absolutely. Below the turning point z = nu, where J_nu is small, values keep about 1e-13
 * relatively too, down to 1e-290. They are tested from order 0 to HANKEL_MAX_ORDER + 1.
 *
 * The order may also be -1/2, for z > 0. J_nu is then sqrt(2 / pi z) cos z, which has no bound near
 * 0: where the amplitude sqrt(2 / pi z) exceeds 1, errors here and in every sum are relative to it.
 */
#ifndef HANKEL_BESSEL_BESSEL_H
#define HANKEL_BESSEL_BESSEL_H

#include "simd/kernels.h"

typedef struct bessel bessel;

/* Builds the order's tables: 25 microseconds at order 0, half a millisecond at order 200, and 1.2
 * at order 10,000. NULL when out of memory. */
bessel *bessel_create(double order, const kernels *simd);
void bessel_destroy(bessel *j);

const bessel_table *bessel_data(const bessel *j);
const kernels *bessel_kernels(const bessel *j);

/* ---- verify.c holds a sample of the values to GSL's. Every method and every direct sum takes its
 * values from the same kernels, so comparing those with each other cannot show a fault in them. */

/* At the argument where the two come closest to disagreeing. They agree if error <= allowed. */
typedef struct {
    double error, allowed;
} bessel_verdict;

/* It takes some tens of microseconds, and never reaches GSL's error handler. */
bessel_verdict bessel_verify(const bessel *j);

#endif
