/* The entries of a linear map's matrix, a block at a time, from its products with unit vectors.
 * A block is some rows, found by the transpose, or some columns: whichever there are fewer of. */
#ifndef HANKEL_NUMERIC_MATRIX_WALK_H
#define HANKEL_NUMERIC_MATRIX_WALK_H

#include "hankel.h"

#include <stdbool.h>

typedef struct {
    bool are_rows;
    size_t first, count;   /* rows, or columns */
    size_t length;         /* of each */
    const double *entries; /* one row or column after another */
} matrix_block;

typedef struct {
    size_t inputs, outputs;
    size_t group;  /* unit vectors to multiply at a time, at most matrix_walk_group */
    double height; /* of the unit vectors, and so a factor in every entry */
    /* Applies the map or its transpose, and fills the open stage of progress. */
    hankel_status (*multiply)(void *context, bool transposes, const double *in, double *out,
                              size_t vectors);
    hankel_status (*take)(void *context, const matrix_block *block);
    void *context;
} matrix_walk;

/* As many as are worth taking at a time. */
size_t matrix_walk_group(size_t inputs, size_t outputs);

/* It stops at the first status that is not HANKEL_OK, and fills the open stage of progress. */
hankel_status matrix_walk_run(const matrix_walk *walk);

#endif
