/* Folds all the terms of a corner into one, where its columns are evenly spaced or are far roots.
 *
 * Let t be r times the columns' spacing, and tau = i t. Hankel's series makes the factor A of
 * terms.h a sum of products (1 / omega)^m tau^l. A row's factor tau^l can act on the modes instead,
 * since moving them down by one multiplies their Fourier sum by exp(-tau). A running sum from the
 * highest mode down multiplies it by S = 1 / (exp(tau) - 1), so powers of S give the poles at
 * tau = 0. What is left is smooth for 0 <= t <= pi, half the period, and short filters give that.
 *
 * The running sums never end, and grow. So they start afresh in each section of columns, and fade
 * out below it: so slowly that the fading has no frequency as high as the least t. */
#ifndef HANKEL_METHOD_CORNERS_FOLD_H
#define HANKEL_METHOD_CORNERS_FOLD_H

#include "method/corners/terms.h"
#include "simd/multilevel_data.h"

/* The greatest t, with room for the rounding of a last row at pi. */
#define FOLD_MOST_T (1.001 * M_PI)

typedef struct {
    size_t powers; /* 0 if the corner cannot be folded */
    size_t filters, radius[MOST_POWERS];
    size_t taps;          /* of all the filters */
    size_t section, fade; /* the modes of a section, and those below it over which its sums fade */
    double least_t;
    /* At index m - 1, the bounds on filter m and on the series from an odd power m on, over their
     * tolerances. Both fall as y^m. */
    double filter_size[MOST_POWERS], series_size[MOST_POWERS];
    double decay; /* of the fading's spectrum, as window.h has it */
} fold_shape;

/* `tolerance` is for J_nu itself. */
fold_shape fold_shape_for(const term_range *range, double least_t, double tolerance);

/* The filters are fitted from this t up: a short range would make their equations singular. */
double fold_fitted_from(double least_t);

/* `spacing` is that of the modes. With `roots`, omega is spacing / pi times one of that expansion's
 * roots. */
void fold_filter_init(fold_filter *f, const fold_shape *shape, double order, double least_omega,
                      double spacing, const expansion *roots);

/* Writes the `fade` factors by which the sums fade, from the lowest mode up. */
void fold_fading(const fold_shape *shape, double *factors);

#endif
