/* A block of the matrix J_nu(r_k omega_n) whose first rows are stored: all of them, if the memory
 * allows. The others are summed as bessel/block.h does. */
#ifndef HANKEL_METHOD_STORED_STORED_BLOCK_H
#define HANKEL_METHOD_STORED_STORED_BLOCK_H

#include "bessel/block.h"
#include "method/stored/matrix.h"

typedef struct {
    const bessel *j;
    points omega, r;
    size_t rows;    /* that are stored */
    matrix *values; /* NULL if there are none */
    slab *kept;     /* NULL, or, if no row is stored, all of them as block_keep has them */
    bool may_keep;  /* stored_block_keep was called, whether the values fitted or not */
} stored_block;

/* How many rows of such a block so many bytes hold. */
size_t stored_block_rows(size_t rows, size_t columns, double bytes);

/* Stores what fits in `bytes`. False when out of memory or cancelled; destroy it even then. */
bool stored_block_create(stored_block *b, const bessel *j, const points *omega, const points *r,
                         double bytes, int threads);
void stored_block_destroy(stored_block *b);

/* If they fit in `bytes`, keeps the values of a block that has no stored rows. That is slower than
 * storing them, but changes no bit of the result. False when out of memory or cancelled. */
bool stored_block_keep(stored_block *b, double bytes);

/* The bytes that keeping the values of such a block takes. */
double stored_block_kept_bytes(size_t rows, size_t columns);

double stored_block_bytes(const stored_block *b);

/* As block_add. */
void stored_block_add(const stored_block *b, vector_set v, int threads);

#endif
