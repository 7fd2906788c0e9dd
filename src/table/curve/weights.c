/* Gathers weights on an interpolant, and takes them back through its fit. */
#include "table/curve/weights.h"

#include "numeric/memory.h"

/* Moderate weights, times the square of a gap above this, are still far from underflow. */
#define LEAST_PLAIN_GAP 0x1p-100

bool spline_weights_create(spline_weights *w, const spline_table *table, size_t vectors)
{
    const size_t n = table->knots.count, stride = table->cubic ? SPLINE_ARRAYS * n : n;
    *w = (spline_weights){table, vectors, stride,
                          .values = memory_zeroed(vectors * stride, sizeof(scaled))};
    if (w->values && table->cubic) {
        w->leads = w->values + n;
        w->trails = w->leads + n;
    }
    return w->values != NULL;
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
    const double c[SPLINE_TERMS] = {terms[0], terms[1], 2.0 * terms[2], 6.0 * terms[3]};
    const hermite p = hermite_contract(c, (x - knots[interval]) / length, x / length);
    spline_weights_add(w, vector, interval, p, factor);
}

/* Of the largest weight; SCALED_ALL_ZERO if there is none. */
static int top_bit(const scaled *weights, size_t count)
{
    int top = SCALED_ALL_ZERO;
    double largest = 0.0; /* of those without an exponent */
    for (size_t i = 0; i < count; i++) {
        const scaled x = weights[i];
        if (x.exponent == 0)
            largest = fabs(x.mantissa) > largest ? fabs(x.mantissa) : largest;
        else if (x.mantissa != 0.0 && x.exponent + ilogb(x.mantissa) > top)
            top = x.exponent + ilogb(x.mantissa);
    }
    return largest > 0.0 && ilogb(largest) > top ? ilogb(largest) : top;
}

int spline_weights_exponent(const spline_table *table, int top)
{
    const bool is_plain = top > -SCALED_MODERATE_BITS && top < SCALED_MODERATE_BITS &&
                          table->least_gap > LEAST_PLAIN_GAP;
    return is_plain || top == SCALED_ALL_ZERO ? 0 : top - splines_highest_exponent(table);
}

bool spline_weights_finish(const spline_weights *w, size_t vector, scaled factor, double *samples)
{
    const spline_table *table = w->table;
    const size_t n = table->knots.count;
    const scaled *weights = w->values + vector * w->stride;
    double *plain = memory_doubles(w->leads ? w->stride + n : n);
    if (!plain)
        return false;
    const int exponent = spline_weights_exponent(table, top_bit(weights, w->stride));
    for (size_t i = 0; i < w->stride; i++)
        plain[i] = scaled_value(weights[i], -exponent);
    if (w->leads)
        spline_transpose(table, 1, plain + n, plain + 2 * n, plain + 3 * n, plain);
    if (table->rows > n) /* the outer row of a jump at an end has no knot */
        memory_zero(samples, table->rows, 1);
    factor.exponent += exponent;
    for (size_t i = 0; i < n; i++)
        samples[spline_row(table, i)] = scaled_times(factor, plain[i]) + 0.0; /* no -0 */
    memory_free(plain);
    return true;
}

bool spline_weigh_points(const spline_table *table, const double *hi, const double *lo,
                         size_t count, const double *terms, scaled factor, double *samples)
{
    spline_weights w;
    if (!spline_weights_create(&w, table, 1))
        return false;
    spline_weights_add_points(&w, 0, hi, lo, count, terms, 0);
    const bool made = spline_weights_finish(&w, 0, factor, samples);
    memory_free(w.values);
    return made;
}
