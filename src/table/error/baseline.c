/* Looks at the last quarter of the range. */
#include "table/error/baseline.h"

#include "numeric/memory.h"

#include <float.h>
#include <stdlib.h>

#define LAST_SHARE 0.25

/* The rows there stay within this of their mean, as a root mean square. */
#define MOST_SCATTER 0.1

/* A steady power law is no baseline, however slow, from this exponent on. Its drift is then below
 * this share of the exponent; on the way to a constant it is at least the exponent itself. */
#define LEAST_EXPONENT 0.003
#define STEADY_DRIFT 0.3

/* Rows that close in on a constant as 1 / r have come a third of the way that is left, over that
 * quarter. Rows that scatter about one give it to well within their own scatter. */
#define WAY_LEFT 4.0
#define SCATTER_LEFT 0.3

/* A constant's transform is a delta function at k = 0, and nothing else, only where
 * 1 / Gamma((nu + D - 1 - P) / 2) vanishes: for order 0 with the usual power. */
static bool constant_vanishes(const radial_kernel *kernel)
{
    const double half = 0.5 * (kernel->order + 1.0 - kernel->power) + kernel->excess;
    return half <= 0.0 && half == floor(half);
}

/* The number with the fewest decimal digits within `tolerance` of the value. */
static double plainest(double value, double tolerance)
{
    if (fabs(value) <= tolerance)
        return 0.0;
    const int leading = (int)floor(log10(fabs(value)));
    for (int place = leading; place > leading - DBL_DIG && abs(place) < DBL_MAX_10_EXP; place--) {
        const double unit = pow(10.0, abs(place));
        const double plain = place < 0 ? round(value * unit) / unit : round(value / unit) * unit;
        if (fabs(plain - value) <= tolerance)
            return plain;
    }
    return value;
}

bool baseline_of(const integral *whole, const double *values, double taken, double *level)
{
    const spline_table *table = &whole->table;
    const size_t last = table->rows - 1;
    const size_t usable = trend_rows(table, HIGH_END);
    if (!constant_vanishes(&whole->kernel) || usable < TREND_LEAST_ROWS || values[last] == 0.0)
        return false;
    const size_t from_share =
        spline_interval(table, (1.0 - LAST_SHARE) * table->knots.values[last]);
    const size_t first =
        size_max(table->rows - usable, size_min(from_share, table->rows - TREND_LEAST_ROWS));

    double sum = 0.0, squares = 0.0; /* of the values over the last, less 1 */
    bool rises = false, falls = false;
    for (size_t i = first; i < last; i++) {
        const double excess = values[i] / values[last] - 1.0;
        sum += excess;
        squares += excess * excess;
        rises |= values[i + 1] > values[i];
        falls |= values[i + 1] < values[i];
    }
    const double count = (double)(last - first + 1);
    const double mean = 1.0 + sum / count;
    const double scatter = sqrt(fmax(squares / count - sum * sum / (count * count), 0.0));
    if (!(scatter <= MOST_SCATTER * mean))
        return false;

    double centre = mean * values[last];
    double tolerance = SCATTER_LEFT * scatter * fabs(values[last]);
    if (!(rises && falls)) {
        const trend law = trend_of(table, &whole->kernel, values, HIGH_END);
        const double exponent = fabs(law.exponent);
        if (!law.levels || (exponent > LEAST_EXPONENT && law.drift < STEADY_DRIFT * exponent))
            return false;
        centre = values[last];
        tolerance = WAY_LEFT * fabs(values[first] - values[last]);
    }
    *level = plainest(taken + centre, tolerance + 4.0 * DBL_EPSILON * fabs(taken + centre));
    return *level != taken;
}
