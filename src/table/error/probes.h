/* The envelopes of errors change slowly with k, so they are found at a few of the frequencies only:
 * the first, and after each probe the furthest that is near it, or else the next. */
#ifndef HANKEL_TABLE_ERROR_PROBES_H
#define HANKEL_TABLE_ERROR_PROBES_H

#include "table/integral.h"

typedef struct {
    size_t index; /* among the sorted frequencies */
    double log_k;
    double log_weight; /* of the factor from the kernel's integral to the caller's result */
} probe;

typedef struct {
    size_t count;
    probe *items;
    double most_log_weight;
    double *scratch; /* PROBE_SCRATCH values for each, for the owner's use */
} probe_list;

enum { PROBE_SCRATCH = 5 };

/* False when out of memory; destroy it even then. */
bool probes_create(probe_list *probes, const integral *whole);
void probes_destroy(probe_list *probes);

/* The logarithm of an error in the caller's units. An infinite error times a weight of 0 is none.
 */
static inline double probe_weigh(const probe *at, double log_error)
{
    return at->log_weight == -INFINITY ? -INFINITY : log_error + at->log_weight;
}

#endif
