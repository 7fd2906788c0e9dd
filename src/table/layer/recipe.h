/* How each kernel is made of ordinary transforms. Its *terms* are added at each frequency c, and a
 * window or a product is then a mean of that sum over c. docs/internals/kernels.md has the
 * formulas.
 *
 * A *lift* writes the same kernel in a dimension that is higher by twice the lift. The terms then
 * converge for tails on which only the kernel itself would. */
#ifndef HANKEL_TABLE_LAYER_RECIPE_H
#define HANKEL_TABLE_LAYER_RECIPE_H

#include "table/layer/means.h"
#include "table/rule/rule.h"

enum { RECIPE_MOST_TERMS = 4, RECIPE_MOST_LIFT = 140 };

/* coefficient c^-divisions times the transform against r^extra K_order(cr), where K_0(0) = 1 and
 * the extra power is beside the integral's own. */
typedef struct {
    double coefficient, divisions, order, extra;
} recipe_term;

typedef struct {
    size_t count;
    recipe_term terms[RECIPE_MOST_TERMS];
    double excess; /* of the terms' dimension */
    double extra;  /* a tail's sum is more singular at c = 0 than its result, by this power */
} recipe;

static inline bool recipe_may_lift(const radial_kernel *kernel)
{
    return kernel->variant.is_product || variant_is_gaussian(&kernel->variant);
}

size_t recipe_lift(const integral *whole, const choice *chosen);
recipe recipe_of(const radial_kernel *kernel, size_t lift);

/* The means that take a function of c to results at the ascending frequencies `k`. */
typedef struct {
    mean_family common;
    const double *k;
    const double *edges; /* for bins: both of each */
    const radial_kernel *kernel;
    double dimension; /* of the terms */
    double stretch;   /* a window's mean goes from 0 to this times k */
    double constant, log_constant;
    size_t lift;
    const kernels *simd;
} recipe_family;

/* False if the kernel needs no mean. */
bool recipe_means(recipe_family *family, const integral *whole, size_t lift, const double *k,
                  size_t count);

/* For the bins of that integral that have these mean frequencies and edges. */
recipe_family recipe_bins(const integral *whole, const double *k, const double *edges,
                          size_t count);

/* product.c: completes a family whose `k`, `kernel`, `dimension` and `lift` are set. */
void recipe_product(recipe_family *family);

#endif
