/* The terms of each kernel, and the means of windows and of bins. */
#include "table/layer/recipe.h"

#include "numeric/dd_functions.h"

/* A Gaussian is a mean of K_0 in any dimension. In a higher one, F's ripple is weaker. */
#define GAUSSIAN_DIMENSION 8.0

/* The mean stops so far above the root of that dimension, where its weight is below 1e-20. */
#define GAUSSIAN_REACH 8.0

/* So that a fitted exponent which is whole but for its last digits takes no lift more. */
#define LIFT_SLACK 1e-3

/* A Gaussian's term must not grow along the high tail, nor a product's towards r = 0. Without a low
 * tail, f counts as constant there. */
size_t recipe_lift(const integral *whole, const choice *chosen)
{
    const radial_kernel *kernel = &whole->kernel;
    const kernel_variant *v = &kernel->variant;
    double lift = 0.0;
    if (variant_is_gaussian(v)) {
        lift = tail_slowest(&chosen->tails[HIGH_END], HIGH_END) + kernel->power + 1.0 -
               0.5 * (GAUSSIAN_DIMENSION - 1.0);
    } else if (v->is_product) {
        const tail *low = &chosen->tails[LOW_END];
        const double exponent = low->terms > 0 ? tail_slowest(low, LOW_END) : 0.0;
        lift = fmin(-0.5 * (exponent + kernel->power + fabs(kernel->order - v->times)),
                    fmin(kernel->order, v->times));
    }
    return (size_t)fmin(fmax(ceil(lift - LIFT_SLACK), 0.0), RECIPE_MOST_LIFT);
}

static void add_term(recipe *r, recipe_term term)
{
    for (size_t i = 0; i < r->count; i++) {
        if (r->terms[i].order == term.order) { /* the powers are then the same too */
            r->terms[i].coefficient += term.coefficient;
            return;
        }
    }
    if (term.coefficient != 0.0)
        r->terms[r->count++] = term;
}

/* A whole order's derivative comes from its two neighbours, which holds at c = 0 too. Any other has
 * no lower neighbour that is sure to exist, and takes (order / z) K in its place. */
static recipe differentiate(const recipe *from)
{
    recipe r = {.excess = from->excess, .extra = from->extra};
    for (const recipe_term *t = from->terms; t < from->terms + from->count; t++) {
        double up = 1.0;
        if (t->order != floor(t->order)) {
            add_term(&r, (recipe_term){t->coefficient * (t->order - t->divisions),
                                       t->divisions + 1.0, t->order, t->extra - 1.0});
        } else if (t->order > 0.0) {
            const double down = 0.5 * t->order / (t->order + r.excess);
            add_term(&r, (recipe_term){t->coefficient * down, 0.0, t->order - 1.0, t->extra});
            up -= down;
        }
        add_term(&r, (recipe_term){-t->coefficient * up, t->divisions, t->order + 1.0, t->extra});
    }
    return r;
}

/* Before any derivative. */
static recipe plain_recipe(const radial_kernel *kernel, double lift)
{
    const kernel_variant *v = &kernel->variant;
    const double order = kernel->order, excess = kernel->excess;
    if (v->is_product)
        return (recipe){
            1, {{1.0, 0.0, fabs(order - v->times), 2.0 * lift}}, excess + lift, 2.0 * lift};
    if (variant_is_gaussian(v))
        return (recipe){1, {{.coefficient = 1.0}}, .excess = 0.5 * GAUSSIAN_DIMENSION - 1.0 + lift};
    if (v->name == HANKEL_TOPHAT || v->name == HANKEL_TOPHAT_SQUARED)
        return (recipe){1, {{.coefficient = 1.0}}, .excess = excess + 1.0};
    if (v->name == HANKEL_ONE_MINUS)
        return v->derivative == 0 ? (recipe){1, {{1.0, 0.0, 1.0, 1.0}}, excess, 1.0}
                                  : (recipe){1, {{.coefficient = -1.0}}, .excess = excess};
    if (order < 0.0)
        return (recipe){
            2,
            {{2.0 * (order + 1.0), 1.0, order + 1.0, -1.0}, {-1.0, 0.0, order + 1.0 + 1.0, 0.0}},
            .excess = excess};
    return (recipe){1, {{1.0, 0.0, order, 0.0}}, .excess = excess};
}

recipe recipe_of(const radial_kernel *kernel, size_t lift)
{
    recipe r = plain_recipe(kernel, (double)lift);
    for (int i = 0; i < kernel->variant.derivative; i++)
        r = differentiate(&r);
    return r;
}

/* ---- Windows. The weight of x = c / k is a power of x times a smooth factor. */

static mean_span window_span(const mean_family *family, size_t i)
{
    const recipe_family *f = (const recipe_family *)family;
    return (mean_span){0.0, f->stretch * f->k[i]};
}

/* The slope of the volume that two balls share, 2s radii apart. */
static void overlap_density(const mean_family *family, size_t i, const double *s,
                            const double *rest, double *out)
{
    (void)i;
    const recipe_family *f = (const recipe_family *)family;
    double roots[PANEL_NODES];
    for (size_t j = 0; j < PANEL_NODES; j++) {
        roots[j] = sqrt(rest[j] * (1.0 + s[j]));
        out[j] = 1.0;
    }
    means_raise_all(roots, f->dimension - 1.0, f->constant, out);
}

/* Of the length of a Gaussian vector. */
static void gaussian_density(const mean_family *family, size_t i, const double *s,
                             const double *rest, double *out)
{
    (void)i;
    (void)rest;
    const recipe_family *f = (const recipe_family *)family;
    const double last = sqrt(f->dimension) + GAUSSIAN_REACH;
    for (size_t j = 0; j < PANEL_NODES; j++)
        out[j] = exp(f->log_constant - 0.5 * (last * s[j]) * (last * s[j]));
}

static void fill(double value, double *out)
{
    for (size_t j = 0; j < PANEL_NODES; j++)
        out[j] = value;
}

/* 1 - K_0 is the integral of K_1. */
static void even_density(const mean_family *family, size_t i, const double *s, const double *rest,
                         double *out)
{
    (void)s;
    (void)rest;
    fill(((const recipe_family *)family)->k[i], out);
}

static double log_gamma(double x)
{
    return dd_log_gamma(dd_of(x)).hi;
}

/* Each derivative in k brings a factor x. At k = 0 the first vanishes, and the second is F's times
 * the mean of x^2. */
static void set_window(recipe_family *f, double power, double mean_square)
{
    const int derivative = f->kernel->variant.derivative;
    f->common.power = power + derivative;
    f->common.least_exponent = f->common.power + 1.0;
    f->common.at_zero = derivative == 0 ? 1.0 : derivative == 1 ? 0.0 : mean_square;
}

static void set_tophat_squared(recipe_family *f)
{
    const double d = f->dimension = 2.0 * f->kernel->excess + 2.0;
    set_window(f, d, 2.0);
    f->stretch = 2.0;
    f->constant = exp2(f->common.power + 1.0) *
                  exp(log_gamma(0.5 * d + 1.0) - log_gamma(0.5 * d + 0.5)) / sqrt(M_PI);
    f->common.density = overlap_density;
    f->common.degree = sqrt(d);
    f->common.is_smooth = fmod(d, 2.0) == 1.0;
}

static void set_gaussian(recipe_family *f)
{
    const double d = f->dimension, last = sqrt(d) + GAUSSIAN_REACH;
    const double variance = f->kernel->variant.name == HANKEL_GAUSSIAN ? 1.0 : 2.0;
    set_window(f, d - 1.0, variance * d);
    f->stretch = sqrt(variance) * last;
    f->log_constant = d * log(last) + f->kernel->variant.derivative * log(f->stretch) -
                      (0.5 * d - 1.0) * M_LN2 - log_gamma(0.5 * d);
    f->common.density = gaussian_density;
    f->common.degree = 3.0 * last;
}

bool recipe_means(recipe_family *f, const integral *whole, size_t lift, const double *k,
                  size_t count)
{
    const radial_kernel *kernel = &whole->kernel;
    const kernel_variant *v = &kernel->variant;
    *f = (recipe_family){{.count = count, .is_smooth = true, .span = window_span},
                         k,
                         .kernel = kernel,
                         .dimension = 2.0 * plain_recipe(kernel, (double)lift).excess + 2.0,
                         .stretch = 1.0,
                         .lift = lift,
                         .simd = whole->table.simd};
    if (v->is_product) {
        recipe_product(f);
    } else if (variant_is_gaussian(v)) {
        set_gaussian(f);
    } else if (v->name == HANKEL_TOPHAT_SQUARED) {
        set_tophat_squared(f);
    } else if (v->name == HANKEL_ONE_MINUS && v->derivative == 0) {
        f->common.least_exponent = 2.0;
        f->common.density = even_density;
    }
    return f->common.density != NULL;
}

/* ---- Bins */

static mean_span bin_span(const mean_family *family, size_t i)
{
    const double *edges = ((const recipe_family *)family)->edges + 2 * i;
    return (mean_span){edges[0], edges[1] - edges[0]};
}

/* The output power of the bin's mean k is applied later, as for any result, so it is taken out. */
static void bin_density(const mean_family *family, size_t i, const double *s, const double *rest,
                        double *out)
{
    (void)s;
    (void)rest;
    const recipe_family *f = (const recipe_family *)family;
    const double top = f->edges[2 * i + 1], share = bin_span(family, i).width / top;
    fill(-f->dimension * share / expm1(f->dimension * log1p(-share)) *
             means_raise(top / f->k[i], f->constant),
         out);
}

recipe_family recipe_bins(const integral *whole, const double *k, const double *edges, size_t count)
{
    const double dimension = 2.0 * whole->kernel.excess + 2.0,
                 output_power = whole->output_law.exponent.hi;
    const double power = dimension - 1.0 + output_power;
    return (recipe_family){{count, power, power + 1.0 + whole->kernel.rise, .is_smooth = true,
                            .span = bin_span, .density = bin_density},
                           k,
                           edges,
                           &whole->kernel,
                           dimension,
                           .constant = output_power};
}
