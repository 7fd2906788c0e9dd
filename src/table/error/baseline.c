/* Reads the level off the power law that is fitted to the high end. */
#include "table/error/baseline.h"

#include <float.h>
#include <stdlib.h>

/* A level's law has no greater exponent, and misses by no more at any cut. A turning point does. */
#define MOST_EXPONENT 0.3
#define MOST_MISS 0.1

/* A steady power law is no baseline, however slow, from this exponent on. Its miss is then
 * below this share of its own change; on the way to a constant it is more. */
#define LEAST_EXPONENT 0.003
#define STEADY_MISS 0.04

/* Rows that close in on a constant as 1 / r have the exponent itself left to go. Rows that scatter
 * about one give it to well within their own scatter. */
#define WAY_LEFT 1.3
#define SCATTER_LEFT 0.3

/* A constant's transform is a delta function at k = 0, and nothing else, only where
 * 1 / Gamma((nu + D - 1 - P) / 2) vanishes: for order 0 with the usual power. */
static bool constant_vanishes(const radial_kernel *kernel)
{
    const double half = 0.5 * (kernel->order + 1.0 - kernel->power) + kernel->excess;
    return half <= 0.0 && half == floor(half) && !kernel->variant.is_set;
}

/* The number with the fewest decimal digits within `tolerance` of the value. */
static double plainest(double value, double tolerance)
{
    if (fabs(value) <= tolerance)
        return 0.0;
    const int leading = (int)floor(log10(fabs(value)));
    for (int place = leading; place > leading - DBL_DIG && abs(place) < DBL_MAX_10_EXP; place--) {
        const double unit = pow(10.0, abs(place));
        const double plain = place < 0 ? round(value * unit) / unit : round(value / unit) * unit;
        if (fabs(plain - value) <= tolerance)
            return plain;
    }
    return value;
}

bool baseline_of(const radial_kernel *kernel, const trend *t, double taken, double *level)
{
    if (!constant_vanishes(kernel) || t->kept == 0.0)
        return false;
    const size_t deepest = t->cuts - 1;
    const double exponent = fabs(t->law.exponent);
    const bool is_steady =
        exponent > LEAST_EXPONENT &&
        t->missed.at[deepest] < STEADY_MISS * exponent * t->cut[deepest].distance;
    if (exponent > MOST_EXPONENT || t->missed.at[deepest] > MOST_MISS || is_steady)
        return false;
    const double centre = t->law.amplitude * t->picks.unit;
    const double tolerance =
        (WAY_LEFT * exponent + SCATTER_LEFT * t->missed.overall) * fabs(centre);
    *level = plainest(taken + centre, tolerance + 4.0 * DBL_EPSILON * fabs(taken + centre));
    return *level != taken;
}
