/* Text that must be refused, each case with the place and cause that the error must give. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/fixture.h"

static const struct {
    const char *text;
    const char *error;
    read_options options;
} cases[] = {
    /* Nothing to read */
    {"", "in: no numbers: the input is empty", {0}},
    {"\uFEFF", "no numbers", {0}},
    {"# a\n\n,,\n", "no numbers", {0}},
    {"r,f\n", "line 1, column 1: no numbers in 'r,f'", {0}},
    {"1|2\n", "--delimiter '|'", {0}},
    {"1\n2\n", "after the 2 lines of --skip-lines", {.skip_given = true, .skip_lines = 2}},

    /* Bad cells */
    {"1 2\n3 NaN\n", "in: line 2, column 2: 'NaN' is not a finite number", {0}},
    {"1\n-inf\n", "line 2, column 1: '-inf' is not a finite", {0}},
    {"1\n1e999\n", "line 2, column 1: '1e999' is too large", {0}},
    {"1j\n1+1e999j\n", "line 2, column 1: '1+1e999j' is too large", {0}},
    {"1 two 3\n", "line 1, column 2: 'two' is not a number", {0}},
    {"1\ntwo\n3\n", "line 2, column 1: 'two'", {0}},
    {"1\n2\nthree\n", "line 3, column 1: 'three'", {0}},
    {"1 2\n3 4\nsum 6\n", "line 3, column 1: 'sum'", {0}},
    {"1\n#N/A\n3\n", "line 2, column 1: '#N/A'", {0}},
    {"1\n(2)\n", "line 2, column 1: '(2)'", {0}},
    {"1\n2-\n", "line 2, column 1: '2-'", {0}},
    {"1 +2j\n", "line 1, column 2: '+2j'", {0}},
    {"5 % 6 %\n", "line 1, column 2: '%'", {0}},
    {"1.0-100.5 2\n", "line 1, column 1", {0}},
    {"a 1\nb 2\n", "--columns", {0}},

    /* A damaged first row is no header */
    {"nan\n1\n", "line 1, column 1: 'nan'", {0}},
    {"nan+nanj\n1\n", "line 1, column 1", {0}},
    {"NA,NA\n1,2.5\n", "line 1, column 1: 'NA'", {0}},
    {"#DIV/0!,2\n1,2.5\n", "line 1, column 1: '#DIV/0!'", {0}},
    {"#N/A;ok\n# c\n1;ok\n", "line 1, column 1", {.columns = "1"}},
    {"1e999\n1\n", "line 1, column 1", {0}},
    {"1.0E+00-2.0E+00-3.0E+00\n1 2 3\n", "line 1, column 1", {0}},
    {"1.5 2.5,3\n1 2 3\n", "line 1, column 2", {0}},
    {"1.2.3\n1\n", "line 1, column 1", {0}},
    {"–1.5\n1\n", "line 1, column 1", {0}},
    {"１.５\n1\n", "line 1, column 1", {0}},
    {"1 x\n# c\n2 3\n", "line 1, column 2: 'x'", {0}},
    {"***** 1\n2 3\n", "line 1, column 1", {0}},
    {"r f\nabc 1\n2 3\n", "line 2, column 1: 'abc'", {0}},
    {"r f\nabout 1 2\n3 4\n", "line 2, column 1: 'about'", {0}},
    {"1 2 remark\n3 4\n", "line 1, column 3", {0}},
    {"@ s0 legend \"q\"\n@ s1 legend \"I\"\nd \" 2\n; 2 3Q", "line ", {0}},
    {"New York 1\nParis 2\n", "line 2", {.columns = "3"}},

    /* Empty cells and ragged rows */
    {"1,,3\n4,5,6\n", "line 1, column 2: the cell is empty", {0}},
    {"1,2,3\n4,5,\n", "line 2, column 3: the cell is empty", {0}},
    {"1,2,\n4,5,6\n", "line 1, column 3: the cell is empty", {0}},
    {"a,b,c\n1,2,\n4,5,\n", "line 2, column 3: the cell is empty", {0}},
    {"1\t2\t3\n4\t\t6\n7\t8\t9\n", "line 2, column 2: the cell is empty", {0}},
    {"1\t\t3\n\t5\t6\n", "line 1, column 2: the cell is empty", {0}},
    {"a\tb\tc\n1\t\t3\n4\t\t6\n", "line 2, column 2: the cell is empty", {0}},
    {"a\tb\n1\t\n2\t\n", "line 2, column 2: the cell is empty", {0}},
    {"f\n\"\"\n3\n", "line 2, column 1: the cell is empty", {0}},
    {"1\n\"\"\n3\n", "line 2, column 1: the cell is empty", {0}},
    {"1 2\n3\n4 5\n", "line 2, column 2: the row has 1 column, but the first row", {0}},
    {"1 2\n3 4 5\n", "line 2, column 3: the row has 3 columns", {0}},
    {"1.5,2\n3.5,4\n5.5", "line 3, column 2", {0}},
    {"a 1 2\nb 3 4\nall 4 6 10\n", "line 3, column 4", {.columns = "2"}},
    {"1,a\n2,b\n3", "line 3, column 2", {.columns = "1"}},
    {"1 2\n3 4\n# c\n5\n", "line 4, column 2", {0}},

    /* Two readings */
    {"1,5\n2,5\n", "line 1, column 1: in '1,5'", {0}},
    {"Intensity, counts\n1,5\n2,5\n", "--decimal-comma or --delimiter ,", {0}},
    {"2\n1,5\n", "--decimal-comma", {0}},
    {"1,5\n2\n", "--decimal-comma", {0}},
    {"a 1,5 2,5\n", "--decimal-comma", {.columns = "3"}},
    {"1,234\t5\n2,345\t6\n", "thousands; give --decimal-comma", {0}},
    {"1.234;5\n2,5;6\n", "line 2, column 1: '2,5' has a comma, but '1.234' on line 1", {0}},
    {"1.234\n", "has a point", {.decimal_comma = true}},
    {"1 234,5\t2\n2 345,5\t3\n", "line 1, column 1: '1 234,5'", {0}},
    {"1\u00A0234\n2\u00A0345\n", "line 2, column 1", {0}},
    {"title\n3\n1 2\n3 4\n", "give --skip-lines 2", {0}},
    {"9 9\nr f\n1 2\n", "give --skip-lines 2", {0}},
    {"T 300\n1 2\n", "--skip-lines 1 if it is a header, or --skip-lines 0", {.columns = "2"}},
    {",5,10\n0,1.5,2\n", "--skip-lines 1 if it is a header", {.columns = "2,3"}},
    {"1\t\t2\t3\n", "--delimiter tab or --delimiter space", {.columns = "3"}},

    /* Columns */
    {"1 2\n", "column 3, but the table has 2 columns", {.columns = "3"}},
    {"1 2\n", "column 1-99999999999999999999999,", {.columns = "1-99999999999999999999999"}},
    {"1 2\n", "no header names the 2 columns", {.columns = "q"}},
    {"q I\n1 2\n", "no column is named 'z'; the header has 'q', 'I'", {.columns = "z"}},
    {"q q\n1 2\n", "columns 1 and 2 are both named 'q'", {.columns = "q"}},

    /* Not text */
    {"1\n2\x01\n", "line 2: binary data (a byte 0x01)", {0}},
    {"\x02\x03\n1\n", "line 1: binary data", {0}},
    {"\x1F\x8B\x08\x08", "zcat", {0}},
    {"PK\x03\x04", ".xlsx", {0}},
    {"\xFF\xFE"
     "1",
     "ends inside a character of UTF-16LE",
     {0}},
    {"\xFE\xFF\xDC\x01", "line 1: not valid UTF-16BE", {0}},
};

START_TEST(refuses)
{
    for (int i = 0; i < COUNT(cases); i++)
        must_refuse(cases[i].text, strlen(cases[i].text), cases[i].options, cases[i].error);
}
END_TEST

START_TEST(refuses_raw_numbers)
{
    const double doubles[] = {1, 2, 3, 0.1};
    const float floats[] = {8, 9, 10, 11};
    must_refuse(doubles, sizeof doubles, (read_options){0}, "line 1: binary data");
    must_refuse(floats, sizeof floats, (read_options){0}, "--from f64, f32 or c128");
}
END_TEST

/* `first` and then `second`, each repeated. */
static char *repeat(const char *first, size_t times, const char *second, size_t more_times)
{
    char *text = malloc(strlen(first) * times + strlen(second) * more_times + 1);
    char *end = text;
    for (size_t i = 0; i < times + more_times; i++)
        end = stpcpy(end, i < times ? first : second);
    return text;
}

static void refuse_and_free(char *text, read_options options, const char *error)
{
    must_refuse(text, strlen(text), options, error);
    free(text);
}

START_TEST(never_takes_a_table_for_a_preamble)
{
    refuse_and_free(repeat("1 2\n", 40, "# c\n1 2 3\n", 400), (read_options){0}, "line 42,");
}
END_TEST

START_TEST(reports_the_first_fault_on_any_threads)
{
    const read_options options = {.threads = 1 + 2 * _i};
    refuse_and_free(repeat("1.5\r\n", 300000, "x\r\n2\r\n", 200000), options, "line 300001,");
    refuse_and_free(repeat("1.5;1\n", 300000, "1,5;1\n", 1), options, "line 300001,");
    refuse_and_free(repeat("1,5\n", 300000, "", 0), options, "--decimal-comma");
}
END_TEST

/* By its first row and its number of lines this table would take 80 GB. */
START_TEST(finds_a_short_row_before_allocating)
{
    refuse_and_free(repeat("1 ", 100000, "\n1", 100000), (read_options){.memory_limit = 1 << 20},
                    "line 2, column 2");
}
END_TEST

START_TEST(keeps_to_the_budget)
{
    /* 2 bytes of text and 8 of table for each value, in rows or in columns. */
    for (size_t count = 20000; count <= 200000; count *= 10) {
        char *text = repeat(_i ? "1 " : "1\n", count, "", 0);
        table data = must_read(text, 2 * count, (read_options){.memory_limit = 11 * count}, NULL);
        ck_assert_uint_eq(_i ? data.columns : data.rows, count);
        table_free(&data);
        refuse_and_free(text, (read_options){.memory_limit = 100 << 10},
                        "KiB of memory, but only 100 KiB is available");
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("text faults");
    TCase *tests = tcase_create("text faults");
    tcase_add_test(tests, refuses);
    tcase_add_test(tests, refuses_raw_numbers);
    tcase_add_test(tests, never_takes_a_table_for_a_preamble);
    tcase_add_loop_test(tests, reports_the_first_fault_on_any_threads, 0, 2);
    tcase_add_test(tests, finds_a_short_row_before_allocating);
    tcase_add_loop_test(tests, keeps_to_the_budget, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
