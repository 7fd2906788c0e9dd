/* Which method a sum gets, as hankel_plan_explain tells it. */
#include "hankel.h"
#include "support/suite.h"

#include <math.h>
#include <string.h>

/* Each lies far from a crossover. */
static const struct {
    size_t size, executions;
    double order;
    hankel_method wanted;
    int keeps_values;
    const char *line;
} CASES[] = {
    {101, 1, 0.0, HANKEL_AUTO, 0, "algorithm = direct\n"},
    {101, 1, 0.0, HANKEL_AUTO, 1, "algorithm = direct\n"},
    {101, 1000, 0.0, HANKEL_AUTO, 0, "algorithm = stored\n"},
    {1 << 17, 1, 0.0, HANKEL_AUTO, 0, "algorithm = corners\n"},
    {1 << 14, 1, 100.0, HANKEL_AUTO, 0, "algorithm = bands\n"},
    {1009, 1, 0.0, HANKEL_TOWNSEND, 0, "algorithm = townsend\n"},
    {1023, 1, 0.5, HANKEL_AUTO, 0, "algorithm = sine\n"},
    {1023, 1, 0.5, HANKEL_DIRECT, 0, "algorithm = direct\n"},
    {15, 1, 0.5, HANKEL_AUTO, 0, "algorithm = direct\n"},
    {15, 1000, 0.5, HANKEL_AUTO, 0, "algorithm = stored\n"},
    /* A tree that is one leaf has no corner. */
    {5, 1, 0.0, HANKEL_MULTILEVEL, 0, "algorithm = direct\n"},
    {5, 1000, 0.0, HANKEL_MULTILEVEL, 0, "algorithm = stored\n"},
};

START_TEST(the_explanation_names_what_runs)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = CASES[_i].size;
    problem.executions = CASES[_i].executions;
    problem.order = CASES[_i].order;
    problem.method = CASES[_i].wanted;
    problem.keeps_values = CASES[_i].keeps_values;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_OK);
    char text[1000];
    hankel_plan_explain(plan, text, sizeof text);
    ck_assert_msg(strstr(text, CASES[_i].line), "%s", text);
    hankel_plan_destroy(plan);
}
END_TEST

static const struct {
    hankel_rule rule;
    hankel_method wanted;
    size_t executions;
    const char *line;
} TRANSFORMS[] = {
    {HANKEL_LOG, HANKEL_AUTO, 1, "algorithm = log-filter\n"},
    {HANKEL_LOG, HANKEL_DIRECT, 1, "algorithm = direct\n"},
    {HANKEL_LOG, HANKEL_AUTO, 100000, "algorithm = stored\n"},
    {HANKEL_SPLINE, HANKEL_AUTO, 1, "algorithm = direct\n"},
    {HANKEL_SPLINE, HANKEL_AUTO, 100000, "algorithm = stored\n"},
};

START_TEST(a_transform_names_what_runs_once)
{
    double x[41];
    for (size_t i = 0; i < 41; i++)
        x[i] = 0.1 * exp(0.125 * (double)i);
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = HANKEL_TRANSFORM;
    problem.points = problem.at = x;
    problem.point_count = problem.at_count = 41;
    problem.low_tail.kind = problem.high_tail.kind = HANKEL_TAIL_ZERO;
    problem.rule = TRANSFORMS[_i].rule;
    problem.method = TRANSFORMS[_i].wanted;
    problem.executions = TRANSFORMS[_i].executions;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_OK);
    char text[1000];
    hankel_plan_explain(plan, text, sizeof text);
    const char *line = strstr(text, TRANSFORMS[_i].line);
    ck_assert_msg(line && line == strstr(text, "algorithm") && !strstr(line + 1, "algorithm"), "%s",
                  text);
    hankel_plan_destroy(plan);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, the_explanation_names_what_runs, 0, sizeof CASES / sizeof *CASES);
    tcase_add_loop_test(tests, a_transform_names_what_runs_once, 0,
                        sizeof TRANSFORMS / sizeof *TRANSFORMS);
    Suite *suite = suite_create("the choice of method");
    suite_add_tcase(suite, tests);
    return suite;
}
