/* What the filter works on: g = f r^(P+1) on the lattice, made smooth at each end by a tail or by
 * the polynomial of a hard edge. */
#ifndef HANKEL_TABLE_RULE_LOG_SAMPLES_H
#define HANKEL_TABLE_RULE_LOG_SAMPLES_H

#include "table/rule/log/edges.h"

/* One term of a tail or of such a polynomial: g is `amplitude` at point `anchor`, and grows by
 * exp(rate) a step upwards. */
typedef struct {
    scaled amplitude;
    double rate;
    ptrdiff_t anchor;
    table_end side;     /* towards which it goes on without end */
    ptrdiff_t from, to; /* it is added to these of the points that are held */
    const tail *of;     /* whose term `index` it is */
    size_t index;
} geometric;

/* A term may grow to 2^this where it is written out, which leaves the sums room. */
#define GEOMETRIC_MOST_BITS 700.0

typedef struct {
    ptrdiff_t first, end; /* the lattice's points that are held; the table's start at 0 */
    double *values;       /* g at point `first` and on, times 2^-exponent */
    int exponent;
    size_t term_count;
    geometric terms[BOTH_ENDS * TAIL_MOST_TERMS];
} log_samples;

/* Lists the terms, for amplitudes of 1, once `first` and `end` are set. */
void log_samples_list(log_samples *s, const log_lattice *lattice, const log_edges *edges,
                      const log_ends *ends);

/* Then sets one vector's values. False when out of memory. Release s->values with memory_free(). */
bool log_samples_fill(log_samples *s, const log_lattice *lattice, const log_edges *edges,
                      const double *values);

/* Sets the values outside the edges to 0. */
void log_samples_cut(const log_samples *s, const log_edges *edges);

static inline double *log_samples_at(const log_samples *s, ptrdiff_t n)
{
    return s->values + (n - s->first);
}

/* The sum of g_n exp(rate (n - s->first)) over all points below those held, times 2^-exponent. */
double log_samples_below(const log_samples *s, double rate);

/* The sum of g over all points, times 2^-exponent. Both tails must fall away from the table. */
double log_samples_total(const log_samples *s);

/* Sets a term's values at the points from n on, over 2^exponent and its amplitude's mantissa. */
void geometric_fill(const geometric *term, int exponent, ptrdiff_t n, size_t count, double *out);

/* Likewise, the sum of its values beyond those that `s` holds, each times exp(rate) a step. */
double geometric_beyond(const geometric *term, int exponent, const log_samples *s, double rate);

/* By how many bits it grows from its anchor to the outermost point that is held, or 0. */
double geometric_growth(const geometric *term, const log_samples *s);

#endif
