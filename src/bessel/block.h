/* A block of the matrix J_nu(r_k omega_n) times vectors, entry by entry: exact phases and
 * compensated sums, at about a nanosecond an entry. The points need no order. */
#ifndef HANKEL_BESSEL_BLOCK_H
#define HANKEL_BESSEL_BLOCK_H

#include "bessel/bessel.h"
#include "bessel/points.h"

#include <stddef.h>

/* This many vectors share each Bessel value. */
enum { BLOCK_VECTORS = 96 };

/* out_k += sum over n of in_n J_nu(r_k omega_n). It allocates nothing, and the result does not
 * depend on `threads`. It fills the stage of progress that is open, and stops short if the call is
 * cancelled. `kept` is NULL, or the values that block_keep wrote; the result is the same to the
 * last bit. */
void block_add(const bessel *j, const points *omega, const points *r, const slab *kept,
               vector_set v, int threads);

/* Writes the values that block_add computes, in block_slabs() slabs. It too may stop short. */
void block_keep(const bessel *j, const points *omega, const points *r, slab *kept);
size_t block_slabs(size_t rows, size_t columns);

#endif
