/* Settles an integral, sorts and scales its frequencies, and applies the power of k. */
#include "table/integral.h"

#include "method/engine.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/radial.h"

#include <string.h>

/* A bin that starts at k = 0 averages the kernel into one that keeps its sign. */
static double find_steady_fall(const integral *whole)
{
    const kernel_variant *v = &whole->kernel.variant;
    double least = INFINITY;
    for (size_t i = 0; v->is_set && i < whole->k.count && least == INFINITY; i++)
        least = variant_is_steady(v, whole->k.values[i]) ? variant_steady_fall(v) : INFINITY;
    if (whole->edges && whole->edges[0] == 0.0)
        least = fmin(least, 2.0 * whole->kernel.excess + 2.0 + whole->output_law.exponent.hi);
    return least;
}

integral integral_borrow(const integral *base, const hankel_problem *problem)
{
    integral whole = *base;
    const r_range stated = integral_stated_range(problem);
    whole.range = (r_range){ldexp(stated.from, -whole.table.exponent),
                            ldexp(stated.to, -whole.table.exponent)};
    whole.ends_at_zero = problem->subtract_last || problem->taper > 0.0 || problem->lorch;
    whole.kernel = kernel_of(problem, whole.table.exponent);
    whole.method = problem->method;
    whole.work = engine_spec(problem, PATTERN_ANY);
    whole.k_unit = radial_frequency_unit(problem);
    whole.output_law = power_law_of(dd_of(problem->output_power));
    whole.output_factors = NULL;
    whole.steady_fall = find_steady_fall(&whole);
    return whole;
}

bool integral_create_at(integral *whole, const integral *base, const double *at, size_t count)
{
    *whole = *base;
    const bool is_angular = whole->k_unit.hi == 1.0;
    whole->at = memory_doubles(count);
    whole->k = (sorted_list){0};
    whole->k_lo = is_angular ? NULL : memory_doubles(count);
    whole->zeros = 0;
    whole->edges = NULL;
    whole->output_factors = NULL;
    if (!whole->at || !(is_angular || whole->k_lo) || !sorted_create(&whole->k, at, count))
        return false;
    memcpy(whole->at, at, count * sizeof *at);
    /* In two steps, because the table's unit itself may overflow. */
    const int exponent = whole->table.exponent;
    const double first_step = ldexp(1.0, exponent / 2);
    const double second_step = ldexp(1.0, exponent - exponent / 2);
    double *k = whole->k.values;
    for (size_t i = 0; i < count; i++) {
        k[i] = k[i] * first_step * second_step;
        whole->zeros += k[i] == 0.0;
        if (!is_angular) {
            const dd angular = dd_mul_double(whole->k_unit, k[i]);
            k[i] = angular.hi;
            whole->k_lo[i] = angular.lo;
        }
    }
    whole->steady_fall = find_steady_fall(whole);
    return true;
}

/* The mean of k over a bin, with the weight k^(D-1). */
static double mean_of_bin(double low, double high, double dimension)
{
    const double log_ratio = log1p((low - high) / high);
    const double share = dimension / (dimension + 1.0) * expm1((dimension + 1.0) * log_ratio) /
                         expm1(dimension * log_ratio);
    return fmin(fmax(share * high, low), high);
}

static bool create_bins(integral *whole, const integral *base, const hankel_problem *problem)
{
    const size_t count = integral_outputs(problem);
    double *edges = memory_doubles(2 * count);
    for (size_t i = 0; edges && i < count; i++) /* it holds the means for now */
        edges[i] = mean_of_bin(problem->at[i], problem->at[i + 1], problem->dimension);
    const bool made = edges && integral_create_at(whole, base, edges, count);
    whole->edges = edges;
    for (size_t i = 0; made && i < 2 * count; i++)
        edges[i] = ldexp(problem->at[(i + 1) / 2], base->table.exponent) * base->k_unit.hi;
    if (made)
        whole->steady_fall = find_steady_fall(whole);
    return made;
}

bool integral_create(integral *whole, const spline_table *table, const hankel_problem *problem)
{
    const integral base =
        integral_borrow(&(integral){.table = spline_table_view(table, true)}, problem);
    return problem->bins ? create_bins(whole, &base, problem)
                         : integral_create_at(whole, &base, problem->at, problem->at_count);
}

void integral_destroy(integral *whole)
{
    memory_free(whole->at);
    sorted_destroy(&whole->k);
    memory_free(whole->k_lo);
    memory_free(whole->edges);
    memory_free(whole->output_factors);
}

static bool has_power(const integral *whole)
{
    return whole->output_law.exponent.hi != 0.0;
}

/* At a point of `at`. */
static scaled factor_at(const integral *whole, size_t index)
{
    return whole->output_factors ? whole->output_factors[index]
                                 : power_law_at(&whole->output_law, dd_of(whole->at[index]));
}

double integral_factor_bytes(const integral *whole)
{
    const double bytes = (double)(whole->k.count * sizeof(scaled));
    const bool is_worth = has_power(whole) && whole->work.executions > 1;
    return is_worth && bytes <= whole->work.memory_limit ? bytes : 0.0;
}

bool integral_keep_factors(integral *whole)
{
    if (integral_factor_bytes(whole) == 0.0)
        return true;
    scaled *factors = memory_array(whole->k.count, sizeof *factors);
    for (size_t i = 0; factors && i < whole->k.count && !call_cancelled_at(i); i++)
        factors[i] = factor_at(whole, i);
    whole->output_factors = factors;
    return factors != NULL;
}

void integral_weigh(const integral *whole, double *out)
{
    for (size_t i = 0; has_power(whole) && i < whole->k.count; i++)
        out[i] = scaled_times(factor_at(whole, i), out[i]) + 0.0; /* no -0 */
}

void integral_weigh_row(const integral *whole, size_t point, double *row, size_t count)
{
    const scaled factor = factor_at(whole, point);
    for (size_t i = 0; has_power(whole) && i < count; i++)
        row[i] = scaled_times(factor, row[i]) + 0.0; /* no -0 */
}

void integral_weigh_rows(const integral *whole, const double *in, scaled *rows)
{
    for (size_t i = 0; i < whole->k.count; i++) {
        const size_t index = sorted_origin(&whole->k, i);
        rows[i] = scaled_of(in[index]);
        if (has_power(whole))
            rows[i] = scaled_mul(rows[i], factor_at(whole, index));
    }
}

double integral_log_weight(const integral *whole, size_t index)
{
    const double k = whole->at[sorted_origin(&whole->k, index)];
    return has_power(whole) ? whole->output_law.exponent.hi * log(k) : 0.0;
}
