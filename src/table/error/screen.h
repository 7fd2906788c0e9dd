/* Judging a vector takes many times as long as transforming it in a batch. So a quick pass finds
 * three signs of trouble in each, one for each part of the estimate, and only the vectors that show
 * one of them most are judged. */
#ifndef HANKEL_TABLE_ERROR_SCREEN_H
#define HANKEL_TABLE_ERROR_SCREEN_H

#include "table/choice.h"

/* `in` has the samples in the order of the table's rows, and `peaks` each result's largest value.
 * It sets `picked` to true for some vectors. */
hankel_status screen_vectors(const chooser *c, const spline_table *table, bool subtracts_last,
                             const double *in, const double *peaks, size_t vectors, bool *picked);

#endif
