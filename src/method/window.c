/* The choice of a window. It is I_0(beta sqrt(1 - x^2)) for |x| <= 1, with x in half-widths, and
 * its Fourier transform is width sinh(s) / s with s^2 = beta^2 - (width xi / 2)^2. */
#include "method/window.h"

#include "numeric/memory.h"

#include <math.h>

/* The estimate of the aliasing is made for large s. It is used up to this tolerance, and down to
 * this width, which is as far as tests/method/test_window.c bears it out. */
static const double LOOSEST = 1e-2;
enum { LEAST_WIDTH = 4 };

/* The transform is sinh(s) / s at the band's edge, and at most 1 at its aliases. So the nearest one
 * adds 2 s exp(-s), relatively; this allows half as much again for the others. */
static const double ALIASES = 3.0;

/* This beta puts s = 0 at the nearest alias of the band's edge, xi = 2 pi - pi / sigma. */
double window_beta(window_shape shape)
{
    return M_PI * (double)shape.width * (1.0 - 0.5 / shape.sigma);
}

/* s at the band's edge, xi = pi / sigma. */
static double decay_of(window_shape shape)
{
    return M_PI * (double)shape.width * sqrt(1.0 - 1.0 / shape.sigma);
}

double window_aliasing(window_shape shape)
{
    return ALIASES * decay_of(shape) * exp(-decay_of(shape));
}

double window_decay(double tolerance)
{
    /* Two steps towards the fixed point of s = first + log s. */
    const double first = log(ALIASES / fmin(tolerance, LOOSEST));
    return first + log(first + log(first));
}

window_shape window_for(double sigma, double decay)
{
    const double width = ceil(decay / decay_of((window_shape){sigma, 1}));
    return (window_shape){sigma, size_max((size_t)width, LEAST_WIDTH)};
}

double window_gain(window_shape shape)
{
    return exp(window_beta(shape) - decay_of(shape)) * decay_of(shape) / window_beta(shape);
}

const window *window_cached(plan_cache *cache, window_shape shape)
{
    const cache_key key = {"window", {shape.sigma, (double)shape.width}};
    window *w = cache_find(cache, key);
    if (!w && (w = cache_add(cache, key, sizeof *w)))
        window_fit(w, shape);
    return w;
}
