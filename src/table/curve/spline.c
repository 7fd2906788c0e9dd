/* Makes and evaluates the interpolants of a table's vectors. */
#include "table/curve/spline.h"

#include "numeric/memory.h"
#include "numeric/scaled.h"

#include <math.h>

/* An interpolant stays below about 2^840. An interval may be 2^-53 of x, so x^3 times a third
 * derivative is then below 2^1010. */
enum { HIGHEST_EXPONENT = 840 };

/* A spline can exceed its samples by the inverse square of the least gap. */
int splines_highest_exponent(const spline_table *table)
{
    return HIGHEST_EXPONENT + (table->cubic ? 2 * ilogb(table->least_gap) : 0);
}

/* The power of two to take out of samples of this size: as little as will do, because a high power
 * of r can give weight to samples that are far below the largest. */
static int choose_exponent(const spline_table *table, double largest)
{
    int exponent = 0;
    (void)frexp(largest, &exponent);
    if (exponent < -SCALED_MODERATE_BITS) {
        return exponent;
    }
    const int highest = splines_highest_exponent(table);
    return exponent > highest ? exponent - highest : 0;
}

/* Returns the power of two that was taken out. */
static int gather(const spline_table *table, const double *samples, double *values)
{
    const size_t count = table->knots.count;
    for (size_t i = 0; i < count; i++) {
        values[i] = samples[spline_row(table, i)];
    }
    const int exponent = choose_exponent(table, table->simd->largest(values, count));
    for (size_t i = 0; exponent != 0 && i < count; i++) {
        values[i] = ldexp(values[i], -exponent);
    }
    return exponent;
}

bool splines_fit(const spline_table *table, spline_fitter *fit, const double *values, double *leads,
                 double *trails)
{
    for (size_t first = 0, end = 0; first < table->knots.count; first = end) {
        end = spline_side_end(table, first);
        if (end - first == 2) { /* a line */
            leads[first] = trails[first] = 0.0;
        } else if (!fit(table->knots.values + first, values + first, end - first, leads + first,
                        trails + first)) {
            return false;
        }
        leads[end - 1] = trails[end - 1] = 0.0; /* the jump's own interval */
    }
    return true;
}

double splines_memory(size_t count, size_t vectors)
{
    return (double)count * (SORT_BYTES + SPLINE_ARRAYS * sizeof(double) * (double)vectors);
}

bool splines_create(splines *s, const spline_table *table, spline_fitter *fit,
                    const double *samples, size_t vectors)
{
    const size_t n = table->knots.count, stride = table->cubic ? SPLINE_ARRAYS * n : n;
    *s = (splines){table, vectors, memory_zeroed(vectors, sizeof(int)), stride,
                   .values = memory_doubles(vectors * stride)};
    bool made = s->exponents && s->values;
    if (made && table->cubic) {
        s->leads = s->values + n;
        s->trails = s->leads + n;
    }
    for (size_t v = 0; made && v < vectors; v++) {
        double *values = s->values + v * stride;
        s->exponents[v] = gather(table, samples + v * table->rows, values);
        made = !table->cubic || splines_fit(table, fit, values, values + n, values + 2 * n);
    }
    if (!made) {
        splines_destroy(s);
    }
    return made;
}

void splines_destroy(splines *s)
{
    memory_free(s->exponents);
    memory_free(s->values);
    *s = (splines){0};
}

void splines_evaluate(const splines *s, size_t vector, const double *hi, const double *lo,
                      size_t count, double *out)
{
    const double *x = s->table->knots.values;
    const size_t last = s->table->knots.count - 2;
    size_t interval = count > 0 ? spline_interval(s->table, nextafter(hi[0], 0.0)) : 0;
    for (size_t i = 0; i < count; interval++) {
        const double length = x[interval + 1] - x[interval];
        const hermite p = hermite_at(s, vector, interval);
        for (; i < count && (interval == last || spline_past(hi, lo, i, x[interval + 1]) < 0.0);
             i++) {
            out[i] = hermite_value(p, spline_past(hi, lo, i, x[interval]) / length);
        }
    }
}

double splines_size(const splines *s, size_t vector, size_t interval)
{
    const hermite p = hermite_at(s, vector, interval);
    return fabs(p.left) + fabs(p.right) + fabs(p.lead) + fabs(p.trail);
}

void splines_derivatives(const splines *s, size_t vector, size_t interval, double x,
                         double derivatives[SPLINE_TERMS])
{
    const double *knots = s->table->knots.values;
    const double length = knots[interval + 1] - knots[interval];
    hermite_expand(hermite_at(s, vector, interval), (x - knots[interval]) / length, x / length,
                   derivatives);
    derivatives[2] *= 2.0;
    derivatives[3] *= 6.0;
}
