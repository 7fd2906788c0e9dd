/* Holds the spline, and the broken line, against the local polynomials of midpoints.h. */
#include "table/curve/ringing.h"

#include "numeric/scaled.h"
#include "table/curve/midpoints.h"

/* A swing falls by 0.27 from one even interval to the next. It cannot grow while the interval's
 * weight, and its own length, together grow by less than this. */
#define SAFE_GROWTH 2.0

/* The spline rings if it is further from the polynomials than the broken line can be, and if that
 * is this share of the integral of |f| r^power. */
#define LEAST_SHARE 1e-4

bool ringing_is_possible(const spline_table *table, double power)
{
    const double *x = table->knots.values;
    const double safe = pow(SAFE_GROWTH, 1.0 / (fabs(power) + 2.0));
    for (size_t i = 2; i < table->knots.count; i++) {
        const double below = x[i - 1] - x[i - 2];
        const double above = x[i] - x[i - 1];
        if (below > 0.0 && above > 0.0 && (above > safe * below || below > safe * above))
            return true;
    }
    return false;
}

static void add_square(scaled *total, scaled x)
{
    scaled_accumulate(total, scaled_mul(x, x), 1.0, 0);
}

/* Errors are added as squares, as those of independent rows do. That lets a few large swings stand
 * out from noise that is everywhere. */
bool ringing_of(const spline_table *table, const double *values, double power, ringing *result)
{
    midpoints m;
    if (!midpoints_create(&m, table, values))
        return false;
    const double *x = table->knots.values;
    const power_law law = power_law_of(dd_of(power));
    scaled spline = {0.0, 0}, line = {0.0, 0}, whole = {0.0, 0}, worst = {0.0, 0};
    for (size_t i = 0; i + 1 < table->knots.count; i++) {
        const double middle = 0.5 * (x[i] + x[i + 1]);
        const scaled weight =
            scaled_mul(scaled_of(x[i + 1] - x[i]), power_law_at(&law, dd_of(middle)));
        const scaled swing = scaled_mul(weight, scaled_of(fabs(m.spline[i] - m.rise[i])));
        add_square(&spline, swing);
        add_square(&line, scaled_mul(weight, scaled_of(fabs(m.rise[i]) + m.doubt[i])));
        scaled_accumulate(&whole, weight, 0.5 * (fabs(m.values[i]) + fabs(m.values[i + 1])), 0);
        if (scaled_value(swing, -worst.exponent) > worst.mantissa) {
            worst = swing;
            result->where = middle;
        }
    }
    midpoints_destroy(&m);
    const double log_swing = 0.5 * scaled_log(spline);
    result->rings =
        log_swing > 0.5 * scaled_log(line) && log_swing > scaled_log(whole) + log(LEAST_SHARE);
    return true;
}
