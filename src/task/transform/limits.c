/* What the task `transform` refuses. */
#include "method/engine.h"
#include "table/radial.h"
#include "table/tails/ends.h"
#include "task/transform/transform.h"

#include <float.h>
#include <math.h>

/* Above the default power of the highest dimension, 401. */
#define GREATEST_POWER 500.0

/* Of k times r. It keeps 1 / kr and its square in range, and the levels to about 80. */
#define GREATEST_PHASE 1e100

/* The quadrature's unit of length is the last point, so a first point below this share of it is as
 * good as 0. The integral then gains the stretch from 0 to that point. */
#define LEAST_SHARE (2.0 * DBL_MIN)

/* That stretch is under 1e-207 of the first interval and of 1 / k. Its part of the integral is that
 * ratio to some power, and below 1e-16 if the power is at least this. */
#define LEAST_SAFE_POWER 0.08

/* Far more than any convention needs, and within what numeric/scaled.h takes. */
#define GREATEST_OUTPUT_POWER 100.0

/* Of a limit to the table's last point, either way. It keeps a limit in range in the table's units.
 */
#define GREATEST_LIMIT_RATIO 1e100

static bool is_tolerance(double x)
{
    return x == HANKEL_DEFAULT || (x >= 0.0 && isfinite(x));
}

static const char *option_fault(const hankel_problem *problem)
{
    if (problem->phase && fmod(problem->order, 1.0) != 0.0) {
        return "the phase i^order is for whole orders only";
    }
    if (!choice_rule(problem->rule)) {
        return "the rule is unknown";
    }
    const r_range range = integral_stated_range(problem);
    if (!(range.from >= 0.0 && range.to >= 0.0)) {
        return "the limits of the range must be numbers from 0";
    }
    if (range.from >= range.to) {
        return range.from > range.to ? "the range is reversed: its first limit must be the lower"
                                     : "the range is empty: its two limits are equal";
    }
    if (!(problem->taper >= 0.0 && problem->taper <= 1.0)) {
        return "the taper must be from 0 to 1";
    }
    if (!(fabs(radial_power(problem)) <= GREATEST_POWER)) {
        return "the power must be from -500 to 500";
    }
    if (!isfinite(problem->subtract) || !isfinite(problem->add)) {
        return "the constants to subtract and to add must be finite";
    }
    if (!is_tolerance(problem->rtol) || !is_tolerance(problem->atol)) {
        return "a tolerance, rtol or atol, must be finite and not negative";
    }
    if (!(fabs(problem->output_power) <= GREATEST_OUTPUT_POWER)) {
        return "the output power must be from -100 to 100";
    }
    return NULL;
}

typedef struct {
    double least, most;
} extent;

static extent extent_of(const double *values, size_t count)
{
    extent e = {values[0], values[0]};
    for (size_t i = 1; i < count; i++) {
        e.least = values[i] < e.least ? values[i] : e.least;
        e.most = values[i] > e.most ? values[i] : e.most;
    }
    return e;
}

static const char *limit_fault(const hankel_problem *problem, extent r, double limit)
{
    if (limit == HANKEL_DEFAULT || limit == INFINITY) {
        return NULL;
    }
    if (limit < r.least * (1.0 - RANGE_ROUNDING) && problem->low_tail.kind <= HANKEL_TAIL_ZERO) {
        return "a limit of the range is below the table's first point, and there is no low tail: "
               "give one, or leave that limit out";
    }
    if (limit > r.most * (1.0 + RANGE_ROUNDING) && problem->high_tail.kind <= HANKEL_TAIL_ZERO) {
        return "a limit of the range is above the table's last point, and there is no high tail: "
               "give one, or leave that limit out";
    }
    if (limit > 0.0 && fmax(limit / r.most, r.most / limit) > GREATEST_LIMIT_RATIO) {
        return "a limit of the range must be 0, or within a factor of 1e100 of the table's last "
               "point";
    }
    return NULL;
}

static const char *range_fault(const hankel_problem *problem, extent r)
{
    const r_range range = integral_stated_range(problem);
    const char *fault = limit_fault(problem, r, problem->range_from);
    fault = fault ? fault : limit_fault(problem, r, problem->range_to);
    if (fault) {
        return fault;
    }
    const bool is_above = range.from >= r.most, is_below = range.to <= r.least;
    if ((is_above && problem->high_tail.kind <= HANKEL_TAIL_ZERO) ||
        (is_below && problem->low_tail.kind <= HANKEL_TAIL_ZERO)) {
        return "the range is empty: it starts at the table's end, or ends at its start, and there "
               "is no tail";
    }
    const bool ends_above = range.to < INFINITY && range.to > r.most * (1.0 + RANGE_ROUNDING);
    if ((problem->subtract_last || problem->taper > 0.0 || problem->lorch) &&
        (is_above || is_below || ends_above)) {
        return "to taper f or to subtract its last value, the range must end within the table";
    }
    return NULL;
}

static const char *bins_fault(const hankel_problem *problem)
{
    if (problem->at_count < 2) {
        return "bins need at least two edges";
    }
    for (size_t i = 1; i < problem->at_count; i++) {
        if (!(problem->at[i] > problem->at[i - 1])) {
            return "the edges of bins must ascend, and no two may be equal";
        }
    }
    const double rise = variant_rise(problem) - problem->derivative;
    if (problem->at[0] == 0.0 && problem->dimension + problem->output_power + rise <= 0.0) {
        return "the mean over the first bin diverges at k = 0: start the edges above 0";
    }
    return NULL;
}

static const char *frequency_fault(const hankel_problem *problem, double last_r)
{
    const extent k = extent_of(problem->at, problem->at_count);
    const double b =
        problem->times_count > 0 ? problem->times_at[0] : problem->times_ratio * k.most;
    if (last_r * fmax(k.most, b) > GREATEST_PHASE) {
        return "k times r must be at most 1e100";
    }
    for (size_t i = 0; variant_takes_means(problem) && i < problem->at_count; i++) {
        if (problem->at[i] > 0.0 && problem->at[i] * last_r < VARIANT_LEAST_PHASE) {
            return "for this kernel, or for bins, k times the last r must be 0 or at least 1e-250";
        }
    }
    if (problem->bins) {
        return bins_fault(problem);
    }
    if (k.least == 0.0 && problem->output_power < 0.0) {
        return "a negative output power is infinite at k = 0";
    }
    if (k.least == 0.0 && variant_is_singular(problem)) {
        return "at this order, or its derivative, the result is infinite at k = 0";
    }
    return NULL;
}

static const char *integrand_fault(const hankel_problem *problem)
{
    const rule_kind *rule = choice_rule(problem->rule);
    const extent r = extent_of(problem->points, problem->point_count);
    const r_range range = integral_stated_range(problem);
    const char *fault = range_fault(problem, r);
    fault =
        fault ? fault
              : frequency_fault(problem, fmax(r.most, range.to < INFINITY ? range.to : range.from));
    if (fault) {
        return fault;
    }
    if (range.from > 0.0 || r.least / r.most >= LEAST_SHARE ||
        (r.least == 0.0 && rule->skips_origin)) {
        return NULL;
    }
    const double exponent =
        radial_power(problem) + variant_rise(problem); /* of the integrand at 0 */
    const bool matters = rule->samples_origin ? exponent != 0.0 && exponent < LEAST_SAFE_POWER
                                              : exponent + 1.0 < LEAST_SAFE_POWER;
    if (r.least > 0.0 && matters) {
        return "at this power and order, the table's first point must be 0 or above 1e-307 of its "
               "last";
    }
    if (exponent <= -1.0) {
        return "the integral diverges at r = 0: power + order must be above -1";
    }
    if (exponent < 0.0 && rule->samples_origin) {
        return "the integrand is infinite at r = 0, which the rules spline and linear can "
               "integrate and trapezoid cannot";
    }
    return NULL;
}

static const char *method_fault(const hankel_problem *problem, hankel_status *status)
{
    sum_spec spec = engine_spec(problem, PATTERN_ANY);
    spec.order += radial_excess(problem);
    return engine_refusal(&spec, problem->method, status);
}

static bool is_fitted(hankel_tail_kind kind)
{
    return kind == HANKEL_TAIL_POWER || kind == HANKEL_TAIL_ORIGIN;
}

static const char *low_tail_fault(const hankel_problem *problem)
{
    const hankel_tail *low = &problem->low_tail;
    const double nu = radial_order(problem->order);
    const double exponent = low->kind == HANKEL_TAIL_ORIGIN ? nu : low->exponent;
    if ((low->kind == HANKEL_TAIL_EXPONENT || low->kind == HANKEL_TAIL_ORIGIN) &&
        problem->range_from <= 0.0 &&
        exponent + radial_power(problem) + variant_rise(problem) <= -1.0) {
        return "the low tail cannot be integrated at r = 0: its exponent + power + order must be "
               "above -1";
    }
    return NULL;
}

static const char *fit_fault(const hankel_problem *problem, const spline_table *table)
{
    const hankel_tail *low = &problem->low_tail;
    const bool has_low = table->knots.values[0] > 0.0 || choice_rule(problem->rule)->skips_origin;
    if ((has_low && is_fitted(low->kind) && trend_rows(table, LOW_END) < TREND_LEAST_ROWS) ||
        (is_fitted(problem->high_tail.kind) && trend_rows(table, HIGH_END) < TREND_LEAST_ROWS)) {
        return "the table is too short to fit a tail, which needs three rows above r = 0 at that "
               "end, with no jump between them";
    }
    return has_low ? low_tail_fault(problem) : NULL;
}

/* What needs the table in order. */
static const char *table_fault(const hankel_problem *problem)
{
    const rule_kind *rule = choice_rule(problem->rule);
    if (!rule->fault && problem->low_tail.kind <= HANKEL_TAIL_ZERO &&
        !is_fitted(problem->high_tail.kind)) {
        return NULL;
    }
    spline_table table;
    if (!spline_table_create(&table, problem->points, problem->point_count, false)) {
        return NULL; /* planning will report the want of memory */
    }
    const char *fault = rule->fault ? rule->fault(&table) : NULL;
    fault = fault ? fault : fit_fault(problem, &table);
    spline_table_destroy(&table);
    return fault;
}

/* A table that starts at r = 0 has no low tail. This is true if the rule passes over that row, or
 * refuses it. */
static bool needs_low_tail(const hankel_problem *problem)
{
    const rule_kind *rule = choice_rule(problem->rule);
    const double exponent = radial_power(problem) + variant_rise(problem);
    return rule->skips_origin || exponent <= -1.0 || (exponent < 0.0 && rule->samples_origin);
}

/* In two dimensions, a table also takes the orders between -1 and 0. */
static const char *order_fault(const hankel_problem *problem)
{
    if (problem->dimension != 2.0 || !(radial_order(problem->order) < 0.0)) {
        return radial_fault(problem);
    }
    hankel_problem mirrored = *problem;
    mirrored.order = -problem->order;
    return problem->order > -1.0
               ? radial_fault(&mirrored)
               : "the order must be above -1, or a whole number down to -" RANGE_MAX_ORDER;
}

static const char *setting_fault(const hankel_problem *problem)
{
    const char *fault = order_fault(problem);
    fault = fault ? fault : variant_fault(problem);
    fault = fault ? fault : option_fault(problem);
    fault = fault ? fault : ends_stated_fault(problem->low_tail, LOW_END);
    return fault ? fault : ends_stated_fault(problem->high_tail, HIGH_END);
}

const char *transform_order_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = setting_fault(problem);
    fault = fault || !needs_low_tail(problem) ? fault : low_tail_fault(problem);
    return fault ? fault : method_fault(problem, status);
}

const char *transform_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = setting_fault(problem);
    fault = fault ? fault : spline_table_fault(problem->points, problem->point_count);
    fault = fault ? fault : range_points_fault(problem->at, problem->at_count);
    if (!fault && problem->times_count > 0) {
        fault = range_points_fault(problem->times_at, problem->times_count);
    }
    fault = fault ? fault : integrand_fault(problem);
    fault = fault ? fault : table_fault(problem);
    return fault ? fault : method_fault(problem, status);
}
