/* Plans the rules as they are needed. apply.c runs them. */
#include "task/integral/integral.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "task/integral/frequencies.h"
#include "task/radial.h"

bool integral_create(integral *whole, const spline_table *table, const hankel_problem *problem)
{
    *whole = (integral){.problem = *problem,
                        .curved = spline_table_view(table, true),
                        .straight = spline_table_view(table, false),
                        .kernel = kernel_of(problem, table->exponent),
                        .parts = memory_zeroed(PART_COUNT, sizeof *whole->parts)};
    whole->problem.points = NULL;
    whole->problem.order = whole->kernel.order;
    if (!whole->parts || !frequencies_create(&whole->k, &whole->k_lo, problem, table->exponent))
        return false;
    whole->zeros = frequencies_at_zero(&whole->k);
    return true;
}

bool integral_borrow(integral *whole, const integral *base, const hankel_problem *problem)
{
    *whole = *base;
    whole->kernel = kernel_of(problem, base->curved.exponent);
    whole->problem.order = whole->kernel.order;
    whole->problem.executions = problem->executions;
    whole->problem.memory_limit = problem->memory_limit;
    whole->parts = memory_zeroed(PART_COUNT, sizeof *whole->parts);
    return whole->parts != NULL;
}

static void destroy_part(size_t which, void *part)
{
    if (which == PART_TAILS)
        moment_tables_destroy(part);
    else if (which == HANKEL_LOG)
        log_rule_destroy(part);
    else
        quadrature_destroy(part);
}

void integral_forget(integral *whole)
{
    for (size_t which = 0; whole->parts && which < PART_COUNT; which++)
        destroy_part(which, whole->parts[which]);
    memory_free((void *)whole->parts);
}

void integral_destroy(integral *whole)
{
    integral_forget(whole);
    sorted_destroy(&whole->k);
    memory_free(whole->k_lo);
}

static void divide(const integral *whole, hankel_rule rule, division *d)
{
    hankel_problem problem = whole->problem;
    problem.rule = rule;
    division_init(d, rule == HANKEL_SPLINE ? &whole->curved : &whole->straight, &problem, &whole->k,
                  whole->k_lo);
}

double integral_memory(const integral *whole, hankel_rule rule)
{
    if (rule == HANKEL_LOG)
        return log_rule_memory(&whole->curved, &whole->kernel, &whole->k, whole->problem.threads);
    division d;
    divide(whole, rule, &d);
    return quadrature_memory(&d);
}

static hankel_status make_part(const integral *whole, size_t which, void **part)
{
    if (which == PART_TAILS) {
        *part = moment_tables_create(&whole->kernel, whole->curved.simd);
    } else if (which == HANKEL_LOG) {
        *part = log_rule_create(&whole->curved, &whole->kernel, &whole->k, whole->problem.threads);
    } else {
        division d;
        divide(whole, (hankel_rule)which, &d);
        quadrature *made = NULL;
        const hankel_status status = quadrature_create(&made, &d);
        *part = made;
        return status;
    }
    return *part ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* Threads that ask at once each make the part, and all but one throw theirs away. A lock would
 * spare that work, but could stay locked in the child of a fork. */
static hankel_status find_part(const integral *whole, size_t which, void **part)
{
    *part = whole->parts[which];
    if (*part)
        return HANKEL_OK;
    void *made = NULL;
    stage planning; /* a late plan must not use up the stage of the work that needs it */
    stage_open(&planning, whole->meters_planning ? 1.0 : 0.0);
    const hankel_status status = make_part(whole, which, &made);
    stage_close(&planning);
    if (status != HANKEL_OK)
        return status;
    if (call_cancelled()) { /* it may be unfinished */
        destroy_part(which, made);
        return HANKEL_CANCELLED;
    }
    if (atomic_compare_exchange_strong(&whole->parts[which], part, made))
        *part = made;
    else
        destroy_part(which, made);
    return HANKEL_OK;
}

hankel_status integral_quadrature(const integral *whole, hankel_rule rule,
                                  const quadrature **result)
{
    void *part = NULL;
    const hankel_status status = find_part(whole, rule, &part);
    *result = part;
    return status;
}

hankel_status integral_log_rule(const integral *whole, const log_rule **result)
{
    void *part = NULL;
    const hankel_status status = find_part(whole, HANKEL_LOG, &part);
    *result = part;
    return status;
}

hankel_status integral_moments(const integral *whole, const moment_tables **result)
{
    void *part = NULL;
    const hankel_status status = find_part(whole, PART_TAILS, &part);
    *result = part;
    return status;
}

void integral_weigh_rows(const integral *whole, const double *in, scaled *rows)
{
    const double power = whole->problem.output_power;
    for (size_t i = 0; i < whole->k.count; i++)
        rows[i] = scaled_of(in[sorted_origin(&whole->k, i)]);
    if (power == 0.0)
        return;
    const power_law law = power_law_of(dd_of(power));
    for (size_t i = 0; i < whole->k.count; i++) {
        const double k = whole->problem.at[sorted_origin(&whole->k, i)];
        rows[i] = scaled_mul(rows[i], power_law_at(&law, dd_of(k)));
    }
}

void integral_weigh(const integral *whole, double *out)
{
    if (whole->problem.output_power == 0.0)
        return;
    const power_law law = power_law_of(dd_of(whole->problem.output_power));
    for (size_t i = 0; i < whole->k.count; i++) {
        const scaled factor = power_law_at(&law, dd_of(whole->problem.at[i]));
        out[i] = scaled_times(factor, out[i]) + 0.0; /* no -0 */
    }
}

double integral_log_weight(const integral *whole, size_t index)
{
    const double power = whole->problem.output_power;
    return power == 0.0 ? 0.0 : power * log(whole->problem.at[sorted_origin(&whole->k, index)]);
}
