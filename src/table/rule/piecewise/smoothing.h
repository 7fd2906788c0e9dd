/* The values of an interpolant at a zone's even nodes (even.h): its mean under the sinc.
 *
 * Each interval's polynomial is taken over its bay, as a few numbers, the channels: its
 * coefficients, and the moments of the sliver that makes up for a knot off its edge. A node's value
 * is then a short filter along each channel, with taps that repeat from period to period. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_SMOOTHING_H
#define HANKEL_TABLE_RULE_PIECEWISE_SMOOTHING_H

#include "bessel/points.h"
#include "table/curve/weights.h"
#include "table/rule/piecewise/even.h"

enum { SMOOTHING_MOST_CHANNELS = SPLINE_TERMS + EVEN_MOST_SLIVER_TERMS };

typedef struct {
    even_stretch stretch;
    size_t first_knot;
    even_bays bays;
    points nodes; /* node halo * stretch.nodes lies on the first knot */

    /* Channel j < powers is the coefficient of u^j, for u from -1/2 to 1/2 over the bay. The
     * others are the sliver's moments in its distance from the edge, over `offset`. */
    size_t powers, channels;
    double offset; /* the largest of a knot, in bays */
    double *taps;  /* which follow this structure, in the same allocation */
} smoothing;

/* The bytes of one, at most. */
double smoothing_memory(const even_stretch *stretch);

/* For the intervals between two knots of the stretch. NULL when out of memory. Release it with
 * memory_free(). */
smoothing *smoothing_create(const even_stretch *stretch, const spline_table *table,
                            size_t first_knot, size_t last_knot);

static inline size_t smoothing_tap_count(const smoothing *s)
{
    return 2 * s->stretch.halo + 1;
}

/* What a channel of one bay of a period adds to one node of a period. Tap t is for a bay that is
 * t - halo periods above the node. */
static inline double *smoothing_taps(const smoothing *s, size_t bay, size_t node, size_t channel)
{
    const size_t index = (bay * s->stretch.nodes + node) * s->channels + channel;
    return s->taps + index * smoothing_tap_count(s);
}

/* Sets one vector's values at nodes first .. first + count - 1. */
void smoothing_apply(const smoothing *s, const splines *f, size_t vector, size_t first,
                     size_t count, double *out);

/* Its transpose, for terms times 2^exponent. */
void smoothing_transpose(const smoothing *s, const spline_weights *w, size_t vector, size_t first,
                         size_t count, const double *terms, int exponent);

#endif
