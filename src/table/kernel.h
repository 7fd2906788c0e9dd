/* The integrand's kernel, scaled to a size of about 1 in any dimension:
 *
 *     K(z) = (z / turn)^-alpha J_mu(z) = (z / turn)^nu G(z),  with mu = nu + alpha and G(0) = 1.
 *
 * The turn is the z at which J_mu's leading term is 1; J_mu starts to oscillate near it. A result
 * is `unit` times the integral of f(r) r^P K(kr) dr in the table's units. */
#ifndef HANKEL_TABLE_KERNEL_H
#define HANKEL_TABLE_KERNEL_H

#include "hankel.h"
#include "numeric/wide.h"
#include "table/variant.h"

#include <stddef.h>

typedef struct {
    double order;        /* nu >= 0 */
    double excess;       /* alpha */
    double bessel_order; /* mu >= -1/2 */
    double power;        /* P */
    dd log_turn;
    double turn;
    wide bare_unit;  /* holds the table's unit of length, the convention, the scale and the phase */
    wide unit;       /* that times turn^-alpha */
    double log_unit; /* of its modulus */
    /* Another kernel may stand in K's place. A derivative's power of r is then part of P, and the
     * order may be below 0. No rule sees such a one. */
    kernel_variant variant;
    double rise; /* the power of z with which the kernel starts: nu, or the variant's */
} radial_kernel;

/* For a table whose unit of length is 2^length_exponent. */
radial_kernel kernel_of(const hankel_problem *problem, int length_exponent);

radial_kernel kernel_ordinary(double order, double excess, double power, wide bare_unit);

/* The z below which G's power series hardly cancels: term m is at most 1 / m! there. */
double kernel_series_reach(const radial_kernel *kernel);

/* 1 / 19! is below 1e-17. */
enum { KERNEL_SERIES_TERMS = 19 };

/* G(z x) is the sum of terms[m] x^2m. */
void kernel_series(const radial_kernel *kernel, double z, size_t count, double *terms);

/* The logarithm of a smooth curve that |K| stays under, or nearly. log_z may be -infinity. */
double kernel_log_envelope(const radial_kernel *kernel, double log_z);

/* The integral of z^a K(z) from 0 to infinity, in Abel's sense, for a + nu > -1. */
wide kernel_moment(const radial_kernel *kernel, double a);

#endif
