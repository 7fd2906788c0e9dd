/* What the piecewise rules may have wrong between the rows. */
#include "table/rule/piecewise/residual.h"

#include "numeric/memory.h"
#include "table/curve/spline.h"

static bool spline_rises(const void *context, const double *values, double *rises, double *scratch)
{
    const spline_table *table = context;
    if (!splines_fit(table, spline_fit, values, rises, scratch))
        return false;
    for (size_t i = 0; i + 1 < table->rows; i++)
        rises[i] = (rises[i] - scratch[i]) / 8.0;
    return true;
}

static void add_curve(residual *r, const double *values, const residual_curve *curve)
{
    residual_add_curve(r, curve, values);
    if (r->least_error > 0.0)
        residual_add_bins(r, (residual_term){TERM_ROUNDING, .log_size = log(r->least_error)},
                          values);
}

void spline_residual(const rule_plan *plan, const double *values, const choice *chosen, residual *r)
{
    (void)plan, (void)chosen;
    const spline_table *table = &r->whole->table;
    add_curve(r, values, &(residual_curve){table, 0, 4.0, spline_rises, table});
}

void linear_residual(const rule_plan *plan, const double *values, const choice *chosen, residual *r)
{
    (void)plan, (void)chosen;
    add_curve(r, values, &(residual_curve){&r->whole->table, .decline = 2.0});
}

/* By Euler and Maclaurin, the sum errs by the integrand's slope at each knot times the change of
 * h^2 / 12 there. Part of that slope is f r^P's, and part the kernel's, which grows with k. The sum
 * also takes the frequency 2 pi / h for 0. */
void trapezoid_residual(const rule_plan *plan, const double *values, const choice *chosen,
                        residual *r)
{
    spline_residual(plan, values, chosen, r);
    memory_free(r->known); /* which is the spline's, and no part of this rule's error */
    r->known = NULL;
    const double *x = r->whole->table.knots.values;
    const size_t last = r->whole->table.rows - 1;
    const double power = fabs(r->whole->kernel.power + r->whole->kernel.order);
    double *of_f = memory_doubles(2 * last), *of_kernel = of_f + last;
    r->is_short |= !of_f;
    for (size_t i = 0; of_f && i < last; i++) {
        const double h = x[i + 1] - x[i];
        const double before = i > 0 && h > 0.0 ? (x[i] - x[i - 1]) / h : 0.0;
        const bool is_end = i + 1 == last || x[i + 2] == x[i + 1];
        const double change = (fabs(1.0 - before * before) + is_end) / 12.0;
        const double size = change * fmax(fabs(values[i]), fabs(values[i + 1]));
        of_f[i] =
            fabs(change * values[i + 1] - change * values[i]) + size * power * h / (x[i] + 0.5 * h);
        of_kernel[i] = size;
    }
    if (of_f) {
        residual_add_bins(r, (residual_term){TERM_STEADY, .skirt = TERM_SHEER}, of_f);
        residual_term grows = {TERM_STEADY,          0.0, -INFINITY, 1.0, .skirt = TERM_SHEER,
                               .log_size = log(M_PI)};
        residual_add_bins(r, grows, of_kernel);
        residual_term alias = {TERM_STEADY, log(1.4), -INFINITY, TERM_SHEER, .skirt = TERM_SHEER};
        residual_add_bins(r, alias, values);
    }
    memory_free(of_f);
}
