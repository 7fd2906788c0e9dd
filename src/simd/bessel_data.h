/* What the kernels compute J_nu from. src/bessel makes it. */
#ifndef HANKEL_SIMD_BESSEL_DATA_H
#define HANKEL_SIMD_BESSEL_DATA_H

#include "simd/runs.h"

enum {
    EXPANSION_TERMS = 16, /* reach 1e-17 at z = 4 nu + 24 */
    PIECE_TERMS = 16      /* the next is at most 2^-16 / 16! = 7e-19, half a unit from the centre */
};

/* Points with what the Bessel kernel needs of each. */
typedef struct {
    point_run x;
    _Alignas(64) double inverse[RUN_LENGTH];      /* 1 / x */
    _Alignas(64) double inverse_root[RUN_LENGTH]; /* 1 / sqrt(x) */
    double least, most;
} argument_run;

/* From z = start on, J_nu(z) = sqrt(2 / pi z) m(z) cos(z + pi (turn + p(z))), where
 * m = sum modulus[i] / z^2i and p = sum phase[i] / z^(2i+1). */
typedef struct {
    double start;
    double turn;
    double modulus[EXPANSION_TERMS];
    double phase[EXPANSION_TERMS];
    double reach[EXPANSION_TERMS]; /* i + 1 terms suffice from z = reach[i] on */
} expansion;

static inline size_t expansion_terms(const expansion *e, double z)
{
    size_t terms = 1;
    while (terms < EXPANSION_TERMS && z < e->reach[terms - 1])
        terms++;
    return terms;
}

/* Below far.start, J_nu(z) is piece c = round(z), a polynomial in z - c; for c < powered, times
 * (z / max(c, 1))^nu. */
typedef struct {
    double order;
    expansion far;
    const double *pieces; /* PIECE_TERMS coefficients each */
    size_t powered;
} bessel_table;

#endif
