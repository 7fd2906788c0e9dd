/* Which option an abbreviation stood for, whatever options have come since. */
#include "cli/options/option_table.h"
#include "support/suite.h"

#include <string.h>

static size_t meaning(const char *start)
{
    return option_once_abbreviated(start, strlen(start));
}

START_TEST(a_released_abbreviation_has_one_option)
{
    ck_assert_uint_eq(meaning("res"), OPTION_RESAMPLE);
    ck_assert_uint_eq(meaning("ra"), OPTION_RADIUS);
    ck_assert_uint_eq(meaning("output-d"), OPTION_OUTPUT_DIR);
    ck_assert_uint_eq(meaning("w"), OPTION_WITH_GRID);
    const char *const others[] = {"re", "out", "", "zz", "radiuses", "radius resample"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        ck_assert_uint_eq(meaning(others[i]), OPTION_COUNT);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("option table");
    TCase *tests = tcase_create("option table");
    tcase_add_test(tests, a_released_abbreviation_has_one_option);
    suite_add_tcase(suite, tests);
    return suite;
}
