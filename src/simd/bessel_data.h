/* What the kernels compute J_nu from. src/bessel makes it. */
#ifndef HANKEL_SIMD_BESSEL_DATA_H
#define HANKEL_SIMD_BESSEL_DATA_H

#include "simd/runs.h"

#include <stdint.h>
#include <string.h>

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

/* Each octave is cut into four equal segments. A positive double's segment is numbered by its bits
 * from this one up: its exponent, and two of its fraction. */
enum { SEGMENT_SHIFT = 50 };

static inline size_t segment_of(double x)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return (size_t)(bits >> SEGMENT_SHIFT);
}

static inline double segment_start(size_t segment)
{
    const uint64_t bits = (uint64_t)segment << SEGMENT_SHIFT;
    double x = 0.0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* From z = start to the start of the expansion, J_nu(z) = modulus(x) cos(pi (rate x + phase(x))),
 * where x is z - origin less the centre of its segment. At low orders that range is empty. */
typedef struct {
    double start;
    double origin; /* a whole number, so that z - origin is exact */
    size_t first_segment;
    const double *moduli, *phases; /* PIECE_TERMS coefficients for each segment */
    const double *rates;
} middle_table;

/* Below middle.start, J_nu(z) is piece c = round(z), a polynomial in z - c; for c < powered, times
 * (z / max(c, 1))^nu. Below piece `first` it underflows, and is taken for zero. */
typedef struct {
    double order;
    expansion far;
    middle_table middle;
    const double *pieces; /* PIECE_TERMS coefficients each, from piece `first` on */
    size_t first, powered;
} bessel_table;

#endif
