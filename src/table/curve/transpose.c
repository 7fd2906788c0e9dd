/* The steps of fit.c, transposed and in reverse order: from leads and trails to the bends m,
 * through the tridiagonal system to the second divided differences D, and from those to the values.
 */
#include "table/curve/weights.h"

#include <math.h>

static double gap(const double *x, size_t i)
{
    return x[i + 1] - x[i];
}

/* The weights of the bends take the place of the leads. */
static void onto_bends(const double *x, size_t count, double *m, const double *trails)
{
    double from_below = 0.0;
    for (size_t i = 0; i + 1 < count; i++) {
        const double square = gap(x, i) * gap(x, i);
        const double lead = m[i];
        m[i] = from_below + square * (trails[i] - 2.0 * lead);
        from_below = square * (2.0 * trails[i] - lead);
    }
    m[count - 1] = from_below;
}

/* Row i of the system is below m_(i-1) + centre m_i + above m_(i+1) = right D_i. */
typedef struct {
    double below, centre, above, right;
} equation;

static equation equation_at(const double *x, size_t count, size_t i)
{
    const double below = gap(x, i - 1);
    const double above = gap(x, i);
    if (i == 1)
        return (equation){0.0, below + 2.0 * above, above - below, above};
    if (i == count - 2)
        return (equation){below - above, above + 2.0 * below, 0.0, below};
    return (equation){below, 2.0 * (below + above), above, below + above};
}

/* For four knots or more. The weights of D_1 .. D_(count-2) take the place of the bends'. */
static void onto_differences(const double *x, size_t count, double *m, double *pivots)
{
    const size_t last = count - 2;
    /* An outermost bend is (1 - 3c) times the next but one, plus c times the nearest D. */
    const double bottom = (x[2] - x[0]) / (gap(x, 0) + 2.0 * gap(x, 1));
    const double top = (x[last + 1] - x[last - 1]) / (gap(x, last) + 2.0 * gap(x, last - 1));
    m[2] += (1.0 - 3.0 * bottom) * m[0];
    m[last - 1] += (1.0 - 3.0 * top) * m[last + 1];

    pivots[1] = equation_at(x, count, 1).centre;
    for (size_t i = 2; i <= last; i++) {
        const equation row = equation_at(x, count, i);
        const double factor = equation_at(x, count, i - 1).above / pivots[i - 1];
        pivots[i] = row.centre - row.below * factor;
        m[i] -= factor * m[i - 1];
    }
    double from_above = 0.0;
    for (size_t i = last; i >= 1; i--) {
        const equation row = equation_at(x, count, i);
        /* Four knots whose inner two all but coincide leave no pivot, and no digits to lose. */
        const double solved = pivots[i] == 0.0 ? 0.0 : (m[i] - from_above) / pivots[i];
        from_above = row.below * solved;
        m[i] = row.right * solved;
    }
    m[1] += bottom * m[0];
    m[last] += top * m[last + 1];
}

static void transpose_side(const double *x, size_t count, double *m, const double *trails,
                           double *scratch, double *weights)
{
    onto_bends(x, count, m, trails);
    if (count == 3)
        m[1] = (m[0] + m[1] + m[2]) / 3.0;
    else
        onto_differences(x, count, m, scratch);
    for (size_t i = 1; i + 1 < count; i++) {
        const double share = m[i] / (x[i + 1] - x[i - 1]);
        weights[i - 1] += share / gap(x, i - 1);
        weights[i] -= share / gap(x, i - 1) + share / gap(x, i);
        weights[i + 1] += share / gap(x, i);
    }
}

void spline_transpose(const spline_table *table, double *leads, double *trails, double *scratch,
                      double *weights)
{
    for (size_t first = 0, end = 0; first < table->knots.count; first = end) {
        end = spline_side_end(table, first);
        if (end - first > 2)
            transpose_side(table->knots.values + first, end - first, leads + first, trails + first,
                           scratch, weights + first);
    }
}
