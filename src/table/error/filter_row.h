/* One row of the log rule's matrix: what each knot's value adds to the result at one frequency. The
 * filter is sampled once, and read under the rule's window where each row's points fall. */
#ifndef HANKEL_TABLE_ERROR_FILTER_ROW_H
#define HANKEL_TABLE_ERROR_FILTER_ROW_H

#include "table/rule/log/log_rule.h"

/* What all rows share. All zeros is nothing. */
typedef struct {
    const log_rule *rule;
    log_lattice lattice; /* the rule's, but with stored stencils of its own */
    double *taps;        /* half a step apart from the filter's `low`, and then zeros */
} filter_rows;

/* False when out of memory or cancelled; destroy it even then. */
bool filter_rows_create(filter_rows *rows, const log_rule *rule);
void filter_rows_destroy(filter_rows *rows);

/* Sets the weights, without tails, over *unit. False when out of memory. */
bool filter_row(const filter_rows *rows, double k, double *weights, scaled *unit);

#endif
