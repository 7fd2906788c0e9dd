/* A dense matrix, held in the order in which the kernels read it. Its product runs about as fast as
 * BLAS's, but adds accurately: rounding leaves at most 14 units of 2^-53 of sum |c_n| times the
 * greater of |a_kn| and the matrix's `unit`. */
#ifndef HANKEL_METHOD_STORED_MATRIX_H
#define HANKEL_METHOD_STORED_MATRIX_H

#include "simd/kernels.h"

typedef struct matrix matrix;

/* The most bytes that a matrix of this size takes. */
double matrix_bytes(size_t rows, size_t columns);

/* The most rows that fit in so many bytes. */
size_t matrix_rows_within(double bytes, size_t columns);

/* The nanoseconds of one matrix_add. */
double matrix_cost(double rows, double columns, double vectors);

/* Neither size may be 0. NULL when out of memory. Every entry is then to be set, and the matrix
 * sealed. */
matrix *matrix_create(size_t rows, size_t columns, const kernels *simd);
void matrix_destroy(matrix *m);

/* Set, or add to, `count` entries of a column, from row `first` on. Threads may work on different
 * entries at once. */
void matrix_set(matrix *m, size_t column, size_t first, size_t count, const double *values);
void matrix_amend(matrix *m, size_t column, size_t first, size_t count, const double *values);

/* Sets a whole row. Threads may likewise set different rows at once. */
void matrix_set_row(matrix *m, size_t row, const double *values);

/* Decides how many products may be added in a row: more where entries are far below `unit`. Longer
 * chains are a little faster. With 0, errors are relative to each entry. */
void matrix_seal(matrix *m, double unit);

/* Adds the product with each v.in to v.out. It allocates nothing, and a result depends neither on
 * `threads` nor on the other vectors. It fills the open stage of progress, and stops short if the
 * call is cancelled. */
void matrix_add(const matrix *m, vector_set v, int threads);

#endif
