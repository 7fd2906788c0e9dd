/* The Kaiser-Bessel window of the non-uniform FFT, for a grid oversampled by sigma. */
#ifndef HANKEL_METHOD_MULTILEVEL_WINDOW_H
#define HANKEL_METHOD_MULTILEVEL_WINDOW_H

#include "simd/kernels.h"

#define LEAST_SIGMA 1.25
#define MOST_SIGMA 3.0

typedef struct {
    double sigma;
    size_t width;
} window_shape;

/* The s at which aliasing, about 3 s exp(-s), falls to a relative `tolerance`. */
double window_decay(double tolerance);

/* The narrowest window with that decay. Its width may exceed MOST_WIDTH. */
window_shape window_for(double sigma, double decay);

/* How much the division by the window's transform magnifies rounding, at the band's edge. */
double window_gain(window_shape shape);

void window_fit(window *w, window_shape shape);

#endif
