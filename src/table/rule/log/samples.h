/* What the filter works on: g = f r^(P+1) on the lattice, carried on beyond the table by its tails.
 */
#ifndef HANKEL_TABLE_RULE_LOG_SAMPLES_H
#define HANKEL_TABLE_RULE_LOG_SAMPLES_H

#include "table/rule/log/lattice.h"
#include "table/tails/tail.h"

/* One term of a tail: g is `amplitude` at the table's end, and grows by exp(rate) a step upwards.
 */
typedef struct {
    scaled amplitude;
    double rate;
} geometric;

typedef struct {
    ptrdiff_t first, end; /* the lattice's points that are held; the table is 0 .. count - 1 */
    size_t count;
    double *values; /* g at point `first` and on, times 2^-exponent */
    int exponent;
    size_t terms[BOTH_ENDS];
    geometric tails[BOTH_ENDS][TAIL_MOST_TERMS];
} log_samples;

/* Holds the points first .. end - 1, which include the table. False when out of memory. Release
 * s->values with memory_free(). */
bool log_samples_create(log_samples *s, const log_lattice *lattice, double power,
                        const double *values, const tail tails[BOTH_ENDS], ptrdiff_t first,
                        ptrdiff_t end);

static inline const double *log_samples_at(const log_samples *s, ptrdiff_t n)
{
    return s->values + (n - s->first);
}

/* The sum of g_n exp(rate (n - s->first)) over all points below those held, times 2^-exponent. */
double log_samples_below(const log_samples *s, double rate);

/* The sum of g over all points, times 2^-exponent. Both tails must fall away from the table. */
double log_samples_total(const log_samples *s);

#endif
