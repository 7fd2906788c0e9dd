/* hankel_check must catch a wrong spline. This file defines spline_fit, so the linker takes it in
 * place of the library's. */
#include "support/suite.h"
#include "table/curve/fit.h"
#include "task/once.h"

enum { ROWS = 9, OUTPUTS = 16 };

static double damage;

bool spline_fit(const double *x, const double *f, size_t count, double *leads, double *trails)
{
    const bool fitted = spline_reference_fit(x, f, count, leads, trails);
    leads[count / 2] += damage;
    return fitted;
}

static bool passes(hankel_task task)
{
    double r[ROWS];
    double f[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        r[i] = 0.5 * (double)i;
        f[i] = exp(-r[i]);
    }
    hankel_problem problem = problem_of(task, OUTPUTS, 0.0);
    problem.radius = 4.0;
    problem.points = problem.at = r;
    problem.point_count = problem.at_count = ROWS;
    hankel_plan *plan = plan_of(&problem);
    double out[OUTPUTS];
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, f, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_check(plan, f, out, 1, OUTPUTS, &report, NULL), HANKEL_OK);
    hankel_plan_destroy(plan);
    return report.passed;
}

START_TEST(check_catches_a_damaged_fit)
{
    const hankel_task tasks[] = {HANKEL_TRANSFORM, HANKEL_QDHT, HANKEL_IQDHT};
    damage = 0.0;
    ck_assert(passes(tasks[_i]));
    damage = 1e-11;
    ck_assert(!passes(tasks[_i]));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("damaged_fit");
    tcase_add_loop_test(tests, check_catches_a_damaged_fit, 0, 3);
    Suite *suite = suite_create("damaged_fit");
    suite_add_tcase(suite, tests);
    return suite;
}
