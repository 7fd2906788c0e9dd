/* The steps of fit.c, transposed and in reverse order: from leads and trails to the bends m,
 * through the tridiagonal system to the second divided differences D, and from those to the values.
 */
#include "table/curve/weights.h"

#include <string.h>

static double gap(const double *x, size_t i)
{
    return x[i + 1] - x[i];
}

/* The knots between two jumps, with `width` weights at each. Those are transposed together, so that
 * the quotients of a knot's gaps are found once. */
typedef struct {
    const double *x;
    size_t count, width;
    double *m; /* the weights of the leads, then of the bends, then of the differences */
} side;

static double *at(const side *s, size_t knot)
{
    return s->m + knot * s->width;
}

/* m_to += factor m_from */
static inline void add_multiple(const side *s, size_t to, double factor, size_t from)
{
    double *restrict sum = at(s, to);
    const double *restrict term = at(s, from);
#pragma omp simd
    for (size_t v = 0; v < s->width; v++)
        sum[v] += factor * term[v];
}

/* From the top down, so that each lead is read before its place is taken. */
static void onto_bends(const side *s, const double *trails)
{
    memset(at(s, s->count - 1), 0, s->width * sizeof(double));
    for (size_t i = s->count - 1; i-- > 0;) {
        const double square = gap(s->x, i) * gap(s->x, i);
        const double *trail = trails + i * s->width;
        double *own = at(s, i), *next = at(s, i + 1);
#pragma omp simd
        for (size_t v = 0; v < s->width; v++) {
            const double lead = own[v];
            own[v] = square * (trail[v] - 2.0 * lead);
            next[v] += square * (2.0 * trail[v] - lead);
        }
    }
}

/* Row i of the system is below m_(i-1) + centre m_i + above m_(i+1) = right D_i. */
typedef struct {
    double below, centre, above, right;
} equation;

static inline equation equation_at(const double *x, size_t count, size_t i)
{
    const double below = gap(x, i - 1);
    const double above = gap(x, i);
    if (i == 1)
        return (equation){0.0, below + 2.0 * above, above - below, above};
    if (i == count - 2)
        return (equation){below - above, above + 2.0 * below, 0.0, below};
    return (equation){below, 2.0 * (below + above), above, below + above};
}

/* For four knots or more. The weights of D_1 .. D_(count-2) take the place of the bends', but lack
 * their equations' factors `right`. */
static void solve(const side *s, double *inverse_pivots)
{
    const double *x = s->x;
    const size_t count = s->count, last = count - 2;
    inverse_pivots[1] = 1.0 / equation_at(x, count, 1).centre;
    for (size_t i = 2; i <= last; i++) {
        const equation row = equation_at(x, count, i);
        const double factor = equation_at(x, count, i - 1).above * inverse_pivots[i - 1];
        const double pivot = row.centre - row.below * factor;
        /* Four knots whose inner two all but coincide leave no pivot, and no digits to lose. */
        inverse_pivots[i] = pivot == 0.0 ? 0.0 : 1.0 / pivot;
        add_multiple(s, i, -factor, i - 1);
    }
    for (size_t i = last; i >= 1; i--) {
        const double below = i < last ? equation_at(x, count, i + 1).below : 0.0;
        double *own = at(s, i);
        const double *next = at(s, i + 1);
#pragma omp simd
        for (size_t v = 0; v < s->width; v++)
            own[v] = (own[v] - below * next[v]) * inverse_pivots[i];
    }
}

/* Adds what the weights `factor` m_from on D_i come to on the values. */
static inline void onto_values(const side *s, size_t i, double factor, size_t from, double *weights)
{
    const double *x = s->x, *m = at(s, from);
    const double share = factor / (x[i + 1] - x[i - 1]);
    const double below = share / gap(x, i - 1), above = share / gap(x, i);
    double *lower = weights + (i - 1) * s->width, *own = lower + s->width, *upper = own + s->width;
#pragma omp simd
    for (size_t v = 0; v < s->width; v++) {
        lower[v] += below * m[v];
        own[v] -= below * m[v] + above * m[v];
        upper[v] += above * m[v];
    }
}

static void transpose_side(const side *s, const double *trails, double *scratch, double *weights)
{
    const double *x = s->x;
    const size_t last = s->count - 2;
    onto_bends(s, trails);
    if (s->count == 3) { /* each bend is D_1 / 3 */
        for (size_t i = 0; i < s->count; i++)
            onto_values(s, 1, 1.0 / 3.0, i, weights);
        return;
    }
    /* An outermost bend is (1 - 3c) times the next but one, plus c times the nearest D. */
    const double bottom = (x[2] - x[0]) / (gap(x, 0) + 2.0 * gap(x, 1));
    const double top = (x[last + 1] - x[last - 1]) / (gap(x, last) + 2.0 * gap(x, last - 1));
    add_multiple(s, 2, 1.0 - 3.0 * bottom, 0);
    add_multiple(s, last - 1, 1.0 - 3.0 * top, last + 1);
    solve(s, scratch);
    for (size_t i = 1; i <= last; i++)
        onto_values(s, i, equation_at(x, s->count, i).right, i, weights);
    onto_values(s, 1, bottom, 0, weights);
    onto_values(s, last, top, last + 1, weights);
}

void spline_transpose(const spline_table *table, size_t width, double *leads, const double *trails,
                      double *scratch, double *weights)
{
    for (size_t first = 0, end = 0; first < table->knots.count; first = end) {
        end = spline_side_end(table, first);
        const size_t start = first * width;
        side s = {table->knots.values + first, end - first, width, NULL};
        s.m = leads + start;
        if (s.count > 2)
            transpose_side(&s, trails + start, scratch, weights + start);
    }
}
