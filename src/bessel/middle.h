/* The middle range of a high order, between its turning point and the start of its expansion. There
 * the modulus, the phase and the roots are smooth, and are polynomials on segments that grow in
 * geometric progression: simd/bessel_data.h has how those are numbered. */
#ifndef HANKEL_BESSEL_MIDDLE_H
#define HANKEL_BESSEL_MIDDLE_H

#include "bessel/debye.h"
#include "simd/bessel_data.h"

/* Where the middle range starts, a whole number; or `far_start` if the order has none. */
double middle_start(double order, double far_start);

/* The doubles that its table needs. */
size_t middle_doubles(double order, double far_start);

/* Makes the table in `memory`. */
middle_table middle_fill(double order, double far_start, double *memory);

/* On one segment of n, j_n / pi as a polynomial in n less the segment's centre. */
typedef struct {
    double centre;
    dd value, slope;
    double higher[PIECE_TERMS - 2];
} root_segment;

/* Fits `count` segments, from number `first` on. */
void middle_fit_roots(const debye *d, size_t first, size_t count, root_segment *segments);

/* j_n / pi */
dd middle_root(const root_segment *segment, double n);

#endif
