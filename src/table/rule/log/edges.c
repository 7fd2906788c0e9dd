/* Matches the cubic at each edge, and decides how each end of a vector is taken. */
#include "table/rule/log/edges.h"

#include "numeric/linear.h"

#include <float.h>

/* A cubic. More terms would reach further into a table that has decayed only at its end. */
enum { EDGE_TERMS = 4 };
_Static_assert((int)EDGE_TERMS <= TAIL_MOST_TERMS && (int)EDGE_TERMS <= LATTICE_LEAST_ROWS,
               "it fits a tail, and any table");

/* The exponents are 0, 1, 2, 3 where they can be. All are raised until the first term's g falls
 * towards r = 0 with at least this slope in log r, and lowered until it changes by at most this
 * many e-folds from row to row, which the filter still resolves. */
#define LEAST_SLOPE 0.5
#define MOST_FIRST_RATE 1.0

/* From row to row, one term outgrows the one before by a number of e-folds between these. The terms
 * cancel by about 10 over its cube, so on a fine table the exponents are more than 1 apart. */
#define LEAST_SPREAD 0.03
#define MOST_SPREAD 0.3

/* The polynomial takes no row that is further than this from the nearest, in log r. On coarser rows
 * a function that has decayed at the edge may still be large there, and would lose its digits. */
#define MOST_SPAN 0.38

/* Where close rows would make the terms cancel by more than this, the polynomial has fewer. */
#define MOST_GAIN 1e7

/* The rounding of an edge, relative to its terms before they cancel: about ten ulp. */
#define EDGE_ROUNDING 2e-15

/* The rows that are tried as a measure of the rule's rounding. */
enum { PROBES = 16 };

/* The knots above 0 that are nearest to r, the nearest first. */
static void pick_knots(const spline_table *table, double r, size_t knot[EDGE_TERMS])
{
    const double *x = table->knots.values;
    const size_t first = x[0] == 0.0;
    size_t above = spline_interval(table, r) + 1;
    size_t below = above; /* the knots below .. above - 1 are taken */
    for (size_t i = 0; i < EDGE_TERMS; i++) {
        const bool goes_down =
            above == table->rows || (below > first && r / x[below - 1] < x[above] / r);
        knot[i] = goes_down ? --below : above++;
    }
}

/* Sets the exponents, and the mix with which the terms pass through the rows. */
static void match(const integral *whole, tail *p)
{
    const double *x = whole->table.knots.values;
    const size_t n = p->terms;
    double least = 1.0, most = 0.0;
    for (size_t i = 0; i < EDGE_TERMS; i++) {
        least = fmin(least, x[p->knot[i]]);
        most = fmax(most, x[p->knot[i]]);
    }
    const double step = log(most / least) / (EDGE_TERMS - 1);
    const double slope = whole->kernel.power + 1.0;
    const double first = fmin(fmax(0.0, ceil(LEAST_SLOPE - slope)), MOST_FIRST_RATE / step - slope);
    const double spread = fmin(fmax(1.0, LEAST_SPREAD / step), MOST_SPREAD / step);
    double powers[EDGE_TERMS * EDGE_TERMS], inverse[EDGE_TERMS * EDGE_TERMS];
    for (size_t j = 0; j < n; j++) {
        p->exponent[j] = first + spread * (double)j;
        for (size_t i = 0; i < n; i++) {
            powers[i * n + j] = pow(x[p->knot[i]] / x[p->knot[0]], p->exponent[j]);
            inverse[i * n + j] = i == j;
        }
    }
    linear_solve(n, powers, n, inverse);
    for (size_t i = 0; i < n * n; i++)
        p->mix[i / n][i % n] = inverse[i];
}

/* The sum of the amplitudes' moduli, at most. Without `values`, each row counts as 1. */
static double size_of(const tail *p, const double *values)
{
    double size = 0.0;
    for (size_t j = 0; j < p->terms; j++) {
        for (size_t i = 0; i < p->terms; i++)
            size += fabs(p->mix[j][i] * (values ? values[p->knot[i]] : 1.0));
    }
    return size;
}

static tail polynomial_at(const integral *whole, double r, double sign)
{
    tail p = {.terms = EDGE_TERMS};
    pick_knots(&whole->table, r, p.knot);
    const double *x = whole->table.knots.values;
    while (p.terms > 1 && fabs(log(x[p.knot[p.terms - 1]] / x[p.knot[0]])) > MOST_SPAN)
        p.terms--;
    match(whole, &p);
    while (p.terms > 1 && !(size_of(&p, NULL) <= MOST_GAIN)) {
        p.terms--;
        match(whole, &p);
    }
    for (size_t j = 0; j < p.terms; j++) {
        for (size_t i = 0; i < p.terms; i++)
            p.mix[j][i] *= sign;
    }
    return p;
}

log_edges log_edges_of(const integral *whole, const log_lattice *lattice)
{
    const double first = whole->table.knots.values[lattice->first_knot];
    const double last = whole->table.knots.values[whole->table.rows - 1];
    const double limits[BOTH_ENDS] = {whole->range.from, whole->range.to};
    log_edges edges = {.at = r_range_within(whole->range, first, last)};
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const double place = ceil(log(limits[end] / first) / lattice->step.hi);
        edges.border[end] = (ptrdiff_t)fmin(fmax(place, 0.0), (double)lattice->count);
    }
    if (edges.at.from == edges.at.to) /* the range lies in a tail */
        edges.border[HIGH_END] = edges.border[LOW_END];
    edges.added[LOW_END] = polynomial_at(whole, edges.at.from, 1.0);
    edges.added[HIGH_END] = polynomial_at(whole, edges.at.to, -1.0);
    return edges;
}

/* log |f r^(P+1)| at a knot. */
static double log_height(const integral *whole, const double *values, size_t knot)
{
    return log(fabs(values[knot])) +
           (whole->kernel.power + 1.0) * log(whole->table.knots.values[knot]);
}

/* The logarithm of how much more the filter weighs one r than another: it rises up to its turn. */
static double log_favour(const filter *w, double k, double r, double other)
{
    const double turn = w->kernel.turn / k;
    return filter_rise(w) * log(fmin(r, turn) / fmin(other, turn));
}

/* Whether at every frequency the edge is below the rounding of some row that the filter reaches.
 * An edge counts for one step in log r, and a row stands for a unit of it. Rows further in take
 * over as the frequency rises. */
static bool is_negligible(const log_edges *edges, table_end end, const integral *whole,
                          const filter *w, const double *values)
{
    const double *x = whole->table.knots.values;
    const tail *p = &edges->added[end];
    double height = -INFINITY;
    for (size_t i = 0; i < p->terms; i++)
        height = fmax(height, log_height(whole, values, p->knot[i]));
    height += log(w->step / DBL_EPSILON);
    const double edge = x[p->knot[0]];
    const double reach = hypot(w->nyquist, w->kernel.bessel_order);
    const double highest = whole->k.values[whole->k.count - 1];
    double settled = whole->k.values[0]; /* the edge is negligible at all lower frequencies */
    const size_t first = spline_interval(&whole->table, edges->at.from) + 1;
    const size_t last = spline_interval(&whole->table, edges->at.to);
    for (size_t i = last, stride = last / PROBES + 1; i >= first && i <= last; i -= stride) {
        const double k = fmin(highest, reach / x[i]);
        const double favour = log_favour(w, edge > x[i] ? settled : k, edge, x[i]);
        if (k < settled || !(height + favour <= log_height(whole, values, i)))
            continue;
        if (k == highest)
            return true;
        settled = k;
    }
    return height == -INFINITY;
}

static bool is_too_steep(const tail *t, table_end end, const filter *w)
{
    for (size_t j = 0; j < t->terms; j++) {
        const double slope = t->exponent[j] + w->kernel.power + 1.0;
        if ((end == LOW_END ? -slope : slope) > filter_steepest(w->step))
            return true;
    }
    return false;
}

log_ends log_ends_of(const log_edges *edges, const integral *whole, const filter *w,
                     const choice *chosen, const double *values)
{
    const r_range range = whole->range;
    const bool is_limited[BOTH_ENDS] = {range.from > 0.0 || range.to <= edges->at.from,
                                        range.to < INFINITY || range.from >= edges->at.to};
    log_ends ends = {0};
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const bool may_be_hard = chosen->is_hard[end] || is_limited[end];
        const tail *t = end == HIGH_END && whole->ends_at_zero ? &(tail){0} : &chosen->tails[end];
        if (end == LOW_END && may_be_hard && t->terms == 0 && whole->table.knots.values[0] == 0.0)
            t = &edges->added[end]; /* the table itself goes on to 0 */
        if (!may_be_hard || (!is_limited[end] && t->terms > 0 && !is_too_steep(t, end, w))) {
            ends.filtered.tails[end] = *t;
            continue;
        }
        ends.exact.tails[end] = *t;
        if (edges->at.from < edges->at.to &&
            !(values && is_negligible(edges, end, whole, w, values)))
            ends.edges.tails[end] = edges->added[end];
    }
    return ends;
}

void log_edges_allow(const log_ends *ends, const filter *w, const rule_audit *audit)
{
    const integral *rows = audit->rows;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const bool is_tail = end == LOW_END && ends->edges.tails[end].terms == 0 &&
                             audit->chosen->tails[end].terms == 0; /* down to a row at 0 */
        const choice *holder = !is_tail                       ? &ends->edges
                               : ends->exact.tails[end].terms ? &ends->exact
                                                              : &ends->filtered;
        const tail *p = &holder->tails[end];
        const double r = rows->table.knots.values[p->knot[0]];
        for (size_t i = 0; p->terms > 0 && i < rows->k.count; i++) {
            const double below_turn = fmin(1.0, rows->k.values[i] * r / w->kernel.turn);
            const double size = EDGE_ROUNDING * size_of(p, audit->values);
            const double log_error = log(size) + log(pow(below_turn, filter_rise(w))) +
                                     (w->kernel.power + 1.0) * log(r) + w->kernel.log_unit;
            audit->log_errors[i] = log_of_sum(audit->log_errors[i], log_error);
        }
    }
}
