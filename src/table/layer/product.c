/* K_(n+L)(ar) K_n(br) as a mean of K_L(cr), where c is the third side of a triangle whose sides a
 * and b make the angle theta, and chi is the angle between a and c. The weight is a sum over j of
 * products of spherical harmonics of degree n at theta and of degree L at chi. Each term is at most
 * 1, so nothing cancels, however far apart the orders lie. */
#include "numeric/dd_functions.h"
#include "table/layer/recipe.h"

typedef struct {
    double cosine[PANEL_NODES], sine[PANEL_NODES];
} angles;

/* Gegenbauer's polynomial over its value at 1, by the recurrence in the degree. */
static void gegenbauer_inside(size_t degree, double excess, const angles *at, double *restrict now)
{
    double before[PANEL_NODES];
    for (size_t j = 0; j < PANEL_NODES; j++) {
        before[j] = 1.0;
        now[j] = at->cosine[j];
    }
    for (size_t n = 1; n < degree; n++) {
        const double back = (double)n / ((double)n + 2.0 * excess);
#pragma omp simd
        for (size_t j = 0; j < PANEL_NODES; j++) {
            const double next = (1.0 + back) * at->cosine[j] * now[j] - back * before[j];
            before[j] = now[j];
            now[j] = next;
        }
    }
}

/* The same near a pole, where the cosine has lost the angle's digits. It recurs on the differences
 * between degrees, with 1 - |cos| from the sine. */
static void gegenbauer_near_pole(size_t degree, double excess, const angles *at,
                                 double *restrict now)
{
    double gap[PANEL_NODES], step[PANEL_NODES];
    for (size_t j = 0; j < PANEL_NODES; j++) {
        gap[j] = at->sine[j] * at->sine[j] / (1.0 + fabs(at->cosine[j]));
        step[j] = -gap[j];
        now[j] = 1.0 - gap[j];
    }
    for (size_t n = 1; n < degree; n++) {
        const double back = (double)n / ((double)n + 2.0 * excess);
#pragma omp simd
        for (size_t j = 0; j < PANEL_NODES; j++) {
            step[j] = back * step[j] - (1.0 + back) * gap[j] * now[j];
            now[j] += step[j];
        }
    }
    for (size_t j = 0; degree % 2 && j < PANEL_NODES; j++)
        now[j] = at->cosine[j] < 0.0 ? -now[j] : now[j];
}

static void multiply_by_gegenbauer(size_t degree, double excess, const angles *at, double *out)
{
    if (degree == 0)
        return;
    double values[PANEL_NODES];
    (fabs(at->cosine[PANEL_NODES / 2]) < 0.5 ? gegenbauer_inside
                                             : gegenbauer_near_pole)(degree, excess, at, values);
    for (size_t j = 0; j < PANEL_NODES; j++)
        out[j] *= values[j];
}

/* In two dimensions this is cos(n theta - L chi), which has two terms. */
static void find_shape(size_t n, size_t apart, double excess, const angles *theta,
                       const angles *chi, double *shape)
{
    double factor[PANEL_NODES];
    for (size_t j = 0; j < PANEL_NODES; j++) {
        factor[j] = 1.0;
        shape[j] = 0.0;
    }
    const double lambda = excess - 0.5;
    for (size_t m = 0; m <= n && m <= apart && (m < 2 || excess > 0.0); m++) {
        double term[PANEL_NODES];
        for (size_t j = 0; j < PANEL_NODES; j++)
            term[j] = factor[j];
        multiply_by_gegenbauer(n - m, excess + (double)m, theta, term);
        multiply_by_gegenbauer(apart - m, excess + (double)m, chi, term);
        /* The number of harmonics of the next kind over that of this one, and their norms. */
        const double next = (double)m + 1.0;
        const double more =
            m == 0 ? 2.0 * (lambda + 1.0)
                   : (next + lambda) * (2.0 * lambda + (double)m) / (((double)m + lambda) * next);
        const double growth = more * (double)(n - m) * (double)(apart - m) /
                              (4.0 * (lambda + next) * (lambda + next));
        for (size_t j = 0; j < PANEL_NODES; j++) {
            shape[j] += term[j];
            factor[j] *= growth * theta->sine[j] * chi->sine[j];
        }
    }
}

/* a goes with the higher order. */
typedef struct {
    double a, b;
} sides;

static sides sides_of(const recipe_family *f, size_t i)
{
    const kernel_variant *v = &f->kernel->variant;
    const double k = f->k[i], other = v->ratio * k + v->fixed;
    return f->kernel->order >= v->times ? (sides){k, other} : (sides){other, k};
}

static mean_span product_span(const mean_family *family, size_t i)
{
    const sides t = sides_of((const recipe_family *)family, i);
    return (mean_span){fabs(t.a - t.b), 2.0 * fmin(t.a, t.b)};
}

static void product_density(const mean_family *family, size_t i, const double *s,
                            const double *rest, double *out)
{
    const recipe_family *f = (const recipe_family *)family;
    const double order = f->kernel->order, times = f->kernel->variant.times;
    const sides t = sides_of(f, i);
    const mean_span span = product_span(family, i);
    const double top = t.a + t.b, over = 0.5 / fmax(t.a, t.b);
    angles theta, chi;
    double c[PANEL_NODES];
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        c[j] = span.low + s[j] * span.width;
        /* The squares of the sine and the cosine of theta / 2. */
        const double below = s[j] * (c[j] + span.low) * over, above = rest[j] * (c[j] + top) * over;
        theta.cosine[j] = above - below;
        theta.sine[j] = 2.0 * sqrt(below * above);
        chi.cosine[j] = (t.a - t.b + 2.0 * t.b * below) / c[j];
        chi.sine[j] = t.b * theta.sine[j] / c[j];
    }
    find_shape((size_t)fmin(order, times) - f->lift, (size_t)fabs(order - times),
               0.5 * f->dimension - 1.0, &theta, &chi, out);
    double constant = 4.0 * over * top * f->constant;
    for (size_t m = 1; m <= f->lift; m++) {
        const double rising = 2.0 * (f->kernel->excess + (double)m);
        constant *= t.a * t.b / (rising * rising);
    }
    const bool is_odd = family->power > f->dimension - 2.0;
    for (size_t j = 0; j < PANEL_NODES; j++) {
        const double share = c[j] / top, sine = theta.sine[j] / share;
        out[j] *=
            constant * means_raise(sine, f->dimension - 2.0) / (is_odd ? theta.sine[j] : sine);
    }
}

/* Where a = b, the weight starts as c^(D-2), or with one power more if L is odd. */
void recipe_product(recipe_family *f)
{
    const double order = f->kernel->order, times = f->kernel->variant.times,
                 apart = fabs(order - times);
    const double d = f->dimension;
    f->constant = exp(dd_sub(dd_log_gamma(dd_of(0.5 * d)), dd_log_gamma(dd_of(0.5 * d - 0.5))).hi) /
                  sqrt(M_PI);
    f->common.power = d - 2.0 + fmod(apart, 2.0);
    f->common.least_exponent = f->common.power + 1.0 + apart;
    f->common.degree = 1.5 * fmax(order, times) + sqrt(d);
    f->common.at_zero = order + times == 0.0;
    f->common.span = product_span;
    f->common.density = product_density;
}
