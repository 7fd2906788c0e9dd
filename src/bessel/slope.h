/* The near roots of the slope of z^-alpha J_mu(z), where mu = nu + alpha. In D dimensions alpha is
 * D/2 - 1, and these are the frequencies of a ball's modes behind an insulated wall. Root a_n lies
 * between the roots j_{n-1} and j_n of J_mu, and a_1 is 0 if nu is. */
#ifndef HANKEL_BESSEL_SLOPE_H
#define HANKEL_BESSEL_SLOPE_H

#include "numeric/dd.h"

typedef struct {
    double nu, alpha;
} mode_order;

/* A root a, and the root mean square of J_mu(a x) over the unit disc. At a root of J_mu itself that
 * norm is |J_mu'|. */
typedef struct {
    dd at;
    double norm;
} normed_root;

/* a_1, from j_1. The norm is divided by J_mu(a_1), which may be 0 or too small for a double. */
normed_root slope_first_root(mode_order order, double first_zero);

/* a_n for n > 1, from j_{n-1} and j_n. */
normed_root slope_root_between(mode_order order, double below, normed_root above);

#endif
