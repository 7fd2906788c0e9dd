/* K_(n+L)(ar) K_n(br) as a mean of K_L(cr), where c is the third side of a triangle whose sides a
 * and b make the angle theta, and chi is the angle between a and c. The weight is a sum over j of
 * products of spherical harmonics of degree n at theta and of degree L at chi. Each term is at most
 * 1, so nothing cancels, however far apart the orders lie. */
#include "numeric/dd_functions.h"
#include "table/layer/recipe.h"

typedef struct {
    double cosine[PANEL_NODES], sine[PANEL_NODES];
} angles;

/* In two dimensions this is cos(n theta - L chi), which has two terms. */
static void find_shape(const kernels *simd, size_t n, size_t apart, double excess,
                       const angles *theta, const angles *chi, double *shape)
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
        simd->gegenbauer(n - m, excess + (double)m, theta->cosine, theta->sine, term);
        simd->gegenbauer(apart - m, excess + (double)m, chi->cosine, chi->sine, term);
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
    double share[PANEL_NODES]; /* c over its top */
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        const double c = span.low + s[j] * span.width;
        /* The squares of the sine and the cosine of theta / 2. */
        const double below = s[j] * (c + span.low) * over, above = rest[j] * (c + top) * over;
        theta.cosine[j] = above - below;
        theta.sine[j] = 2.0 * sqrt(below * above);
        chi.cosine[j] = (t.a - t.b + 2.0 * t.b * below) * (1.0 / c);
        chi.sine[j] = t.b * theta.sine[j] * (1.0 / c);
        share[j] = c * (1.0 / top);
    }
    find_shape(f->simd, (size_t)fmin(order, times) - f->lift, (size_t)fabs(order - times),
               0.5 * f->dimension - 1.0, &theta, &chi, out);
    double constant = 4.0 * over * top * f->constant;
    for (size_t m = 1; m <= f->lift; m++) {
        const double rising = 2.0 * (f->kernel->excess + (double)m);
        constant *= t.a * t.b / (rising * rising);
    }
    /* The mean's weight is sin^(D-3) theta times c, of which the family's power is taken out. */
    double sines[PANEL_NODES];
    f->simd->divide(theta.sine, share, PANEL_NODES, sines);
    f->simd->divide(out, family->power > f->dimension - 2.0 ? theta.sine : sines, PANEL_NODES, out);
    means_raise_all(sines, f->dimension - 2.0, constant, out);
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
    f->common.is_smooth = fmod(d, 2.0) == 1.0;
    f->common.span = product_span;
    f->common.density = product_density;
}
