/* Single Bessel values, straight from the kernels. */
#ifndef HANKEL_TESTS_BESSEL_SINGLE_VALUES_H
#define HANKEL_TESTS_BESSEL_SINGLE_VALUES_H

#include "bessel/points.h"

#include <string.h>

/* values[i] = J_nu(r (hi[i] + lo[i])), the product taken exactly. `lo` may be NULL. */
static inline void bessel_values(const bessel *j, dd r, const double *hi, const double *lo,
                                 size_t count, double *values)
{
    const points x = points_listed(hi, lo, count);
    for (size_t first = 0; first < count; first += RUN_LENGTH) {
        argument_run run;
        _Alignas(64) double row[RUN_LENGTH];
        points_read_run(&x, first, &run.x);
        bessel_kernels(j)->prepare(&run);
        bessel_kernels(j)->bessel(bessel_data(j), r, &run, row);
        memcpy(values + first, row, run.x.count * sizeof *row);
    }
}

#endif
