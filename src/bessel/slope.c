/* Finds the first root by a continued fraction, and each later one on a Taylor series about the
 * next root of J_mu. Neither needs a table of Bessel values. */
#include "bessel/slope.h"

#include "numeric/dd_functions.h"

#include <stdbool.h>
#include <stddef.h>

/* Both iterations square their error, so after a relative step this small it is rounding. They
 * took at most 12 steps, over all orders and dimensions. */
static const double LAST_STEP = 1e-10;
enum { MOST_STEPS = 40 };

/* The fraction converges most slowly at z = j_1, where J_{mu+k} falls by 1e-16 within
 * k = 13 mu^(1/3) (DLMF 10.19.8). Its error is the square of that fall. */
static const double LEVELS_A_CUBE_ROOT = 13.0;
enum { LEAST_LEVELS = 24 };

/* The series converges as far as z = 0, and j_n - a_n is at most a third of that distance. */
enum { TAYLOR_TERMS = 40 };

/* g = z J_mu / J_{mu+1} at z^2 = square (DLMF 10.10.1), and its derivative by z^2. */
static dd fraction(double mu, dd square, double *derivative)
{
    const size_t levels = LEAST_LEVELS + (size_t)(LEVELS_A_CUBE_ROOT * cbrt(fabs(mu)));
    dd g = dd_of(2.0 * (mu + (double)levels + 1.0));
    for (size_t k = levels; k > 0; k--) {
        const double next = g.hi;
        g = dd_sub(dd_scale(dd_sum(mu, (double)k), 2.0), dd_div(square, g));
        *derivative = 0.5 * (g.hi / next - 1.0);
    }
    return g;
}

/* The slope is zero where z^2 = nu g. Their difference is convex in z^2, so Newton's method
 * descends from j_1 without passing the root. Its step is arranged not to cancel at a small nu. */
normed_root slope_first_root(mode_order order, double first_zero)
{
    const double nu = order.nu;
    dd square = dd_product(first_zero, first_zero);
    dd over_nu = dd_of(0.0); /* z^2 / nu */
    for (int step = 0; step < MOST_STEPS; step++) {
        double derivative = 0.0;
        const dd g = fraction(nu + order.alpha, square, &derivative);
        const double before = over_nu.hi;
        over_nu = dd_div(dd_sub(g, dd_mul_double(square, derivative)),
                         dd_add_double(dd_product(-nu, derivative), 1.0));
        square = dd_mul_double(over_nu, nu);
        if (fabs(over_nu.hi - before) <= LAST_STEP * before)
            break;
    }
    const dd rest = dd_sub(over_nu, dd_sum(nu + order.alpha, order.alpha));
    return (normed_root){dd_mul(dd_sqrt(dd_of(nu)), dd_sqrt(over_nu)), sqrt(rest.hi / over_nu.hi)};
}

/* z^2 - x^2, without cancellation near z = x. */
static double squares_apart(dd z, double x)
{
    return dd_mul(dd_add_double(z, -x), dd_add_double(z, x)).hi;
}

/* Of J_mu over its slope, about its root z, from Bessel's equation. */
static void taylor_terms(double mu, dd z, double c[TAYLOR_TERMS])
{
    const double gap = squares_apart(z, mu);
    c[0] = 0.0;
    c[1] = 1.0;
    for (size_t i = 0; i + 2 < TAYLOR_TERMS; i++) {
        const double k = (double)i;
        const double earlier = i > 1 ? 2.0 * z.hi * c[i - 1] + c[i - 2] : 0.0;
        c[i + 2] =
            -(z.hi * (k + 1.0) * (2.0 * k + 1.0) * c[i + 1] + (k * k + gap) * c[i] + earlier) /
            (z.hi * z.hi * (k + 1.0) * (k + 2.0));
    }
}

/* With y = J_mu, the ratio u = y'/y - alpha/z is zero at the root, and there falls at the rate
 * w^2 = 1 - (mu^2 - alpha^2) / z^2. Like w tan(w (a - z)), it has a pole on either side, so the
 * step inverts that tangent. The norm is w |y| (DLMF 10.22.38). */
normed_root slope_root_between(mode_order order, double below, normed_root above)
{
    const double mu = order.nu + order.alpha;
    double c[TAYLOR_TERMS];
    taylor_terms(mu, above.at, c);
    double offset = 0.5 * (below - above.at.hi);
    double step = INFINITY;
    normed_root found = above;
    for (int i = 0; i < MOST_STEPS; i++) {
        double y = 0.0;
        double slope = 0.0;
        for (size_t k = TAYLOR_TERMS; k-- > 0;) {
            slope = slope * offset + y;
            y = y * offset + c[k];
        }
        const dd z = dd_add_double(above.at, offset);
        const double w = sqrt(squares_apart(z, mu) + order.alpha * order.alpha) / z.hi;
        const bool is_last = fabs(step) <= LAST_STEP; /* so the norm is taken at the root */
        step = atan((slope / y - order.alpha / z.hi) / w) / w;
        found = (normed_root){dd_add_double(z, step), w * fabs(y) * above.norm};
        if (is_last)
            break;
        offset += step;
    }
    return found;
}
