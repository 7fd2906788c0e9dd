/* The fit that an audit uses: spline_fit's numbers where the reference fit confirms them, and the
 * reference's elsewhere. So a wrong fit shows as an error of the result. The reference alone would
 * also show a right fit's rounding, which a steep power of r can magnify beyond any bound. */
#include "table/curve/fit.h"

#include "numeric/memory.h"

#include <math.h>

/* What a fit may err by, as a share of the spline's size nearby. tests/table/curve/test_spline.c
 * holds the two fits to it. */
#define FIT_TOLERANCE 1e-14

/* A rounding error's effect on the fit falls by this factor or more with each knot. */
#define DECAY 0.5

/* For each interval, the largest size of any, less the decay on the way. */
static void find_sizes(const double *f, const double *leads, const double *trails, size_t intervals,
                       double *sizes)
{
    for (size_t i = 0; i < intervals; i++) {
        const double own = fabs(f[i]) + fabs(f[i + 1]) + fabs(leads[i]) + fabs(trails[i]);
        sizes[i] = i > 0 ? fmax(own, DECAY * sizes[i - 1]) : own;
    }
    for (size_t i = intervals - 1; i > 0; i--) {
        sizes[i - 1] = fmax(sizes[i - 1], DECAY * sizes[i]);
    }
}

static void verify(double *fitted, const double *reference, const double *sizes, size_t intervals)
{
    for (size_t i = 0; i < intervals; i++) {
        if (!(fabs(fitted[i] - reference[i]) <= FIT_TOLERANCE * sizes[i])) {
            fitted[i] = reference[i];
        }
    }
}

bool spline_verified_fit(const double *x, const double *f, size_t count, double *leads,
                         double *trails)
{
    double *true_leads = memory_doubles(count);
    double *true_trails = memory_doubles(count);
    double *sizes = memory_doubles(count);
    const bool fitted = true_leads && true_trails && sizes &&
                        spline_reference_fit(x, f, count, true_leads, true_trails) &&
                        spline_fit(x, f, count, leads, trails);
    if (fitted) {
        find_sizes(f, true_leads, true_trails, count - 1, sizes);
        verify(leads, true_leads, sizes, count - 1);
        verify(trails, true_trails, sizes, count - 1);
    }
    memory_free(true_leads);
    memory_free(true_trails);
    memory_free(sizes);
    return fitted;
}
