/* The Taylor pieces of J_nu about 0, 1, 2, ..., as bessel_table describes them. */
#ifndef HANKEL_BESSEL_PIECES_H
#define HANKEL_BESSEL_PIECES_H

#include <stddef.h>

/* How many pieces leave the power z^nu out: those too near its branch point, or too steep. */
size_t pieces_powered(double order);

/* The first piece that is kept. If it is not 0, it is all zeros, and stands for those below. */
size_t pieces_first(double order);

/* Writes PIECE_TERMS coefficients for each piece from that one to `end` - 1. */
void pieces_fill(double order, size_t end, double *pieces);

#endif
