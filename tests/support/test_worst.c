/* A NaN among the errors must fail the test that takes their maximum. */
#include "support/suite.h"
#include "support/worst.h"

START_TEST(the_larger_is_the_worst)
{
    ck_assert_double_eq(worst_of(1.0, 2.0), 2.0);
    ck_assert_double_eq(worst_of(2.0, 1.0), 2.0);
    ck_assert_double_infinite(worst_of(1.0, INFINITY));
}
END_TEST

START_TEST(a_nan_is_kept_from_either_side)
{
    ck_assert_double_nan(worst_of(NAN, INFINITY));
    ck_assert_double_nan(worst_of(INFINITY, NAN));
}
END_TEST

enum { COMPARISONS = 3 };

START_TEST(compare_a_nan)
{
    const double worst = worst_of(worst_of(0.0, NAN), 0.0);
    if (_i == 0)
        ck_assert_double_le(worst, 1.0);
    else if (_i == 1)
        ck_assert_double_lt(worst, 1.0);
    else
        ck_assert_double_eq_tol(worst, 0.0, 1.0);
}
END_TEST

START_TEST(comparisons_fail_on_a_nan)
{
    Suite *suite = suite_create("meant to fail");
    TCase *cases = tcase_create("comparisons");
    tcase_add_loop_test(cases, compare_a_nan, 0, COMPARISONS);
    suite_add_tcase(suite, cases);
    SRunner *runner = srunner_create(suite);
    srunner_set_fork_status(runner, CK_FORK);
    srunner_run_all(runner, CK_SILENT);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    ck_assert_int_eq(failed, COMPARISONS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("worst");
    TCase *cases = tcase_create("worst");
    tcase_add_test(cases, the_larger_is_the_worst);
    tcase_add_test(cases, a_nan_is_kept_from_either_side);
    tcase_add_test(cases, comparisons_fail_on_a_nan);
    suite_add_tcase(suite, cases);
    return suite;
}
