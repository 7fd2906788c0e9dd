/* Fits and evaluates the interpolants of a table, in Hermite's form: values and slopes at the
 * knots. */
#include "task/spline.h"

#include "numeric/memory.h"
#include "numeric/repeats.h"
#include "simd/kernels.h"
#include "task/task.h"

#include <math.h>
#include <stdlib.h>

/* Of the table's last point. It keeps slopes far from overflow. */
#define LEAST_GAP 1e-100

const char *spline_table_fault(const double *where, size_t count)
{
    const char *fault = task_points_fault(where, count);
    if (fault) {
        return fault;
    }
    if (count < 2) {
        return "a table needs at least two rows";
    }
    repeats seen;
    if (!repeats_find(where, count, &seen)) {
        return "there is not enough memory to sort the table";
    }
    if (seen.found || seen.jumps > 0) {
        return "a point of the table is repeated";
    }
    if (seen.least_gap < LEAST_GAP * kernels_select()->largest(where, count)) {
        return "two points of the table are closer than 1e-100 of its largest";
    }
    return NULL;
}

bool spline_table_create(spline_table *table, const double *where, size_t count, bool cubic,
                         double taper)
{
    *table = (spline_table){.cubic = cubic, .taper = taper};
    sorted_list knots;
    if (!sorted_create(&knots, where, count)) {
        return false;
    }
    (void)frexp(knots.values[count - 1], &table->exponent);
    for (size_t i = 0; i < count; i++) {
        knots.values[i] = ldexp(knots.values[i], -table->exponent);
    }
    table->knots = knots;
    return true;
}

void spline_table_destroy(spline_table *table)
{
    sorted_destroy(&table->knots);
}

size_t spline_interval(const spline_table *table, double x)
{
    size_t first = 0;
    size_t last = table->knots.count - 1;
    while (last - first > 1) {
        const size_t middle = first + (last - first) / 2;
        if (table->knots.values[middle] <= x) {
            first = middle;
        } else {
            last = middle;
        }
    }
    return first;
}

static double secant(const double *x, const double *f, size_t interval)
{
    return (f[interval + 1] - f[interval]) / (x[interval + 1] - x[interval]);
}

/* The two intervals that meet at an inner knot: their shares of the joint length, and their
 * secants. */
typedef struct {
    double left_share, right_share;
    double left, right;
} joint;

static joint joint_at(const double *x, const double *f, size_t knot)
{
    const double length = x[knot + 1] - x[knot - 1];
    return (joint){(x[knot] - x[knot - 1]) / length, (x[knot + 1] - x[knot]) / length,
                   secant(x, f, knot - 1), secant(x, f, knot)};
}

static joint mirrored(joint j)
{
    return (joint){j.right_share, j.left_share, j.right, j.left};
}

/* One cubic spans the first two intervals. That makes s_1 + left_share s_2 equal to this, */
static double not_a_knot_sum(joint j)
{
    return j.right_share * j.right_share * j.left + j.left_share * (3.0 - j.left_share) * j.right;
}

/* and gives s_0 from s_1. */
static double not_a_knot_slope(joint j, double inner_slope)
{
    const double excess = j.left_share * j.left_share * (j.right - j.left) - (inner_slope - j.left);
    return j.left + excess / j.right_share;
}

/* Solves the tridiagonal system for the slopes s at n >= 4 knots. `upper` is scratch. */
static void fit_cubic(const double *x, const double *f, size_t n, double *s, double *upper)
{
    const joint first = joint_at(x, f, 1);
    const joint last = mirrored(joint_at(x, f, n - 2));
    upper[1] = first.left_share;
    s[1] = not_a_knot_sum(first);
    for (size_t i = 2; i < n - 2; i++) {
        const joint j = joint_at(x, f, i);
        const double pivot = 2.0 - j.right_share * upper[i - 1];
        const double sum = 3.0 * (j.right_share * j.left + j.left_share * j.right);
        upper[i] = j.left_share / pivot;
        s[i] = (sum - j.right_share * s[i - 1]) / pivot;
    }
    s[n - 2] = (not_a_knot_sum(last) - last.left_share * s[n - 3]) /
               (1.0 - last.left_share * upper[n - 3]);
    for (size_t i = n - 3; i >= 1; i--) {
        s[i] -= upper[i] * s[i + 1];
    }
    s[0] = not_a_knot_slope(first, s[1]);
    s[n - 1] = not_a_knot_slope(last, s[n - 2]);
}

static void fit_parabola(const double *x, const double *f, double *s)
{
    const joint j = joint_at(x, f, 1);
    s[1] = j.right_share * j.left + j.left_share * j.right;
    s[0] = 2.0 * j.left - s[1];
    s[2] = 2.0 * j.right - s[1];
}

static void gather_and_taper(const spline_table *table, const double *samples, double *values)
{
    const size_t n = table->knots.count;
    const double *x = table->knots.values;
    for (size_t i = 0; i < n; i++) {
        values[i] = samples[sorted_origin(&table->knots, i)];
    }
    const double width = table->taper * (x[n - 1] - x[0]);
    for (size_t i = n; i > 0 && x[n - 1] - x[i - 1] < width; i--) {
        const double root = sin(M_PI_2 * (x[n - 1] - x[i - 1]) / width);
        values[i - 1] *= root * root;
    }
}

double splines_memory(size_t count, size_t columns)
{
    return (double)count * (SORT_BYTES + 2.0 * sizeof(double) * (double)columns);
}

bool splines_create(splines *s, const spline_table *table, const double *samples, size_t columns)
{
    const size_t n = table->knots.count;
    const bool curved = table->cubic && n > 2;
    *s = (splines){table, columns, memory_doubles(n * columns),
                   curved ? memory_doubles(n * columns) : NULL};
    double *scratch = curved ? memory_doubles(n) : NULL;
    const bool allocated = s->values && (!curved || (s->slopes && scratch));
    for (size_t c = 0; allocated && c < columns; c++) {
        double *values = s->values + c * n;
        gather_and_taper(table, samples + c * n, values);
        if (curved && n == 3) {
            fit_parabola(table->knots.values, values, s->slopes + c * n);
        } else if (curved) {
            fit_cubic(table->knots.values, values, n, s->slopes + c * n, scratch);
        }
    }
    free(scratch);
    if (!allocated) {
        splines_destroy(s);
    }
    return allocated;
}

void splines_destroy(splines *s)
{
    free(s->values);
    free(s->slopes);
    s->values = s->slopes = NULL;
}

/* With t from 0 to 1 and u = 1 - t, a piece is u left + t right + t u (u lead - t trail). */
typedef struct {
    double left, right, lead, trail;
} hermite;

static inline hermite hermite_at(const splines *s, size_t column, size_t interval, double length)
{
    const size_t at = column * s->table->knots.count + interval;
    hermite p = {s->values[at], s->values[at + 1], 0.0, 0.0};
    if (s->slopes) {
        p.lead = length * s->slopes[at] - (p.right - p.left);
        p.trail = length * s->slopes[at + 1] - (p.right - p.left);
    }
    return p;
}

static inline double hermite_value(hermite p, double t)
{
    const double u = 1.0 - t;
    return u * p.left + t * p.right + t * u * (u * p.lead - t * p.trail);
}

/* The signed distance from a knot up to point i. */
static inline double past(const double *hi, const double *lo, size_t i, double knot)
{
    return (hi[i] - knot) + (lo ? lo[i] : 0.0);
}

static void evaluate_column(const splines *s, size_t column, const double *hi, const double *lo,
                            size_t count, double *out)
{
    const double *x = s->table->knots.values;
    const size_t last = s->table->knots.count - 2;
    size_t interval = spline_interval(s->table, nextafter(hi[0], 0.0));
    for (size_t i = 0; i < count; interval++) {
        const double length = x[interval + 1] - x[interval];
        const hermite p = hermite_at(s, column, interval, length);
        for (; i < count && (interval == last || past(hi, lo, i, x[interval + 1]) < 0.0); i++) {
            out[i] = hermite_value(p, past(hi, lo, i, x[interval]) / length);
        }
    }
}

void splines_evaluate(const splines *s, const double *hi, const double *lo, size_t count,
                      double *out, size_t stride)
{
    for (size_t c = 0; count > 0 && c < s->columns; c++) {
        evaluate_column(s, c, hi, lo, count, out + c * stride);
    }
}

void splines_derivatives(const splines *s, size_t column, size_t interval, double x,
                         double derivatives[SPLINE_TERMS])
{
    const double *knots = s->table->knots.values;
    const double length = knots[interval + 1] - knots[interval];
    const hermite p = hermite_at(s, column, interval, length);
    const double t = (x - knots[interval]) / length;
    const double square = -2.0 * p.lead - p.trail; /* the coefficients of t^2 and t^3 */
    const double cube = p.lead + p.trail;
    const double ratio = x / length;
    derivatives[0] = hermite_value(p, t);
    derivatives[1] = ratio * (p.right - p.left + p.lead + t * (2.0 * square + 3.0 * cube * t));
    derivatives[2] = ratio * ratio * (2.0 * square + 6.0 * cube * t);
    derivatives[3] = ratio * ratio * ratio * 6.0 * cube;
}
