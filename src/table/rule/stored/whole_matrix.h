/* One rule of an integral as a dense matrix, from the values at the knots to the results, and its
 * transpose. The log rule's holds the tails too; the other rules add theirs apart. */
#ifndef HANKEL_TABLE_RULE_STORED_WHOLE_MATRIX_H
#define HANKEL_TABLE_RULE_STORED_WHOLE_MATRIX_H

#include "method/stored/matrix.h"
#include "table/choice.h"

typedef struct {
    const integral *whole;
    choice held;      /* the rule, and the tails that are in the matrix */
    bool is_sound;    /* it would be as accurate as the rule itself */
    bool takes_parts; /* its inputs are the fitted spline's parts (spline.h), and not its values */
    size_t inputs, outputs;

    /* It is made from the transforms of `units` unit vectors, a `group` at a time. If `by_rows`,
     * they are the outputs', and go through the rule's transpose. */
    bool by_rows;
    size_t units, group;

    matrix *forward; /* NULL until it is made, like the next */
    _Atomic(matrix *) transposed;
} whole_matrix;

/* It allocates nothing. */
void whole_matrix_describe(whole_matrix *m, const integral *whole, const spacing *rows,
                           const choice *usual);
void whole_matrix_destroy(whole_matrix *m);

/* The bytes that making it takes, beside itself and the rule's own. */
double whole_matrix_scratch(const whole_matrix *m);

/* Roughly how long a product with so many vectors takes. */
double whole_matrix_nanoseconds(const whole_matrix *m, double vectors);

/* Makes one of the two, unless an entry is too large. Threads may make the transposed one at once.
 * It fills the open stage of progress. */
hankel_status whole_matrix_make(whole_matrix *m, bool transposed);

/* As integral_apply and integral_transpose with the choice `held`. False when out of memory. */
bool whole_matrix_apply(const whole_matrix *m, const double *values, size_t vectors, double *out);
bool whole_matrix_transpose(const whole_matrix *m, const scaled *rows, size_t vectors, double *out);

#endif
