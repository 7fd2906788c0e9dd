/* Finds all the swings with one transposed fit. On an interval of length h, a spline's mean
 * distance from its chord is at most h^2 (|m_i| + |m_(i+1)|) / 4, where m is a sixth of its second
 * derivative. For a unit vector m alternates in sign, so that is a quarter of lead + trail, with a
 * sign that alternates too. The sum over the intervals is then a linear function of the spline. */
#include "table/curve/swing.h"

#include "numeric/memory.h"
#include "table/curve/weights.h"

bool spline_swings(const spline_table *table, double power, double from, double to, double *shares,
                   double *swings)
{
    const double *x = table->knots.values;
    const size_t count = table->knots.count;
    double *leads = memory_zeroed(3 * count, sizeof *leads);
    if (!leads)
        return false;
    double *trails = leads + count;
    memory_zero(shares, count, 1);
    memory_zero(swings, count, 1);
    const power_law law = power_law_of(dd_of(power));
    for (size_t i = 0; i + 1 < count; i++) {
        const bool counts = from < to && from < x[i + 1] && x[i] < to;
        const dd middle = dd_of(0.5 * (x[i] + x[i + 1]));
        const double integral = counts ? (x[i + 1] - x[i]) * power_law_plain(&law, middle) : 0.0;
        shares[i] += 0.5 * integral;
        shares[i + 1] += 0.5 * integral;
        leads[i] = trails[i] = (i % 2 ? 0.25 : -0.25) * integral;
    }
    spline_transpose(table, 1, leads, trails, trails + count, swings);
    for (size_t i = 0; i < count; i++)
        swings[i] = fabs(swings[i]);
    memory_free(leads);
    return true;
}
