/* Evenly spaced points and far Bessel roots, as double-doubles. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* Where the expansion holds, |p| / t <= 1/30. So a root t is at least this times beta, */
static const double LEAST_ROOT_RATIO = 0.96;
/* |p| is at most this times its first term at beta, */
static const double PHASE_MARGIN = 1.1;
/* and the slope of p(pi t) at most this times that bound over beta. */
static const double SLOPE_MARGIN = 1.3;

/* In t. Times pi and the slope of J_nu, it adds 1e-18 to an entry. */
static const double ROOT_ERROR = 2e-18;

/* The root t of t + p(pi t) = beta is the fixed point of beta - p(pi t). Each step
 * multiplies the error by the slope of p(pi t), which is about |p| / t. */
static size_t root_steps(const expansion *roots, double beta)
{
    const double error = PHASE_MARGIN * fabs(roots->phase[0]) / (M_PI * beta);
    const double gain = SLOPE_MARGIN * error / beta;
    size_t steps = 1;
    double left = error * gain;
    while (left > ROOT_ERROR) {
        left *= gain;
        steps++;
    }
    return steps;
}

INLINE void move_to_roots(const expansion *roots, size_t terms, size_t steps, vec_dd t[BUNDLE])
{
    vec shift[BUNDLE] = {0};
    for (size_t step = 0; step < steps; step++) {
        vec inverse[BUNDLE], square[BUNDLE];
        EACH (u) {
            inverse[u] = reciprocal(M_PI * (t[u].hi + shift[u]));
            square[u] = inverse[u] * inverse[u];
        }
        polynomial(roots->phase, terms, square, shift);
        EACH (u)
            shift[u] *= -inverse[u];
    }
    EACH (u) {
        const vec hi = t[u].hi + shift[u];
        t[u] = (vec_dd){hi, t[u].lo + (shift[u] - (hi - t[u].hi))};
    }
}

void KERNEL(generate)(size_t first, size_t count, dd offset, dd scale, const expansion *roots,
                      double *hi, double *lo)
{
    const double beta = (double)first + offset.hi;
    const size_t terms = roots ? expansion_terms(roots, LEAST_ROOT_RATIO * M_PI * beta) : 0;
    const size_t steps = roots ? root_steps(roots, beta) : 0;

    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec_dd t[BUNDLE];
        EACH (u) {
            const vec index = LANE_NUMBERS + (double)(ptrdiff_t)(first + i + u * LANES);
            t[u].hi = index + offset.hi;
            t[u].lo = sum_error(index, splat(offset.hi), t[u].hi) + offset.lo;
        }
        if (roots)
            move_to_roots(roots, terms, steps, t);
        EACH (u) {
            const vec_dd x = times(t[u], scale);
            const vec rounded = x.hi + x.lo;
            store_within(hi, i + u * LANES, count, rounded);
            if (lo)
                store_within(lo, i + u * LANES, count, x.lo - (rounded - x.hi));
        }
    }
}
