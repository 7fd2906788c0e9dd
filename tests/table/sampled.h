/* For tests: tables for the task `transform`. */
#ifndef HANKEL_TESTS_TABLE_SAMPLED_H
#define HANKEL_TESTS_TABLE_SAMPLED_H

#include "support/random.h"
#include "task/once.h"

#include <stdbool.h>

static inline void fill_geometric(double *x, size_t count, double first, double last)
{
    for (size_t i = 0; i < count; i++)
        x[i] = first * pow(last / first, (double)i / (double)(count - 1));
}

static inline hankel_problem table_problem(hankel_rule rule, const double *r, size_t rows,
                                           const double *k, size_t outputs)
{
    hankel_problem problem = problem_of(HANKEL_TRANSFORM, 0, 0.0);
    problem.rule = rule;
    problem.points = r;
    problem.point_count = rows;
    problem.at = k;
    problem.at_count = outputs;
    return problem;
}

static inline hankel_tail exponent_tail(double exponent)
{
    return (hankel_tail){HANKEL_TAIL_EXPONENT, exponent};
}

/* x^nu exp(-x^2 / 2) over its peak. It is its own transform, in every dimension. */
static inline double bell(double order, double x)
{
    if (order == 0.0)
        return exp(-0.5 * x * x);
    return exp(order * log(x / sqrt(order)) - 0.5 * (x * x - order));
}

/* Unit vector n's results are at n * at_count. The caller frees them. */
static inline double *matrix_of(const hankel_problem *problem)
{
    const size_t rows = problem->point_count;
    double *units = zeros(rows * rows);
    double *matrix = zeros(rows * problem->at_count);
    for (size_t n = 0; n < rows; n++)
        units[n * rows + n] = 1.0;
    hankel_plan *plan = plan_of(problem);
    ck_assert_int_eq(hankel_execute(plan, units, matrix, rows), HANKEL_OK);
    hankel_plan_destroy(plan);
    free(units);
    return matrix;
}

static inline double largest_modulus(const double *values, size_t count)
{
    double largest = 0.0;
    for (size_t i = 0; i < count; i++)
        largest = worst_of(largest, fabs(values[i]));
    return largest;
}

#endif
