/* Jumps and repeats in short lists. */
#include "numeric/repeats.h"
#include "support/suite.h"

static const struct {
    size_t count;
    double where[6];
    repeats expected;
} CASES[] = {
    {3, {0, 1, 3}, {.least_gap = 1}},
    {4, {5, 0, 4.5, 2}, {.least_gap = 0.5}},
    {6, {0, 0, 2, 2, 5, 5}, {.jumps = 3, .least_gap = 2}},
    {4, {4, 1, 1, 0}, {.jumps = 1, .least_gap = 1}},
    {2, {1, 1}, {.found = true, .later = 1, .earlier = 0}},
    {5, {0, 1, 1, 1, 2}, {.found = true, .later = 3, .earlier = 2}},
    {4, {0, 2, 2, 1}, {.found = true, .later = 2, .earlier = 1}},
    {4, {5, 1, 5, 1}, {.found = true, .later = 2, .earlier = 0}},
};

START_TEST(tells_jumps_from_repeats)
{
    const repeats *expected = &CASES[_i].expected;
    repeats seen;
    ck_assert(repeats_find(CASES[_i].where, CASES[_i].count, &seen));
    ck_assert(seen.found == expected->found);
    if (seen.found) {
        ck_assert_uint_eq(seen.later, expected->later);
        ck_assert_uint_eq(seen.earlier, expected->earlier);
    } else {
        ck_assert_uint_eq(seen.jumps, expected->jumps);
        ck_assert_double_eq(seen.least_gap, expected->least_gap);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("repeats");
    tcase_add_loop_test(tests, tells_jumps_from_repeats, 0, sizeof CASES / sizeof CASES[0]);
    Suite *suite = suite_create("repeats");
    suite_add_tcase(suite, tests);
    return suite;
}
