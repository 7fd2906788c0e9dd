/* One row of the log rule's matrix, from a filter that is sampled for that very frequency. It
 * shares neither the correlator nor the window with log_rule_apply, and so serves to check it. A
 * row takes about as long as planning does. */
#ifndef HANKEL_TABLE_RULE_LOG_ROW_H
#define HANKEL_TABLE_RULE_LOG_ROW_H

#include "table/rule/log/log_rule.h"

/* Sets *result to the transform at k, summed directly, and *log_norm to the logarithm of what its
 * rounding is relative to: the integral of |f| r^P over the r that the filter reaches. Both are in
 * the caller's units. False when out of memory. */
bool log_row_sum(const log_rule *rule, const log_samples *g, double k, double *result,
                 double *log_norm);

/* As log_rule_apply, by such sums. */
hankel_status log_rows_apply(const log_rule *rule, const double *values,
                             const tail tails[BOTH_ENDS], double *out);

/* Sets W from its series at the points first .. end - 1, of which point 0 has t = origin. */
void log_row_series(const filter *w, double origin, ptrdiff_t first, ptrdiff_t end, double *row);

/* The arithmetic's error is at most this times the norm. */
double log_row_tolerance(const log_rule *rule);

#endif
