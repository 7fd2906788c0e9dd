/* The Kaiser-Bessel window of the non-uniform FFT, for an FFT that is sigma times as long as its
 * modes need. */
#ifndef HANKEL_METHOD_WINDOW_H
#define HANKEL_METHOD_WINDOW_H

#include "method/cache.h"
#include "simd/multilevel_data.h"

/* A width of 16 magnifies rounding 1,600 times at LEAST_SIGMA, and 2.3 times at MOST_SIGMA. */
#define LEAST_SIGMA 1.25
#define MOST_SIGMA 3.0

typedef struct {
    double sigma;
    size_t width;
} window_shape;

/* The parameter of I_0. */
double window_beta(window_shape shape);

/* The relative error that aliasing leaves. It is about 3 s exp(-s), where s is the window's decay:
 * the exponent by which its transform falls from the band's edge to the nearest alias. */
double window_aliasing(window_shape shape);

/* The decay at which the aliasing falls to `tolerance`. */
double window_decay(double tolerance);

/* The narrowest window with that decay. Its width may exceed MOST_WIDTH. */
window_shape window_for(double sigma, double decay);

/* How much the division by the window's transform magnifies rounding, at the band's edge. */
double window_gain(window_shape shape);

/* Makes the window's polynomials, in window_fit.c. */
void window_fit(window *w, window_shape shape);
/* The same, once for each shape in a plan. NULL when out of memory. */
const window *window_cached(plan_cache *cache, window_shape shape);

#endif
