/* Plans the rules as they are needed. apply.c runs them. */
#include "table/integral.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/frequencies.h"
#include "table/radial.h"
#include "table/rule/piecewise/survey.h"

#include <string.h>

/* Measured on the log rule, over six decades: for any execution, for each row, and for each
 * frequency. */
#define LOG_NANOSECONDS 3.5e4
#define LOG_ROW_NANOSECONDS 45.0
#define LOG_FREQUENCY_NANOSECONDS 20.0

static void store_nothing(integral *whole)
{
    for (size_t rule = 0; rule < PART_TAILS; rule++)
        whole->workloads[rule] = (workload){1, whole->problem.columns, 0.0};
    memset(whole->responses, 0, sizeof whole->responses);
    whole->output_factors = NULL;
}

bool integral_create(integral *whole, const spline_table *table, const hankel_problem *problem)
{
    *whole = (integral){.problem = *problem,
                        .curved = spline_table_view(table, true),
                        .straight = spline_table_view(table, false),
                        .kernel = kernel_of(problem, table->exponent),
                        .parts = memory_zeroed(PART_COUNT, sizeof *whole->parts)};
    store_nothing(whole);
    whole->output_law = power_law_of(dd_of(problem->output_power));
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
    store_nothing(whole);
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
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++)
            memory_free(whole->responses[end][term].values);
    }
    memory_free(whole->output_factors);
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
    problem.executions = whole->workloads[rule].executions;
    problem.columns = whole->workloads[rule].columns;
    problem.memory_limit = whole->workloads[rule].memory_limit;
    division_init(d, rule == HANKEL_SPLINE ? &whole->curved : &whole->straight, &problem, &whole->k,
                  whole->k_lo);
}

double integral_memory(const integral *whole, hankel_rule rule)
{
    if (rule == HANKEL_LOG)
        return log_rule_memory(&whole->curved, &whole->kernel, &whole->k, whole->problem.threads);
    division d;
    divide(whole, rule, &d);
    return survey_of(&d).bytes;
}

double integral_nanoseconds(const integral *whole, hankel_rule rule)
{
    if (rule == HANKEL_LOG)
        return LOG_NANOSECONDS + LOG_ROW_NANOSECONDS * (double)whole->curved.rows +
               LOG_FREQUENCY_NANOSECONDS * (double)whole->k.count;
    division d;
    divide(whole, rule, &d);
    return survey_of(&d).nanoseconds;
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
    const bool outlived = memory_will_outlive_call(true);
    const hankel_status status = make_part(whole, which, &made);
    memory_will_outlive_call(outlived);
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

scaled integral_output_factor(const integral *whole, size_t index)
{
    return whole->output_factors
               ? whole->output_factors[index]
               : power_law_at(&whole->output_law, dd_of(whole->problem.at[index]));
}

void integral_weigh(const integral *whole, double *out)
{
    for (size_t i = 0; whole->problem.output_power != 0.0 && i < whole->k.count; i++)
        out[i] = scaled_times(integral_output_factor(whole, i), out[i]) + 0.0; /* no -0 */
}

void integral_weigh_rows(const integral *whole, const double *in, scaled *rows)
{
    for (size_t i = 0; i < whole->k.count; i++) {
        const size_t index = sorted_origin(&whole->k, i);
        rows[i] = scaled_of(in[index]);
        if (whole->problem.output_power != 0.0)
            rows[i] = scaled_mul(rows[i], integral_output_factor(whole, index));
    }
}

double integral_log_weight(const integral *whole, size_t index)
{
    const double power = whole->problem.output_power;
    return power == 0.0 ? 0.0 : power * log(whole->problem.at[sorted_origin(&whole->k, index)]);
}
