/* How f goes on beyond one end of a table: a sum of powers of r. Their amplitudes are linear in a
 * few of the table's values, but for the offsets that a fit adds. */
#ifndef HANKEL_TABLE_TAILS_TAIL_H
#define HANKEL_TABLE_TAILS_TAIL_H

#include "hankel.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* A power law, the term that joins it to the end row, and the origin's polynomial. */
enum { TAIL_MOST_TERMS = 5 };

/* Of the modulus of an exponent that is given. */
#define TAIL_MOST_EXPONENT 250.0

/* A tail's transform is within this of its own envelope: its exponent is rounded, and multiplies
 * logarithms. */
#define TAIL_TOLERANCE 1e-13

typedef enum { LOW_END, HIGH_END, BOTH_ENDS } table_end;

/* With the end at r_0, term j is its amplitude times (r / r_0)^exponent[j]. A struct of zeros
 * stands for no tail.
 */
typedef struct {
    size_t terms;
    double exponent[TAIL_MOST_TERMS];
    size_t knot[TAIL_MOST_TERMS];                 /* as many as terms; the first is at r_0 */
    double mix[TAIL_MOST_TERMS][TAIL_MOST_TERMS]; /* what knot i's value adds to amplitude j */
    double offset[TAIL_MOST_TERMS];               /* no part of a transpose or a deviation */
    bool is_origin;                               /* it is mostly the origin's polynomial */
} tail;

static inline tail tail_power(size_t knot, double exponent)
{
    return (tail){.terms = 1, .exponent = {exponent}, .knot = {knot}, .mix = {{1.0}}};
}

/* The exponent of the term that prevails far from the table. Without terms it is that of 0. */
static inline double tail_slowest(const tail *t, table_end end)
{
    double slowest = end == HIGH_END ? -INFINITY : INFINITY;
    for (size_t j = 0; j < t->terms; j++)
        slowest = (end == HIGH_END ? fmax : fmin)(slowest, t->exponent[j]);
    return slowest;
}

static inline double tail_amplitude(const tail *t, const double *values, size_t term)
{
    double amplitude = t->offset[term];
    for (size_t i = 0; i < t->terms; i++)
        amplitude += t->mix[term][i] * values[t->knot[i]];
    return amplitude;
}

#endif
