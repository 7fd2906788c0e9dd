/* Debye's expansions of J_nu (DLMF 10.19.3 and 10.19.6), for high orders. They hold on both sides
 * of the turning point z = nu, but not near it. A value takes about a microsecond, so they serve to
 * make tables. */
#ifndef HANKEL_BESSEL_DEBYE_H
#define HANKEL_BESSEL_DEBYE_H

#include "numeric/dd.h"

/* Term k is about (k - 1)! / (2 pi (2 xi)^k), where xi = |2 (z - nu)|^1.5 / (3 sqrt(nu)). So this
 * many reach 1e-17 from xi = 30 on, which is 10 nu^(1/3) from the turning point. */
enum { DEBYE_TERMS = 16 };

typedef struct {
    double order;
    /* U_k(p) = p^k times the sum over j <= k of u[k][j] (-p^2)^j */
    double u[DEBYE_TERMS][DEBYE_TERMS];
} debye;

void debye_init(debye *d, double order);

/* Below the turning point. */
typedef struct {
    dd log_value; /* log J_nu */
    dd growth;    /* its derivative */
} debye_rise;

debye_rise debye_below(const debye *d, double z);

/* An argument below which 0 <= J_nu <= size, for size < 1 and any order; 0 at orders up to 0. */
double debye_negligible_below(double order, double size);

/* Above the turning point, J_nu = modulus cos(pi phase). Root j_n has the phase n - 1/2. */
double debye_modulus(const debye *d, dd z);
dd debye_phase(const debye *d, dd z);

/* The z that has this phase. */
dd debye_argument(const debye *d, dd phase);

#endif
