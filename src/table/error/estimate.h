/* How far one vector's results may be from the transform of the function that was sampled. It has
 * three parts: what f does below the table, beyond it, and between its rows. */
#ifndef HANKEL_TABLE_ERROR_ESTIMATE_H
#define HANKEL_TABLE_ERROR_ESTIMATE_H

#include "table/choice.h"
#include "table/tails/trend.h"

/* The first two are LOW_END and HIGH_END. */
enum { PART_ROWS = BOTH_ENDS, PART_COUNT };

typedef struct {
    const chooser *choices;
    const table_vector *vector;
    probe_list probes;
    bool is_settled[BOTH_ENDS]; /* nothing that matters is in doubt there */
    trend trends[BOTH_ENDS];    /* of the other ends */
    residual rows;
    bool is_from_differences; /* then what matters there is noise, which no rule mends */
    bool looks_rounded;       /* some jumps may be rows whose r was printed with too few digits */
    double *log_errors[PART_COUNT]; /* at each probe, in the caller's units */
} estimate;

/* Finds the parts' envelopes, which err on the high side. It may spare itself the work of telling
 * apart errors below exp(log_least). Destroy it whatever the status. */
hankel_status estimate_create(estimate *e, const chooser *choices, const table_vector *vector,
                              double log_least);
void estimate_destroy(estimate *e);

/* The logarithm of the parts' sum at a probe. */
double estimate_log_total(const estimate *e, size_t at);

/* Sharpens the rows' part, by transforming the errors whose signs are known, and sets the estimate
 * at every point, in the caller's order. Where the true transform may be infinite, so is that. */
hankel_status estimate_points(estimate *e, double *out);

/* Sets the logarithms of an end's error at the probes, as it would be with that tail. The end must
 * not be settled. */
void estimate_end(const estimate *e, const tail *taken, table_end end, double *log_errors);

/* The transform of any values at the knots, by the vector's rule and without tails, in the caller's
 * order and without the power of k. */
hankel_status estimate_transform(const estimate *e, const double *values, double *out);

#endif
