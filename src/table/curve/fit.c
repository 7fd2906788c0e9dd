/* Fits a spline by its bends m_i = f''(x_i) / 6. With the gaps h_i = x_{i+1} - x_i and the second
 * divided differences D_i = f[x_{i-1}, x_i, x_{i+1}], the slope is continuous at knot i if
 *
 *     h_{i-1} m_{i-1} + 2 (h_{i-1} + h_i) m_i + h_i m_{i+1} = (h_{i-1} + h_i) D_i.
 *
 * On the cubic of the first two intervals m is a line, which is D_1 / 3 at the mean of their three
 * knots. That gives m_0 and m_1 from m_2 with factors of at most 2, however close the knots are. */
#include "table/curve/fit.h"

/* The first interval carries on a cubic that the next two determine. If it is longer than those
 * together, it magnifies the rounding of their chords by the ratio. Above this, they are redone. */
#define MOST_MAGNIFICATION 2.0

/* An error's effect at least halves with each knot. So redoing log2(ratio) knots undoes the
 * magnification, and this many more allow for a bend that is small by chance. */
enum { SPARE_KNOTS = 12 };

static double chord_slope(const double *x, const double *f, size_t interval)
{
    return (f[interval + 1] - f[interval]) / (x[interval + 1] - x[interval]);
}

static double second_difference(const double *x, const double *f, size_t knot)
{
    return (chord_slope(x, f, knot) - chord_slope(x, f, knot - 1)) / (x[knot + 1] - x[knot - 1]);
}

/* The knots, numbered inwards from one end. */
typedef struct {
    const double *x, *f;
    size_t count;
    bool from_top;
} end_view;

static size_t knot_of(const end_view *end, size_t i)
{
    return end->from_top ? end->count - 1 - i : i;
}

static dd gap_of(const end_view *end, size_t i)
{
    return dd_abs(dd_sum(end->x[knot_of(end, i + 1)], -end->x[knot_of(end, i)]));
}

static dd exact_difference_of(const end_view *end, size_t i)
{
    const size_t first = knot_of(end, i) - 1;
    return exact_second_difference(end->x + first, end->f + first);
}

/* A bend is `value` minus `factor` times a neighbour's. */
typedef struct {
    dd value, factor;
} relation;

/* m_1 in terms of m_2, given D_1. */
static relation end_relation(const end_view *end, dd difference)
{
    const dd outer = gap_of(end, 0);
    const dd inner = gap_of(end, 1);
    const dd divisor = dd_add(outer, dd_scale(inner, 2.0));
    return (relation){dd_mul(difference, dd_div(inner, divisor)),
                      dd_div(dd_sub(inner, outer), divisor)};
}

static relation plain_end_relation(const end_view *end)
{
    return end_relation(end, dd_of(second_difference(end->x, end->f, knot_of(end, 1))));
}

/* Sets all but the outermost two bends, for five knots or more, by elimination without pivoting:
 * no pivot is below 2/3. `factors` is scratch. */
static void solve_inner_bends(const end_view *bottom, const end_view *top, double *m,
                              double *factors)
{
    const double *x = bottom->x;
    const size_t last = bottom->count - 2;
    const relation first_row = plain_end_relation(bottom);
    m[1] = first_row.value.hi;
    factors[1] = first_row.factor.hi;
    double slope_below = chord_slope(x, bottom->f, 1);
    for (size_t i = 2; i < last; i++) {
        const double below = x[i] - x[i - 1];
        const double above = x[i + 1] - x[i];
        const double slope_above = chord_slope(x, bottom->f, i);
        const double pivot = 2.0 * (below + above) - below * factors[i - 1];
        factors[i] = above / pivot;
        m[i] = (slope_above - slope_below - below * m[i - 1]) / pivot;
        slope_below = slope_above;
    }
    const relation last_row = plain_end_relation(top);
    m[last] = (last_row.value.hi - last_row.factor.hi * m[last - 1]) /
              (1.0 - last_row.factor.hi * factors[last - 1]);
    for (size_t i = last - 1; i >= 1; i--) {
        m[i] -= factors[i] * m[i + 1];
    }
}

/* Solves for m_1 and m_2 again, in double-doubles, from the knots below number `start`. */
static void redo_end(const end_view *end, size_t start, double *m)
{
    relation row; /* bend i + 1 in terms of bend i */
    if (start < end->count - 2) {
        row = (relation){dd_of(m[knot_of(end, start)]), dd_of(0.0)};
    } else {
        start = end->count - 2;
        const end_view other = {end->x, end->f, end->count, !end->from_top};
        row = end_relation(&other, exact_difference_of(&other, 1));
    }
    for (size_t i = start - 1; i >= 2; i--) {
        const dd outer = gap_of(end, i - 1);
        const dd inner = gap_of(end, i);
        const dd both = dd_add(outer, inner);
        const dd pivot = dd_sub(dd_scale(both, 2.0), dd_mul(inner, row.factor));
        const dd sum = dd_sub(dd_mul(both, exact_difference_of(end, i)), dd_mul(inner, row.value));
        row = (relation){dd_div(sum, pivot), dd_div(outer, pivot)};
    }
    const relation first = end_relation(end, exact_difference_of(end, 1));
    const dd second = dd_div(dd_sub(row.value, dd_mul(row.factor, first.value)),
                             dd_sub(dd_of(1.0), dd_mul(row.factor, first.factor)));
    m[knot_of(end, 2)] = second.hi;
    m[knot_of(end, 1)] = dd_sub(first.value, dd_mul(first.factor, second)).hi;
}

static void finish_end(const end_view *end, double *m)
{
    const double outer = gap_of(end, 0).hi;
    const double inner = gap_of(end, 1).hi;
    const double magnification = outer / (inner + gap_of(end, 2).hi);
    if (magnification > MOST_MAGNIFICATION) {
        redo_end(end, (size_t)ilogb(magnification) + SPARE_KNOTS, m);
    }
    const double second = m[knot_of(end, 2)];
    const double difference = second_difference(end->x, end->f, knot_of(end, 1));
    m[knot_of(end, 0)] =
        second + (difference - 3.0 * second) * ((outer + inner) / (outer + 2.0 * inner));
}

/* Three or four knots have one polynomial, whose bend is a line with the slope f[x_0 .. x_3]. */
static void polynomial_bends(const double *x, const double *f, size_t count, double *m)
{
    const dd first = exact_second_difference(x, f);
    const double slope =
        count == 3 ? 0.0 : dd_sub(exact_second_difference(x + 1, f + 1), first).hi / (x[3] - x[0]);
    for (size_t i = 0; i < count; i++) {
        m[i] = (first.hi + slope * ((x[i] - x[0]) + (x[i] - x[1]) + (x[i] - x[2]))) / 3.0;
    }
}

bool spline_fit(const double *x, const double *f, size_t count, double *leads, double *trails)
{
    double *m = leads; /* each bend is read before its place is taken */
    if (count <= 4) {
        polynomial_bends(x, f, count, m);
    } else {
        const end_view bottom = {x, f, count, false};
        const end_view top = {x, f, count, true};
        solve_inner_bends(&bottom, &top, m, trails);
        finish_end(&bottom, m);
        finish_end(&top, m);
    }
    for (size_t i = 0; i + 1 < count; i++) {
        const double gap = x[i + 1] - x[i];
        trails[i] = gap * (gap * (m[i] + 2.0 * m[i + 1]));
        leads[i] = -gap * (gap * (2.0 * m[i] + m[i + 1]));
    }
    return true;
}
