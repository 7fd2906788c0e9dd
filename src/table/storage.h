/* What a transform that runs often, or on many vectors, stores within its memory limit. In order:
 *
 *   1. the powers of k, and the responses of the tails that are given;
 *   2. the whole matrix of the usual rule, if it fits and pays, and its transpose if that fits too;
 *   3. without that matrix, what the usual rule's Bessel sums store.
 *
 * A rule that only some vectors get stores nothing, so no result depends on what ran before. */
#ifndef HANKEL_TABLE_STORAGE_H
#define HANKEL_TABLE_STORAGE_H

#include "table/rule/stored/whole_matrix.h"

/* All zeros stores nothing. */
typedef struct {
    choice usual;
    bool has_factors, has_matrix, has_transpose; /* as it is allotted */
    whole_matrix matrix;
} storage;

/* Shares out the limit, and sets the usual rule's workload. It allocates nothing. */
void storage_allot(storage *s, integral *whole, const spacing *rows, const choice *usual);

/* An upper estimate of the bytes that storage_fill takes, beside the rule's own. */
double storage_memory(const storage *s, const integral *whole);

/* The usual rule must be planned. It fills the open stage of progress. Destroy it after a failure
 * too. */
hankel_status storage_fill(storage *s, integral *whole);
void storage_destroy(storage *s);

/* The bytes that it holds, without the rule's own and the transposed matrix. */
double storage_bytes(const storage *s, const integral *whole);

/* As integral_apply and integral_transpose, by the matrix wherever that serves. */
hankel_status storage_apply(const storage *s, const integral *whole, const double *values,
                            const choice *choices, size_t vectors, double *out);
hankel_status storage_transpose(const storage *s, const integral *whole, const scaled *rows,
                                const choice *chosen, size_t vectors, double *out);

#endif
