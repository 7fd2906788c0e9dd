/* Files of one shape share a plan, and kept plans stay within their memory. */
#include "cli/run/plans.h"
#include "support/suite.h"

/* What each plan is said to take. */
#define BYTES 100.0

static const hankel_plan *plan_of(plan_store *store, size_t size, size_t vectors, double spare)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = size;
    problem.columns = vectors;
    const hankel_plan *plan = NULL;
    ck_assert_int_eq(plans_get(store, &problem, BYTES, spare, &plan), HANKEL_OK);
    ck_assert_uint_eq(hankel_plan_inputs(plan), size);
    return plan;
}

START_TEST(one_shape_has_one_plan)
{
    plan_store store = {.will_reuse = true};
    const hankel_plan *first = plan_of(&store, 5, 1, 9 * BYTES);
    ck_assert_ptr_ne(plan_of(&store, 6, 1, 9 * BYTES), first);
    ck_assert_ptr_ne(plan_of(&store, 5, 2, 9 * BYTES), first);
    ck_assert_ptr_eq(plan_of(&store, 5, 1, 9 * BYTES), first);
    ck_assert_uint_eq(store.count, 3);
    plans_clear(&store);
    ck_assert_uint_eq(store.count, 0);
}
END_TEST

START_TEST(the_plan_used_longest_ago_is_dropped)
{
    plan_store store = {.will_reuse = true};
    const size_t sizes[] = {1, 2, 1, 3};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++)
        plan_of(&store, sizes[i], 1, BYTES);
    ck_assert_uint_eq(store.count, 2);
    ck_assert_uint_eq(store.kept[0].problem.size, 3);
    ck_assert_uint_eq(store.kept[1].problem.size, 1);
    plans_clear(&store);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("plans");
    TCase *cases = tcase_create("plans");
    tcase_add_test(cases, one_shape_has_one_plan);
    tcase_add_test(cases, the_plan_used_longest_ago_is_dropped);
    suite_add_tcase(suite, cases);
    return suite;
}
