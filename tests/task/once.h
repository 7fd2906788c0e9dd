/* For tests: plan, execute and check in one call, and compare vectors. */
#ifndef HANKEL_TESTS_TASK_ONCE_H
#define HANKEL_TESTS_TASK_ONCE_H

#include "hankel.h"
#include "support/worst.h"

#include <check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline double *zeros(size_t count)
{
    double *values = calloc(count, sizeof *values);
    if (!values)
        abort();
    return values;
}

static inline hankel_problem problem_of(hankel_task task, size_t size, double order)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = task;
    problem.size = size;
    problem.order = order;
    problem.threads = 1;
    return problem;
}

static inline hankel_plan *plan_of(const hankel_problem *problem)
{
    hankel_plan *plan = NULL;
    const char *fault = hankel_problem_fault(problem);
    ck_assert_msg(!fault, "%s", fault);
    ck_assert_int_eq(hankel_plan_create(&plan, problem), HANKEL_OK);
    return plan;
}

/* The result must pass the library's own check too. */
static inline void run_once(const hankel_problem *problem, const double *in, double *out,
                            size_t vectors)
{
    hankel_plan *plan = plan_of(problem);
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, in, out, vectors), HANKEL_OK);
    ck_assert_int_eq(hankel_check(plan, in, out, vectors, 8, &report, NULL), HANKEL_OK);
    ck_assert_msg(report.passed, "row %zu errs by %g, above %g", report.worst_row,
                  report.max_abs_error, report.bound);
    hankel_plan_destroy(plan);
}

/* A result with `damage` added to one row must fail the check, in that row. */
static inline void expect_damage_found(const hankel_problem *problem, const double *in,
                                       double damage)
{
    hankel_plan *plan = plan_of(problem);
    const size_t count = hankel_plan_outputs(plan);
    double *out = zeros(count);
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, in, out, 1), HANKEL_OK);
    out[count / 2] += damage;
    ck_assert_int_eq(hankel_check(plan, in, out, 1, count, &report, NULL), HANKEL_OK);
    ck_assert(!report.passed);
    free(out);
    hankel_plan_destroy(plan);
}

static inline void expect_fault(const hankel_problem *problem, hankel_status status,
                                const char *words)
{
    const char *fault = hankel_problem_fault(problem);
    ck_assert_msg(fault && strstr(fault, words), "\"%s\" lacks \"%s\"", fault ? fault : "", words);
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, problem), status);
}

/* The whole number on that line of the plan's explanation. */
static inline long explained(const hankel_problem *problem, const char *name)
{
    char text[8192];
    hankel_plan *plan = plan_of(problem);
    ck_assert_uint_lt(hankel_plan_explain(plan, text, sizeof text), sizeof text);
    hankel_plan_destroy(plan);
    const char *line = strstr(text, name);
    return line ? strtol(line + strlen(name) + strlen(" = "), NULL, 10) : -1;
}

/* NaN if there is one. */
static inline double largest_difference(const double *a, const double *b, size_t count)
{
    double largest = 0.0;
    for (size_t i = 0; i < count; i++)
        largest = worst_of(largest, fabs(a[i] - b[i]));
    return largest;
}

/* |a - b| / |b| in the 2-norm. */
static inline double relative_distance(const double *a, const double *b, size_t count)
{
    double distance = 0.0;
    double size = 0.0;
    for (size_t i = 0; i < count; i++) {
        distance += (a[i] - b[i]) * (a[i] - b[i]);
        size += b[i] * b[i];
    }
    return sqrt(distance / size);
}

#endif
