/* What --check needs of the piecewise rules: the integral of the interpolant's modulus, and a
 * reference that is summed directly. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/quadrature.h"

#include <float.h>

/* `values` holds each part of f at CALL_POINTS nodes. */
static scaled modulus_at(const splines *f, const double *values, size_t i)
{
    const scaled real = scaled_normalize(fabs(values[i]), f->exponents[0]);
    if (f->vectors == 1) {
        return real;
    }
    const scaled imaginary = scaled_normalize(values[CALL_POINTS + i], f->exponents[1]);
    const int top = scaled_top(scaled_top(SCALED_ALL_ZERO, real), imaginary);
    return scaled_normalize(hypot(scaled_value(real, -top), scaled_value(imaginary, -top)), top);
}

/* In one dimension z^-alpha magnifies a Bessel sum's error by sqrt(z), and no epsilon takes that
 * error below the sums' floor. The result, times sqrt(r), is that least error over the tolerance,
 * at the largest k. */
static double floor_growth(const division *d)
{
    if (d->kernel.excess >= 0.0) {
        return 0.0;
    }
    const double tolerance = fmax(d->work.epsilon, RULE_ERROR_FLOOR);
    return SUM_ERROR_FLOOR / tolerance * sqrt(d->k.values[d->k.count - 1] / d->kernel.turn);
}

/* In the table's units, and without the kernel's size. */
static scaled sum_over_nodes(const division *d, const splines *f, const nodes *n)
{
    const double offset = fmin(d->kernel.order, fmax(0.0, -d->kernel.power));
    const power_law inner = power_law_of(dd_sum(d->kernel.power, offset));
    const power_law outer = power_law_of(dd_of(-offset));
    const double largest_k = d->k.values[d->k.count - 1];
    const double knee = largest_k > d->kernel.turn / DBL_MAX ? d->kernel.turn / largest_k : DBL_MAX;
    const double growth = floor_growth(d);
    scaled sum = {0.0, 0};
    for (size_t first = 0; first < n->count && !call_cancelled(); first += CALL_POINTS) {
        const size_t count = size_min(CALL_POINTS, n->count - first);
        double values[2 * CALL_POINTS] = {0.0};
        for (size_t v = 0; v < f->vectors; v++) {
            splines_evaluate(f, v, n->hi + first, n->lo + first, count, values + v * CALL_POINTS);
        }
        for (size_t i = 0; i < count; i++) {
            const double r = n->hi[first + i];
            const scaled power = scaled_mul(power_law_at(&inner, dd_of(r)),
                                            power_law_at(&outer, dd_of(fmax(r, knee))));
            const scaled modulus = modulus_at(f, values, i);
            const double weight = n->weights[first + i] * (1.0 + growth * sqrt(r));
            scaled_accumulate(&sum, scaled_mul(power, scaled_of(weight)), modulus.mantissa,
                              modulus.exponent);
        }
    }
    return scaled_normalize(sum.mantissa, sum.exponent);
}

static hankel_status add_range(const division *d, r_range range, const splines *f, scaled *norm)
{
    division plain = *d; /* all tracts in one zone, with the nodes that k = 0 needs */
    plain.tiers = 1;
    plain.range = range;
    const zone whole = {.to = 1.0, .top = 1.0};
    nodes n = {0};
    gauss_rules *rules = memory_zeroed(1, sizeof *rules);
    const hankel_status status =
        rules ? nodes_create(&n, &plain, &whole, nodes_count(&plain, &whole), rules)
              : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        scaled own = scaled_mul(sum_over_nodes(d, f, &n), scaled_of_wide(d->kernel.unit));
        own.mantissa = fabs(own.mantissa); /* the scale may be negative */
        *norm = scaled_add(*norm, own);
    }
    nodes_destroy(&n);
    memory_free(rules);
    return status;
}

/* The curve's rounding is relative to the rows around it, so an interval that a limit cuts counts
 * once more, whole. Only the one that starts at r = 0 does not, since it may diverge. */
hankel_status quadrature_norm(const rule_plan *plan, const double *values, size_t parts,
                              scaled *norm)
{
    const division *d = &((const quadrature *)plan)->division;
    splines f;
    if (!splines_create(&f, &d->table, spline_verified_fit, values, parts)) {
        return HANKEL_NO_MEMORY;
    }
    *norm = scaled_of(0.0);
    hankel_status status = add_range(d, d->range, &f, norm);
    for (table_end end = LOW_END; status == HANKEL_OK && end < BOTH_ENDS; end++) {
        const double limit = end == LOW_END ? d->range.from : d->range.to;
        const double *x = d->table.knots.values + spline_interval(&d->table, limit);
        if (x[0] < limit && limit < x[1]) {
            status = add_range(d, (r_range){x[0] > 0.0 ? x[0] : limit, x[1]}, &f, norm);
        }
    }
    splines_destroy(&f);
    return status;
}

/* The reference has a verified fit and a quadrature of its own, so that the audit covers the spline
 * and the choice of nodes too. */
hankel_status quadrature_audit(const rule_plan *plan, const rule_audit *audit)
{
    integral rows = *audit->rows;
    rows.method = HANKEL_DIRECT;
    rule_job job = {.whole = &rows, .usual.rule = plan->kind, .work = rows.work};
    job.work.epsilon = HANKEL_MIN_EPSILON;
    job.work.vector_count = job.work.executions = 1;
    job.work.memory_limit = 0.0;
    rule_plan *direct = NULL;
    stage unmetered;
    stage_open(&unmetered, 0.0);
    hankel_status status = plan->kind->create(&job, &direct);
    stage_close(&unmetered);
    if (status == HANKEL_OK) {
        ((quadrature *)direct)->fit = spline_verified_fit;
        status = plan->kind->apply(direct, audit->values, audit->chosen, 1, audit->reference);
        responses_allow(&((quadrature *)direct)->tails, audit);
    }
    plan->kind->destroy(direct);
    return status;
}
