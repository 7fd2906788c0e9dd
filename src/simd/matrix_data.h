/* What the kernels need of a stored matrix. src/method/stored makes it. */
#ifndef HANKEL_SIMD_MATRIX_DATA_H
#define HANKEL_SIMD_MATRIX_DATA_H

#include <stddef.h>
#include <stdint.h>

/* A full shelf is this many registers high. */
enum { SHELF_REGISTERS = 4 };

/* Consecutive rows of a matrix, held column after column. Each column is padded with zeros to whole
 * registers. A row's products are added plainly within a chain of columns, and the chains' sums
 * with compensation. */
typedef struct {
    const double *entries;
    size_t rows, columns;
    const uint8_t *chains; /* their lengths, which add up to `columns` */
} shelf;

#endif
