/* The Taylor pieces of J_nu about 0, 1, 2, ..., as bessel_table describes them. */
#ifndef HANKEL_BESSEL_PIECES_H
#define HANKEL_BESSEL_PIECES_H

#include <stddef.h>

/* How many pieces leave the power z^nu out: those too near its branch point, or too steep. */
size_t pieces_powered(double order);

/* Writes PIECE_TERMS coefficients for each of `count` pieces. */
void pieces_fill(double order, size_t count, double *pieces);

#endif
