/* The factors of the log rule's filter in the Mellin plane, and their product. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

typedef struct {
    vec re, im;
} vec_complex;

INLINE vec_complex product(vec_complex a, vec_complex b)
{
    return (vec_complex){mul_add(a.re, b.re, -(a.im * b.im)), mul_add(a.re, b.im, a.im * b.re)};
}

INLINE vec_complex inverse(vec_complex z)
{
    const vec factor = reciprocal(mul_add(z.re, z.re, z.im * z.im));
    return (vec_complex){z.re * factor, -z.im * factor};
}

/* exp(size + i pi turns) */
INLINE void polar(const vec size[BUNDLE], const vec turns[BUNDLE], vec_complex z[BUNDLE])
{
    vec cosine[BUNDLE], sine[BUNDLE];
    cos_sin_pi(turns, cosine, sine);
    EACH (u) {
        const vec modulus = exponential(size[u]);
        z[u] = (vec_complex){modulus * cosine[u], modulus * sine[u]};
    }
}

/* tau log tau has many turns. Those of the centre's logarithm are exact until they are dropped. */
void KERNEL(gamma_ratios)(const gamma_series *g, double first, dd spacing, dd log_centre,
                          spectrum_run *run)
{
    const double centre = first + 0.5 * RUN_STEP;
    const dd turns_a_step = dd_mul(dd_mul(spacing, DD_INV_PI), dd_add(log_centre, g->slope));
    for (size_t i = 0; i < RUN_STEP; i += BUNDLE_POINTS) {
        vec inverse_tau[BUNDLE], square[BUNDLE], even[BUNDLE], odd[BUNDLE];
        EACH (u) {
            inverse_tau[u] = reciprocal(load(run->tau + i + u * LANES));
            square[u] = inverse_tau[u] * inverse_tau[u];
        }
        polynomial(g->even, GAMMA_SERIES_TERMS + 1, square, even);
        polynomial(g->odd, GAMMA_SERIES_TERMS, square, odd);
        EACH (u) {
            const size_t at = i + u * LANES;
            const vec m = LANE_NUMBERS + (first + (double)at);
            const vec beside =
                twice_atanh((m - centre) / (m + centre), splat(0.0)); /* log(m / centre) */
            const vec rest = load(run->tau + at) * M_1_PI * beside + odd[u] * inverse_tau[u];
            store(run->size + at, mul_add(splat(g->power), log_centre.hi + beside, even[u]));
            store(run->turns + at,
                  reduce_turns(times((vec_dd){m, splat(0.0)}, turns_a_step)) + (rest + g->turns));
        }
    }
}

/* The trapezoid rule below errs by exp(-(pi / step)^2), or 7e-18, and exp(-t^2) is as small at its
 * last node. */
#define ERFC_STEP 0.5
enum { ERFC_NODES = 13 };

/* For Re z > 0, erfc z is z exp(-z^2) / pi times the integral of exp(-t^2) / (z^2 + t^2). The rule
 * has a known error from the poles t = +-iz (Matta and Reichel, Math. Comp. 25, 1971). Its nodes
 * are whole or half steps, whichever keep further from them. */
void KERNEL(erfc)(const double *x, double y, double *re, double *im)
{
    const double steps = fabs(y) / ERFC_STEP;
    const bool halves = fabs(steps - round(steps)) < 0.25;
    double squares[ERFC_NODES + 1], weights[ERFC_NODES + 1];
    for (size_t n = 0; n <= ERFC_NODES; n++) {
        const double t = ERFC_STEP * ((double)n + (halves ? 0.5 : 0.0));
        squares[n] = t * t;
        weights[n] = t == 0.0 ? 0.5 : exp(-t * t);
    }
    for (size_t i = 0; i < RUN_STEP; i += BUNDLE_POINTS) {
        vec_complex z[BUNDLE], square[BUNDLE], bell[BUNDLE], pole[BUNDLE];
        vec size[BUNDLE], turns[BUNDLE];
        EACH (u) {
            const vec own = load(x + i + u * LANES);
            z[u] =
                (vec_complex){SELECT(own < 0.0, -own, own), SELECT(own < 0.0, splat(-y), splat(y))};
            square[u] = product(z[u], z[u]);
            size[u] = -square[u].re;
            turns[u] = -M_1_PI * square[u].im;
        }
        polar(size, turns, bell);
        EACH (u) {
            size[u] = -2.0 * M_PI / ERFC_STEP * z[u].re;
            turns[u] = -2.0 / ERFC_STEP * z[u].im + (halves ? 0.0 : 1.0);
        }
        polar(size, turns, pole);
        EACH (u) {
            vec_complex sum = {0};
            for (size_t n = ERFC_NODES + 1; n-- > 0;) {
                const vec_complex term =
                    inverse((vec_complex){square[u].re + squares[n], square[u].im});
                sum = (vec_complex){sum.re + weights[n] * term.re, sum.im + weights[n] * term.im};
            }
            const vec_complex rule = product(product(z[u], bell[u]), sum);
            const vec_complex missed =
                product(pole[u], inverse((vec_complex){1.0 + pole[u].re, pole[u].im}));
            const vec real = 2.0 * ERFC_STEP / M_PI * rule.re + 2.0 * missed.re;
            const vec imaginary = 2.0 * ERFC_STEP / M_PI * rule.im + 2.0 * missed.im;
            const vec_bits is_left = (vec_bits)(load(x + i + u * LANES) < 0.0);
            store(re + i + u * LANES, SELECT(is_left, 2.0 - real, real));
            store(im + i + u * LANES, SELECT(is_left, -imaginary, imaginary));
        }
    }
}

/* Returns s / beta, and takes s - beta from the exponent. Re s is well above 0. */
INLINE vec_complex undo_window(window_undoing w, vec tau, vec *size, vec *turns)
{
    const vec_complex x = {splat(w.reach * w.q), w.reach * tau};
    const vec_complex square = product(x, x);
    const vec re = square.re + w.beta * w.beta;
    const vec norm = mul_add(re, re, square.im * square.im);
    const vec half_sum = 0.5 * (norm * inverse_root(norm) + re);
    const vec factor = inverse_root(half_sum);
    const vec_complex s = {half_sum * factor, 0.5 * square.im * factor};
    const vec_complex excess = product(square, inverse((vec_complex){s.re + w.beta, s.im}));
    *size -= excess.re;
    *turns -= M_1_PI * excess.im;
    return (vec_complex){s.re / w.beta, s.im / w.beta};
}

void KERNEL(spectrum)(const spectrum_run *run, window_undoing w, double factor, double *pairs)
{
    for (size_t i = 0; i < RUN_STEP; i += BUNDLE_POINTS) {
        vec size[BUNDLE], turns[BUNDLE];
        vec_complex box[BUNDLE], value[BUNDLE];
        EACH (u) {
            const size_t at = i + u * LANES;
            size[u] = load(run->size + at);
            turns[u] = load(run->turns + at);
            box[u] =
                (vec_complex){factor * load(run->box_re + at), factor * load(run->box_im + at)};
            if (w.reach > 0.0)
                box[u] = product(box[u], undo_window(w, load(run->tau + at), &size[u], &turns[u]));
        }
        polar(size, turns, value);
        EACH (u) {
            const vec_complex z = product(box[u], value[u]);
            store(pairs + 2 * (i + u * LANES), SHUFFLE(z.re, -z.im, ZIP_LOW));
            store(pairs + 2 * (i + u * LANES) + LANES, SHUFFLE(z.re, -z.im, ZIP_HIGH));
        }
    }
}
