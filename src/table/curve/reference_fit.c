/* The fit that audits hold fit.c against. Its unknowns e_i are how far the spline's slope at knot i
 * exceeds that of the parabola through the knot and its neighbours. With the gaps h_i and the
 * second divided differences D_i = f[x_{i-1}, x_i, x_{i+1}], the second derivative is continuous if
 *
 *     h_i e_{i-1} + 2 (h_{i-1} + h_i) e_i + h_{i-1} e_{i+1} = h_{i-1} h_i (D_{i-1} - D_{i+1}),
 *
 * and the first two intervals share a cubic if (h_0 + h_1) e_1 + h_0 e_2 = h_0 h_1 (D_1 - D_2). */
#include "table/curve/fit.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>

/* Two slopes that agree more closely than this leave their difference under 20 of its 31 digits. */
#define LEAST_SLOPE_CHANGE 1e-11

typedef struct {
    dd difference; /* D_i */
    dd excess;     /* e_i; during the elimination, e_i + factor e_{i+1} */
    dd factor;
} unknown;

static dd gap(const double *x, size_t i)
{
    return dd_sum(x[i + 1], -x[i]);
}

static void set_differences(const double *x, const double *f, size_t count, unknown *u)
{
    dd below = dd_div(gap(f, 0), gap(x, 0));
    for (size_t i = 1; i + 1 < count && !call_cancelled_at(i); i++) {
        const dd above = dd_div(gap(f, i), gap(x, i));
        const dd change = dd_sub(above, below);
        u[i].difference = fabs(change.hi) >= LEAST_SLOPE_CHANGE * fabs(above.hi)
                              ? dd_div(change, dd_sum(x[i + 1], -x[i - 1]))
                              : exact_second_difference(x + i - 1, f + i - 1);
        below = above;
    }
}

/* One cubic through four knots: e_i = -h_{i-1} h_i f[x_0 .. x_3]. */
static void solve_cubic(const double *x, unknown *u)
{
    const dd negated = dd_div(dd_sub(u[1].difference, u[2].difference), dd_sum(x[3], -x[0]));
    for (size_t i = 1; i <= 2; i++) {
        u[i].excess = dd_mul(dd_mul(negated, gap(x, i - 1)), gap(x, i));
    }
}

/* For five knots or more. The equation of an end is that of an inner knot without the terms of the
 * outermost knot, with 1 in place of 2, and with its own D in place of the missing one. */
static void solve_system(const double *x, size_t count, unknown *u)
{
    const size_t last = count - 2;
    u[0].excess = u[0].factor = dd_of(0.0);
    for (size_t i = 1; i <= last && !call_cancelled_at(i); i++) {
        const dd below = gap(x, i - 1);
        const dd above = gap(x, i);
        const dd change =
            dd_sub(u[size_max(i - 1, 1)].difference, u[size_min(i + 1, last)].difference);
        const dd diagonal = dd_scale(dd_add(below, above), i == 1 || i == last ? 1.0 : 2.0);
        const dd pivot = dd_sub(diagonal, dd_mul(above, u[i - 1].factor));
        u[i].factor = dd_div(below, pivot);
        u[i].excess = dd_mul(dd_sub(dd_mul(change, below), u[i - 1].excess), dd_div(above, pivot));
    }
    for (size_t i = last - 1; i >= 1; i--) {
        u[i].excess = dd_sub(u[i].excess, dd_mul(u[i].factor, u[i + 1].excess));
    }
}

/* A lead, at the start of an interval of that length, or with the length negated minus a trail. */
static double inner_departure(const unknown *u, dd length)
{
    return dd_mul(dd_sub(u->excess, dd_mul(length, u->difference)), length).hi;
}

/* The same at an end of the table, from the knot next to it, which parts `outer` from `inner`. */
static double outer_departure(const unknown *u, dd outer, dd inner)
{
    const dd excess = dd_div(dd_mul(u->excess, dd_add(outer, inner)), inner);
    return -dd_mul(dd_add(excess, dd_mul(outer, u->difference)), outer).hi;
}

bool spline_reference_fit(const double *x, const double *f, size_t count, double *leads,
                          double *trails)
{
    unknown *u = memory_zeroed(count, sizeof *u);
    if (!u) {
        return false;
    }
    set_differences(x, f, count, u);
    if (count == 4) {
        solve_cubic(x, u);
    } else if (count > 4) {
        solve_system(x, count, u);
    }
    const size_t last = count - 2;
    for (size_t i = 1; i <= last && !call_cancelled_at(i); i++) {
        leads[i] = inner_departure(&u[i], gap(x, i));
        trails[i - 1] = -inner_departure(&u[i], dd_neg(gap(x, i - 1)));
    }
    leads[0] = outer_departure(&u[1], gap(x, 0), gap(x, 1));
    trails[last] = -outer_departure(&u[last], dd_neg(gap(x, last)), dd_neg(gap(x, last - 1)));
    memory_free(u);
    return !call_cancelled();
}

/* ---- The fit that an audit uses: spline_fit's numbers where the reference fit confirms them, and
 * the reference's elsewhere. So a wrong fit shows as an error of the result. The reference alone
 * would also show a right fit's rounding, which a steep power of r can magnify beyond any bound. */

/* What a fit may err by, as a share of the spline's size nearby. tests/table/curve/test_spline.c
 * holds the two fits to it. */
#define FIT_TOLERANCE 1e-14

/* A rounding error's effect on the fit falls by this factor or more with each knot. */
#define DECAY 0.5

/* For each interval, the largest size of any, less the decay on the way. */
static void find_sizes(const double *f, const double *leads, const double *trails, size_t intervals,
                       double *sizes)
{
    for (size_t i = 0; i < intervals; i++) {
        const double own = fabs(f[i]) + fabs(f[i + 1]) + fabs(leads[i]) + fabs(trails[i]);
        sizes[i] = i > 0 ? fmax(own, DECAY * sizes[i - 1]) : own;
    }
    for (size_t i = intervals - 1; i > 0; i--) {
        sizes[i - 1] = fmax(sizes[i - 1], DECAY * sizes[i]);
    }
}

static void verify(double *fitted, const double *reference, const double *sizes, size_t intervals)
{
    for (size_t i = 0; i < intervals; i++) {
        if (!(fabs(fitted[i] - reference[i]) <= FIT_TOLERANCE * sizes[i])) {
            fitted[i] = reference[i];
        }
    }
}

bool spline_verified_fit(const double *x, const double *f, size_t count, double *leads,
                         double *trails)
{
    double *true_leads = memory_doubles(count);
    double *true_trails = memory_doubles(count);
    double *sizes = memory_doubles(count);
    const bool fitted = true_leads && true_trails && sizes &&
                        spline_reference_fit(x, f, count, true_leads, true_trails) &&
                        spline_fit(x, f, count, leads, trails);
    if (fitted) {
        find_sizes(f, true_leads, true_trails, count - 1, sizes);
        verify(leads, true_leads, sizes, count - 1);
        verify(trails, true_trails, sizes, count - 1);
    }
    memory_free(true_leads);
    memory_free(true_trails);
    memory_free(sizes);
    return fitted;
}
