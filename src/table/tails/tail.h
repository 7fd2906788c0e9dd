/* How f goes on beyond one end of a table: a sum of powers of r, whose amplitudes are linear in a
 * few of the table's values. */
#ifndef HANKEL_TABLE_TAILS_TAIL_H
#define HANKEL_TABLE_TAILS_TAIL_H

#include "hankel.h"

#include <stddef.h>

enum { TAIL_MOST_TERMS = 4 };

/* Of the modulus of an exponent that is given. */
#define TAIL_MOST_EXPONENT 250.0

/* A tail's transform is within this of its own envelope: its exponent is rounded, and multiplies
 * logarithms. */
#define TAIL_TOLERANCE 1e-13

typedef enum { LOW_END, HIGH_END, BOTH_ENDS } table_end;

/* With the end at r_0, term j is its amplitude times (r / r_0)^exponent[j]. All zeros is no tail.
 */
typedef struct {
    size_t terms;
    double exponent[TAIL_MOST_TERMS];
    size_t knot[TAIL_MOST_TERMS];                 /* as many as terms; the first is at r_0 */
    double mix[TAIL_MOST_TERMS][TAIL_MOST_TERMS]; /* what knot i's value adds to amplitude j */
} tail;

static inline tail tail_power(size_t knot, double exponent)
{
    return (tail){1, {exponent}, {knot}, {{1.0}}};
}

static inline double tail_amplitude(const tail *t, const double *values, size_t term)
{
    double amplitude = 0.0;
    for (size_t i = 0; i < t->terms; i++)
        amplitude += t->mix[term][i] * values[t->knot[i]];
    return amplitude;
}

#endif
