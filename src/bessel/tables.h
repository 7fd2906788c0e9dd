/* The three parts of an order's tables, from small arguments to large. */
#ifndef HANKEL_BESSEL_TABLES_H
#define HANKEL_BESSEL_TABLES_H

#include <stddef.h>

#include "bessel/debye.h"
#include "simd/bessel_data.h"

/* ---- pieces.c: the Taylor pieces of J_nu about 0, 1, 2, ..., as bessel_table describes them */

/* How many pieces leave the power z^nu out: those too near its branch point, or too steep. */
size_t pieces_powered(double order);

/* The first piece that is kept. If it is not 0, it is all zeros, and stands for those below. */
size_t pieces_first(double order);

/* Writes PIECE_TERMS coefficients for each piece from that one to `end` - 1. */
void pieces_fill(double order, size_t end, double *pieces);

/* ---- middle.c: the middle range of a high order, between its turning point and the start of its
 * expansion. There the modulus, the phase and the roots are smooth, and are polynomials on segments
 * that grow in geometric progression: simd/bessel_data.h has how those are numbered. */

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

/* ---- expansion.c: J_nu for large arguments, as a modulus and a phase (DLMF 10.18). Unlike
 * Hankel's series, theirs are in (nu / z)^2 and do not cancel, so they hold from z = 4 nu rather
 * than from nu^2 / 8. */

/* Up to this order they start there. Above it they start later, since their phase is a double. */
#define EXPANSION_LOW_ORDERS 200.0

void expansion_init(expansion *far, double order);

/* An expansion whose roots are those of the slope of z^-alpha J_order, for alpha <= order. It gives
 * no values. */
void expansion_of_slope(expansion *far, double order, double alpha);

/* m(z) and p(z), for z >= far->start. */
double expansion_modulus(const expansion *far, double z);
double expansion_phase(const expansion *far, double z);

#endif
