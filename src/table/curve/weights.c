/* Gathers weights on an interpolant, and takes them back through its fit. */
#include "table/curve/weights.h"

#include "numeric/memory.h"
#include "table/curve/transpose.h"

/* Moderate weights, times the square of a gap above this, are still far from underflow. */
#define LEAST_PLAIN_GAP 0x1p-100

bool spline_weights_create(spline_weights *w, const spline_table *table, size_t vectors)
{
    const size_t count = vectors * table->knots.count;
    *w = (spline_weights){.table = table, .vectors = vectors};
    w->values = memory_zeroed(table->cubic ? SPLINE_ARRAYS * count : count, sizeof(scaled));
    if (w->values && table->cubic) {
        w->leads = w->values + count;
        w->trails = w->leads + count;
    }
    return w->values != NULL;
}

void spline_weights_destroy(spline_weights *w)
{
    memory_free(w->values);
}

void spline_weights_add_points(const spline_weights *w, size_t vector, const double *hi,
                               const double *lo, size_t count, const double *terms, int exponent)
{
    const double *x = w->table->knots.values;
    const size_t last = w->table->knots.count - 2;
    size_t interval = count > 0 ? spline_interval(w->table, nextafter(hi[0], 0.0)) : 0;
    for (size_t i = 0; i < count; interval++) {
        const double length = x[interval + 1] - x[interval];
        const size_t first = i;
        hermite p = {0};
        for (; i < count && (interval == last || spline_past(hi, lo, i, x[interval + 1]) < 0.0);
             i++)
            hermite_add_point(&p, spline_past(hi, lo, i, x[interval]) / length, terms[i]);
        if (i > first)
            spline_weights_add(w, vector, interval, p, (scaled){1.0, exponent});
    }
}

void spline_weights_add_derivatives(const spline_weights *w, size_t vector, size_t interval,
                                    double x, const double terms[SPLINE_TERMS], scaled factor)
{
    const double *knots = w->table->knots.values;
    const double length = knots[interval + 1] - knots[interval];
    const double t = (x - knots[interval]) / length;
    const double ratio = x / length;
    const double first = ratio * terms[1];
    const double second = ratio * ratio * terms[2];
    const double square = 2.0 * (t * first + second); /* on the coefficients of t^2 and t^3 */
    const double cube =
        3.0 * t * t * first + 6.0 * t * second + 6.0 * ratio * ratio * ratio * terms[3];
    hermite p = {-first, first, first + cube - 2.0 * square, cube - square};
    hermite_add_point(&p, t, terms[0]);
    spline_weights_add(w, vector, interval, p, factor);
}

/* Of the largest weight; SCALED_ALL_ZERO if there is none. */
static int top_bit(const scaled *const parts[SPLINE_ARRAYS], size_t count)
{
    int top = SCALED_ALL_ZERO;
    double largest = 0.0; /* of those without an exponent */
    for (size_t part = 0; part < SPLINE_ARRAYS && parts[part]; part++) {
        for (size_t i = 0; i < count; i++) {
            const scaled x = parts[part][i];
            if (x.exponent == 0)
                largest = fabs(x.mantissa) > largest ? fabs(x.mantissa) : largest;
            else if (x.mantissa != 0.0 && x.exponent + ilogb(x.mantissa) > top)
                top = x.exponent + ilogb(x.mantissa);
        }
    }
    return largest > 0.0 && ilogb(largest) > top ? ilogb(largest) : top;
}

/* The power of two to take out. Extreme weights go as high as is safe, for the sake of the least.
 */
static int choose_exponent(const spline_table *table, int top)
{
    const bool is_plain = top > -SCALED_MODERATE_BITS && top < SCALED_MODERATE_BITS &&
                          table->least_gap > LEAST_PLAIN_GAP;
    return is_plain || top == SCALED_ALL_ZERO ? 0 : top - splines_highest_exponent(table);
}

bool spline_weights_finish(const spline_weights *w, size_t vector, scaled factor, double *samples)
{
    const spline_table *table = w->table;
    const size_t n = table->knots.count;
    const scaled *const parts[SPLINE_ARRAYS] = {w->values + vector * n,
                                                w->leads ? w->leads + vector * n : NULL,
                                                w->leads ? w->trails + vector * n : NULL};
    double *plain = memory_doubles(w->leads ? (SPLINE_ARRAYS + 1) * n : n);
    if (!plain)
        return false;
    const int exponent = choose_exponent(table, top_bit(parts, n));
    for (size_t part = 0; part < SPLINE_ARRAYS && parts[part]; part++) {
        for (size_t i = 0; i < n; i++)
            plain[part * n + i] = scaled_value(parts[part][i], -exponent);
    }
    if (w->leads)
        spline_transpose(table, plain + n, plain + 2 * n, plain + 3 * n, plain);
    if (table->rows > n) /* the outer row of a jump at an end has no knot */
        memory_zero(samples, table->rows, 1);
    factor.exponent += exponent;
    for (size_t i = 0; i < n; i++)
        samples[spline_row(table, i)] = scaled_times(factor, plain[i]) + 0.0; /* no -0 */
    memory_free(plain);
    return true;
}

void spline_weights_parts(const spline_weights *w, size_t vector, double *parts)
{
    const size_t n = w->table->knots.count;
    for (size_t i = 0; i < n; i++) {
        parts[i] = scaled_value(w->values[vector * n + i], 0);
        parts[n + i] = scaled_value(w->leads[vector * n + i], 0);
        parts[2 * n + i] = scaled_value(w->trails[vector * n + i], 0);
    }
}
