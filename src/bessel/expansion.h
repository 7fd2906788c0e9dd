/* J_nu for large arguments, as a modulus and a phase (DLMF 10.18). Unlike Hankel's series, theirs
 * are in (nu / z)^2 and do not cancel, so they hold from z = 4 nu rather than from nu^2 / 8. */
#ifndef HANKEL_BESSEL_EXPANSION_H
#define HANKEL_BESSEL_EXPANSION_H

#include "simd/bessel_data.h"

/* Up to this order they start there. Above it they start later, since their phase is a double. */
#define EXPANSION_LOW_ORDERS 200.0

void expansion_init(expansion *far, double order);

/* m(z) and p(z), for z >= far->start. */
double expansion_modulus(const expansion *far, double z);
double expansion_phase(const expansion *far, double z);

#endif
