/* A corner's terms. Where z = omega r is large,
 *
 *     J_nu(z) = Re[ sqrt(2 / pi z) A exp(i beta r) ],  A = m(z) exp(i pi (turn + p(z)) + i b r),
 *
 * where omega = beta + b. For roots, beta is evenly spaced and b small; otherwise b = 0. A is
 * smooth in 1 / omega, and interpolating it at a few Chebyshev nodes splits it into terms, each a
 * column's weight times a row's. */
#ifndef HANKEL_METHOD_CORNERS_TERMS_H
#define HANKEL_METHOD_CORNERS_TERMS_H

#include "simd/multilevel_data.h"

/* What decides the number of terms. */
typedef struct {
    double order;
    double least_z;
    double extent;      /* 1 - least omega / greatest omega */
    double roots_order; /* of the roots, which decides b */
    double least_root;  /* the least of those roots; infinite if b = 0 */
} term_range;

/* Bounds on the ratio of coefficient k to coefficient k - 1, in the two series in
 * least omega / omega whose product is A. */
double terms_hankel_ratio(const term_range *range, size_t k);
double terms_drift_ratio(const term_range *range, size_t k);

/* The fewest terms that hold J_nu within `tolerance`; 0 if MOST_TERMS do not. */
size_t terms_needed(const term_range *range, double tolerance);

typedef struct {
    term_basis basis;
    double inverse_omega[MOST_TERMS], drift[MOST_TERMS], factor[MOST_TERMS]; /* as row_weights */
} term_set;

/* With `roots`, omega is root_scale times one of that expansion's roots. */
void terms_init(term_set *terms, size_t count, double least_omega, double most_omega,
                const expansion *roots, double root_scale);

#endif
