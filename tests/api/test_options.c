/* The setters by name, against the fields that they stand for. */
#include "hankel.h"
#include "support/suite.h"

#include <locale.h>
#include <math.h>
#include <string.h>

static void set(hankel_problem *problem, const char *name, const char *text)
{
    ck_assert_msg(hankel_problem_set(problem, name, text) == HANKEL_OK, "%s %s", name, text);
}

/* The transform of the unit disc is J_1(k) / k, and J_1(1) is from Abramowitz and Stegun. */
START_TEST(a_problem_is_made_without_its_struct)
{
    const double r[] = {0, 0.25, 0.5, 1}, f[] = {1, 1, 1, 1}, k = 1;
    hankel_problem *problem = hankel_problem_create();
    set(problem, "task", "transform");
    ck_assert_int_eq(hankel_problem_set_array(problem, "points", r, 4), HANKEL_OK);
    ck_assert_int_eq(hankel_problem_set_array(problem, "at", &k, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_problem_set_number(problem, "scale", 2), HANKEL_OK);
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, problem), HANKEL_OK);
    hankel_problem_destroy(problem);
    double result = 0;
    ck_assert_int_eq(hankel_execute(plan, f, &result, 1), HANKEL_OK);
    ck_assert_double_eq_tol(result, 2 * 0.4400505857449335, 1e-14);
    hankel_plan_destroy(plan);
}
END_TEST

START_TEST(words_and_numbers_reach_their_fields)
{
    /* Where the system has such a locale, its decimal comma must not matter. */
    (void)setlocale(LC_NUMERIC, _i ? "de_DE.UTF-8" : "C");
    hankel_problem p = HANKEL_PROBLEM_INIT;
    set(&p, "tails", "origin,-3.5");
    set(&p, "rule", "log");
    set(&p, "convention", "inverse-fourier");
    set(&p, "method", "direct");
    set(&p, "dim", "2.5e0");
    set(&p, "executions", "1e6");
    set(&p, "memory-limit", ".5");
    set(&p, "threads", "3");
    set(&p, "phase", "1");
    (void)setlocale(LC_NUMERIC, "C");
    ck_assert(p.low_tail.kind == HANKEL_TAIL_ORIGIN && p.high_tail.kind == HANKEL_TAIL_EXPONENT);
    ck_assert(p.high_tail.exponent == -3.5 && p.rule == HANKEL_LOG && p.method == HANKEL_DIRECT);
    ck_assert(p.convention == HANKEL_INVERSE_FOURIER && p.dimension == 2.5 && p.phase == 1);
    ck_assert(p.executions == 1000000 && p.memory_limit == 0.5 && p.threads == 3);
}
END_TEST

START_TEST(a_value_replaces_one_of_another_form)
{
    hankel_problem p = HANKEL_PROBLEM_INIT;
    set(&p, "taper", "0.5");
    set(&p, "taper", "lorch");
    ck_assert(p.lorch && p.taper == 0);
    set(&p, "taper", "0.25");
    ck_assert(!p.lorch && p.taper == 0.25);
    const double orders[] = {0, 2};
    ck_assert_int_eq(hankel_problem_set_array(&p, "order", orders, 2), HANKEL_OK);
    ck_assert(p.orders == orders && p.order_count == 2);
    set(&p, "order", "1");
    ck_assert(p.order == 1 && p.order_count == 0);
}
END_TEST

static const char *const REFUSED[][3] = {
    {"dimension", "3", "there is no option 'dimension'"},
    {"rule", "cubic", "rule cubic: expected one of spline, linear, trapezoid, log, auto"},
    {"rule", "1", "rule 1: expected one of"},
    {"dim", "2,5", "dim 2,5: expected a finite number"},
    {"dim", "", "expected a finite number"},
    {"scale", "nan", "expected a finite number"},
    {"size", "2.5", "expected a whole number"},
    {"threads", "-1", "expected a whole number"},
    {"subtract", "first", "or last"},
    {"tails", "power,", "LOW,HIGH"},
    {"tails", "power,origin", "only the low end"},
    {"points", "1", "expected an array"},
};

START_TEST(a_refusal_is_named_and_changes_nothing)
{
    hankel_problem p = HANKEL_PROBLEM_INIT;
    unsigned char before[sizeof p];
    memcpy(before, &p, sizeof p);
    const char *const *bad = REFUSED[_i];
    ck_assert_int_eq(hankel_problem_set(&p, bad[0], bad[1]), HANKEL_INVALID);
    ck_assert_mem_eq(before, &p, sizeof p);
    char text[200];
    const size_t length = hankel_setting_fault(bad[0], bad[1], text, sizeof text);
    ck_assert_msg(strstr(text, bad[2]) && length == strlen(text), "%s", text);
}
END_TEST

START_TEST(arguments_of_the_wrong_kind_are_refused)
{
    hankel_problem p = HANKEL_PROBLEM_INIT;
    const double one = 1;
    ck_assert_int_eq(hankel_problem_set_array(&p, "dim", &one, 1), HANKEL_INVALID);
    ck_assert_int_eq(hankel_problem_set_array(&p, "at", NULL, 1), HANKEL_INVALID);
    ck_assert_int_eq(hankel_problem_set_number(&p, "size", NAN), HANKEL_INVALID);
    ck_assert_int_eq(hankel_problem_set(NULL, "dim", "3"), HANKEL_INVALID);
    ck_assert_int_eq(hankel_problem_set(&p, NULL, "3"), HANKEL_INVALID);
    ck_assert_int_eq(hankel_problem_set(&p, "dim", NULL), HANKEL_INVALID);
    p.struct_size = offsetof(hankel_problem, subtract); /* an earlier release's */
    ck_assert_int_eq(hankel_problem_set(&p, "add", "1"), HANKEL_INVALID);
    ck_assert(p.add == 0);
    set(&p, "dim", "3");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("options");
    TCase *tests = tcase_create("options");
    tcase_add_test(tests, a_problem_is_made_without_its_struct);
    tcase_add_loop_test(tests, words_and_numbers_reach_their_fields, 0, 2);
    tcase_add_test(tests, a_value_replaces_one_of_another_form);
    tcase_add_loop_test(tests, a_refusal_is_named_and_changes_nothing, 0,
                        sizeof REFUSED / sizeof *REFUSED);
    tcase_add_test(tests, arguments_of_the_wrong_kind_are_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
