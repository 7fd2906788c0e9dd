/* Text that must be read, each case with the table that a person sees in it. */
#include <stdlib.h>
#include <string.h>

#include "io/columns.h"
#include "io/fixture.h"

static const struct {
    const char *text;
    const char *table;
    read_options options;
} cases[] = {
    /* Delimiters and line ends */
    {"1 2\n3 4\n", "1 2/3 4", {0}},
    {"  1   2  \r\n\r\r\n3\t4\r5 6", "1 2/3 4/5 6", {0}},
    {"1.5,2\n3, 4", "1.5 2/3 4", {0}},
    {"1,2,3", "1 2 3", {0}},
    {"1,5\n2,-5", "1 5/2 -5", {0}},
    {"1;2;\n;;\n3;4;\n;;\n", "1 2/3 4", {0}},
    {"1\t\t2\n3\t\t4", "1 2/3 4", {0}},
    {"1\t\t2\n300000\t4", "1 2/300000 4", {0}},
    {"\t1\t2\n\t3\t4", "1 2/3 4", {0}},
    {"1|2\n3|4", "1 2/3 4", {.delimiter = '|'}},
    {"sep=,\n1,5\n2,5", "1 5/2 5", {0}},
    {"\"1\",\"2.5\"\n\" 3 \",'4'\n\"\",\"\"", "1 2.5/3 4", {0}},
    {"1\u00A02\n3\u20034\u00A0\n", "1 2/3 4", {0}},
    {"\uFEFF1\n\uFEFF2\n\x1A", "1/2", {0}},

    /* Decimal commas */
    {"1,5;2\n3;4,25", "1.5 2/3 4.25", {0}},
    {"1,500;2,250", "1.5 2.25", {0}},
    {"1,5 2,5\n3,500 4", "1.5 2.5/3.5 4", {0}},
    {"1,500\t2\n0,125\t3", "1.5 2/0.125 3", {0}},
    {"\"1,5\",\"2\"", "1.5 2", {0}},
    {"\"1,5\"\n\"2,5\"", "1.5/2.5", {0}},
    {"1,5\n2\n3,125", "1.5/2/3.125", {.decimal_comma = true}},
    {"1,5\n2,5", "1 5/2 5", {.delimiter = ','}},
    {"1,5\n2,5", "1 5/2 5", {.format = FORMAT_CSV}},
    {"x,y\n#0,5\n1,5\n2,5", "1 5/2 5", {0}},
    {"x,y\n1,5\n2,5", "1 5/2 5", {0}},

    /* Numbers */
    {"1.0D-03 1.0-100 −5 +.5 1e-999", "0.001 1e-100 -5 0.5 0", {0}},
    {"1+2j 1-2i (1+2j) (1,2)", "1+2j 1-2j 1+2j 1+2j", {0}},
    {"1\n2\n-3j", "1+0j/2+0j/0-3j", {0}},
    {" ( 1.0 , -2.0 )  (3,4)", "1-2j 3+4j", {0}},
    {"(1,2),(3,4)\n(5,6),7", "1+2j 3+4j/5+6j 7+0j", {0}},
    {"1 + 2i, 3 - 4i", "1+2j 3-4j", {0}},
    {"(1+-2j) 1.0-100j", "1-2j 1-100j", {0}},
    {"1,5+2,5j;(1,5-2j)", "1.5+2.5j 1.5-2j", {0}},

    /* Julia and Mathematica */
    {"1.0 + 2.0im\n3.0 - 4.0im", "1+2j/3-4j", {0}},
    {"0.5\t1.0 + 2.0im\n1.5\t3.0 - 4.0im", "0.5+0j 1+2j/1.5+0j 3-4j", {0}},
    {"0.5 1.0 - 2.0im 7", "1-2j 7+0j", {.columns = "2,3"}},
    {"1.5f0,1.0f-2 + 2.0f0im", "1.5+0j 0.01+2j", {0}},
    {"5*^-1 1.5`20.*^3 2.` 1. - 2.*I", "0.5+0j 1500+0j 2+0j 1-2j", {0}},
    {"{0, 1}\r\n{1, 5*^-1}", "0 1/1 0.5", {0}},
    {"(* A list *)\n{{0, 1}, {1,\n 0.5}, \n {2, 3 + 2 I}}\n",
     "0+0j 1+0j/1+0j 0.5+0j/2+0j 3+2j",
     {0}},
    {"{1, 2,\n 3}", "1/2/3", {.row_is_vector = true}},

    /* Names as instruments write them */
    {"#L r(A) G(A^-2)\n1 2", "2 1", {.columns = "G,r"}},
    {"#L TT\n1 2", "1", {.columns = "L"}},
    {"# 1:k (h/Mpc) 2:P (Mpc/h)^3\n1 2", "2 1", {.columns = "P,k"}},
    {"# 1:z 2:proper time [Gyr] 3:H\n1 2 3", "2 3", {.columns = "proper time,3:H"}},
    {"The columns are | Q (1/A) | I(Q) |\n1 2", "2 1", {.columns = "I,Q"}},
    {"The 3 columns are | Q | I(Q) (1/cm) | std. dev. I(Q)|\n1 2 3", "2", {.columns = "I"}},
    {"k |F|\n1 2", "2", {.columns = "|F|"}},
    {"# Columns: r, g\n1 2", "2", {.columns = "g"}},
    {"VARIABLES = \"r\", \"g\"\nZONE I=1\n1 2", "2", {.columns = "g"}},
    {"# wave number   power\n1 2", "1", {.columns = "wave number"}},
    {"q/nm I/a.u.\n1 2", "2 1", {.columns = "I,q"}},

    /* Comments and preambles */
    {"# a\n1 2 # b\n % c\n3 4 % d\n!e\n5 6 !f\n#", "1 2/3 4/5 6", {0}},
    {"1,2.5 # a, b\n3,4,# c", "1 2.5/3 4", {0}},
    {"Run 7, 19 March\n\nr f\n-- --\n1 2", "1 2", {0}},
    {"2\n0.5 0.5 0.5\n# rows\n1 2\n3 4", "1 2/3 4", {0}},
    {"1 2\n# more\n3 4", "1 2/3 4", {0}},
    {"5\n6\nvalues\n1 2 3", "1 2 3", {0}},
    {" 3 (F12.5,E16.6)\n1 2", "1 2", {0}},
    {"Temperature 300\n1 2", "1 2", {0}},
    {"r f\nT: 300\n1 2", "1 2", {0}},
    {"r 100 200\n1 2 3", "1 2 3", {0}},
    {"2020-03-19\n140 points\n1\n2", "1/2", {0}},
    {"\"title\"\n\"\"\n\"f\"\n\"1\"", "1", {0}},
    {"\"\"\n1;2\n\"\"\n3;4", "1 2/3 4", {0}},
    {"range 0.5-2.5 nm\n1 2", "1 2", {0}},
    {"1/cm\n1\n2", "1/2", {0}},
    {"Na\n1\n2", "1/2", {0}},
    {"information\n1\n2", "1/2", {0}},
    {"温度1\n1\n2", "1/2", {0}},
    {"\xC5ngstr\xF6m \xB5m\n1 2", "1 2", {0}},
    {"9 9\nr f\n1 2", "1 2", {.skip_given = true, .skip_lines = 1}},

    /* Columns */
    {"1 2 3 4\n5 6 7 8", "4 1 2 1/8 5 6 5", {.columns = "4,1-2,1"}},
    {"1 2 3", "2 3", {.columns = "2-"}},
    {"1 2j\n3 4j", "1/3", {.columns = "1"}},
    {"a 1 nan\nb 3 4", "1/3", {.columns = "2"}},
    {"1 2 start\n3 4 5", "1 2/3 4", {.columns = "1,2"}},
    {"1,2,\n3,4,\"a, b\"\n5,6,", "1 2/3 4/5 6", {.columns = "1,2"}},
    {"1\t\t2\n3\tx\t4", "2/4", {.columns = "3"}},
    {"run a\t1\nrun b c\t2", "1/2", {.columns = "2"}},
    {"2020-01-01 12:00,5\n2020-01-01 12:01,6", "5/6", {.columns = "2"}},
    {"T 300\n1 2", "300/2", {.columns = "2", .skip_given = true}},
    {"q and I, measured\nq I\n1 2", "2 1", {.columns = "I,q"}},
    {"# q I\n1 2", "2", {.columns = "I"}},
    {"q,I\n1/A,1/cm\n1,2.5", "2.5", {.columns = "I"}},
    {"Q (1/A)  I [1/cm]\n1 2", "2 1", {.columns = "I, q"}},
    {"<X>\t<Y>\n1\t2", "2 1", {.columns = "Y,<X>"}},
    {"i I\n1 2", "2", {.columns = "I"}},
    {",a,b\n0,1.5,2", "2", {.columns = "b"}},
    {"r;\xB5\n1;2", "2", {.columns = "µ"}},
    {"r 5\n1 2", "1", {.columns = "r", .skip_given = true, .skip_lines = 1}},
    {",0,1\n0,1.5,2", "1.5 2", {.columns = "2,3"}},
    {"1 2\n3 4\nTotal 2 rows\n", "2/4", {.columns = "2"}},
    {"1 2 3", "1/2/3", {.row_is_vector = true}},
    {"1 2 3j", "0+3j/1+0j", {.row_is_vector = true, .columns = "3,1"}},
};

static table read_text(const char *text, read_options options, io_messages *messages)
{
    return must_read(text, strlen(text), options, messages);
}

START_TEST(reads)
{
    for (int i = 0; i < COUNT(cases); i++) {
        table data = read_text(cases[i].text, cases[i].options, NULL);
        char *shown = show_table(&data);
        ck_assert_msg(!strcmp(shown, cases[i].table), "%s\nread as %s", cases[i].text, shown);
        free(shown);
        table_free(&data);
    }
}
END_TEST

START_TEST(notes_the_preamble)
{
    static const struct {
        const char *text;
        size_t last_line;
    } files[] = {
        {"1 2\n", 0},           {"# comments only\n\n1 2\n", 0},
        {"r f\n1 2\n", 1},      {"title\n\n7\n# r f\n\n1 2\n", 4},
        {"7\n# r f\n1 2\n", 2},
    };
    for (int i = 0; i < COUNT(files); i++) {
        table data = read_text(files[i].text, (read_options){0}, NULL);
        ck_assert_uint_eq(data.account.preamble.first, files[i].last_line > 0);
        ck_assert_uint_eq(data.account.preamble.last, files[i].last_line);
        table_free(&data);
    }
}
END_TEST

START_TEST(keeps_names_and_lines)
{
    table data = read_text("r,\"f, g\",\xB5\r\n(m),(s),(kg)\r\n1,2,3\r\n\r\n# x\r\n4,5,6\r\n7,8,9",
                           (read_options){.columns = "3,2"}, NULL);
    ck_assert_str_eq(table_name(&data, 0), "µ");
    ck_assert_str_eq(table_name(&data, 1), "f, g");
    ck_assert_uint_eq(table_line(&data, 0), 3);
    ck_assert_uint_eq(table_line(&data, 1), 6);
    const table_place place = table_place_of(&data, 2);
    ck_assert_str_eq(place.text, "line 7");
    table_free(&data);
}
END_TEST

START_TEST(checks_options)
{
    static const char *const faulty[] = {"", "0", "1,,2", "2,", "5-3", "-2"};
    for (int i = 0; i < COUNT(faulty); i++)
        ck_assert_ptr_nonnull(columns_fault(faulty[i]));
    ck_assert_ptr_null(columns_fault("1,3-5,7-,q,2theta,x-ray"));
    ck_assert_int_eq(read_delimiter("tab"), '\t');
    ck_assert_int_eq(read_delimiter("|"), '|');
    static const char *const unfit[] = {"", ".", "-", "5", "e", "#", "\"", ";;"};
    for (int i = 0; i < COUNT(unfit); i++)
        ck_assert_int_eq(read_delimiter(unfit[i]), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *tests = tcase_create("text");
    tcase_add_test(tests, reads);
    tcase_add_test(tests, notes_the_preamble);
    tcase_add_test(tests, keeps_names_and_lines);
    tcase_add_test(tests, checks_options);
    suite_add_tcase(suite, tests);
    return suite;
}
