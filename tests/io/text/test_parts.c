/* Files that hold more than a table: a footer, further tables, an index, masked rows. */
#include <stdlib.h>
#include <string.h>

#include "io/fixture.h"

#define LAMMPS "# TimeStep Number-of-rows\n# Row r g n\n100 2\n1 0.5 7 0\n2 1.5 8 1\n"

static const struct {
    const char *text;
    const char *table;
    read_options options;
} readable[] = {
    /* Footers */
    {"0 1\n1 2\ncreator: me\n", "0 1/1 2", {0}},
    {"0 1\n1 2\n&\n", "0 1/1 2", {0}},
    {"1\n2\nEND\n", "1/2", {0}},
    {"1\n2\n</data>\n", "1/2", {0}},
    {"1\n2\npoints=2\n", "1/2", {0}},
    {"0 1\n1 2\n-- --\nRg = 15 +- 2\n7\nend of file\n", "0 1/1 2", {0}},
    {"0 1\n1 2\n\n100 points in all\nTemperature 300\nby me\n", "0 1/1 2", {0}},
    {"0;1,5\n1;2\n;\nsample;water\nT:;300\n", "0 1.5/1 2", {0}},
    {"0 1\n1 2\nkey: 15\nkey: 16\n", "1/2", {.columns = "2"}},
    {"0 1 2\n1 2 3\na: 1\nb: 2\nc: 3\nd: 4\ne: 5\nf: 6\ng: 7\n", "1/2", {.columns = "2"}},
    {"0 1 i\n1 2 o\nend of data\n", "0 1/1 2", {.columns = "1,2"}},
    {"run\n140 0 0 1\n0 0 0 0\nq I\n0 1\n1 2\n2 3\n3 4\n4 5\nend\n", "0 1/1 2/2 3/3 4/4 5", {0}},

    {"9 9\n9 9\ndata\n0 1 i\n1 2 i\n2 3 o\nend of data\n",
     "0 1/1 2/2 3",
     {.columns = "1,2", .block = READ_LAST_BLOCK}},

    /* Blocks and lines */
    {"0 1\n1 2\nnext\n0 3\n1 4\nend\n", "0 1/1 2", {.block = 1}},
    {"0 1\n1 2\nnext\n0 3\n1 4\nend\n", "0 3/1 4", {.block = READ_LAST_BLOCK}},
    {"1\n\n2\n\n\n3\n# c\n4\n", "1/2", {.block = 1}},
    {"1\n\n2\n\n\n3\n# c\n4\n", "3", {.block = 2}},
    {"# r f\n0 1\n1 2\n\n\n0 3\n1 4\n", "3/4", {.block = 2, .columns = "f"}},
    {"r f\n0 1\n1 2\nf r\n3 0\n4 1\n", "3/4", {.block = 2, .columns = "f"}},
    {"5\nfirst\n0 1\n1 2\nsize\n2\n\n\n0,3.5\n1,4\n", "0 3.5/1 4", {.block = 2}},
    {"a 1\nb 2\nnext set\nc 3\nd 4\n", "3/4", {.block = 2, .columns = "2"}},
    {LAMMPS, "0.5 7/1.5 8", {.columns = "2,3"}},
    {LAMMPS "200 2\n1 0.5 5 0\n2 1.5 6 1\n", "0.5 5/1.5 6", {.block = 2, .columns = "r,g"}},
    {"# TimeStep Number-of-rows\n# Row g\n0 2\n1 7\n2 8\n9 2\n1 5\n2 6\n",
     "5/6",
     {.block = 2, .columns = "2"}},
    {"0 2\n1 7\n2 8\n", "0 2/1 7/2 8", {0}},
    {"r f\n0 1\n1 2\n2 3\nx 4\n", "2/3", {.first_line = 3, .last_line = 4, .columns = "f"}},
    {"1\n2\nnext\n3\n4\nnext\n5\n", "5", {.first_line = 4, .block = 2}},

    /* Indexes */
    {",r,f\n0,0.0,1\n1,0.5,2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {",0,1\n0,0.0,1\n1,0.5,2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {"\tr\tf\n0\t0\t1\n1\t0.5\t2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {"\"r\" \"f\"\n\"1\" 0 1\n\"2\" 0.5 2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {"\"\";\"r\";\"f\"\n\"1\";0;1\n\"2\";0,5;2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {",r,f\n0,,7\n1,0,1\n2,0.5,2\n",
     "0 1/0.5 2",
     {.has_coordinate = true, .skip_given = true, .skip_lines = 2}},
    {"r f\n1 0 1\n2 0.5 2\n", "0 1/0.5 2", {.has_coordinate = true}},
    {"r f\n1 0 1\n2 0.5 2\n", "1 0/2 0.5", {.columns = "f,r"}},
    {",r,f\n0,0,1j\n1,0.5,2\n", "0+0j 0+1j/0.5+0j 2+0j", {.has_coordinate = true}},
    {",r,f\n0,0.0,1\n1,0.5,2\n", "0 0 1/1 0.5 2", {0}},
    {",r,f\n0,0.0,1\n1,0.5,2\n", "0 1/1 2", {.has_coordinate = true, .columns = "1,3"}},
    {",f,g\n0,0.5,1\n1,0.5,2\n", "0 0.5 1/1 0.5 2", {.has_coordinate = true}},
    {",f,g\n0,-1,1\n1,0.5,2\n", "0 -1 1/1 0.5 2", {.has_coordinate = true}},
    {",f\n0,0.5\n1,1.5\n", "0 0.5/1 1.5", {.has_coordinate = true}},
    {"l,f,g\n0,0,1\n1,0.5,2\n", "0 0 1/1 0.5 2", {.has_coordinate = true}},
    {"# my data\n0 0 1\n1 0.5 2\n", "0 0 1/1 0.5 2", {.has_coordinate = true}},

    /* Masked rows */
    {"0 1\nNaN 2\n2 -nan\n3 NA\n4 5\n", "0 1/4 5", {.has_coordinate = true, .drop_nan = true}},
    {"0,\n1,2.5\n2,#N/A\n3,4\n4,\n", "1 2.5/3 4", {.has_coordinate = true, .drop_nan = true}},
    {"0\t1\n1\t\n2\t3\n3\t\n", "0 1/2 3", {.has_coordinate = true, .drop_nan = true}},
    {"0\t\n1\t2\n2\t3\n3\t\n", "1 2/2 3", {.has_coordinate = true, .drop_nan = true}},
    {"0 1 nan\n1 nan 2\n", "0 1", {.has_coordinate = true, .drop_nan = true, .columns = "1,2"}},
    {",r,f\n0,0,1\n1,,2\n2,0.5,\n3,1.5,3\n",
     "0 1/1.5 3",
     {.has_coordinate = true, .drop_nan = true}},
    {"0 1+1j\n1 nan+nanj\n", "0+0j 1+1j", {.has_coordinate = true, .drop_nan = true}},

    /* Deviations */
    {"q s I\n0 1 2\n", "0 2 1", {.sigma = "s"}},
    {"0 1 2 3 4\n", "0 3 4 2", {.columns = "1,4-5", .sigma = "5,3"}},
    {",q,I,s\n0,0,1,2\n1,0.5,3,4\n", "0 1 2/0.5 3 4", {.has_coordinate = true, .sigma = "4"}},
};

static const struct {
    const char *text;
    const char *error;
    read_options options;
} refused[] = {
    /* What may be a damaged last row is no footer */
    {"0 1\n1 2\n2 0.5e\n", "line 3, column 2", {0}},
    {"0 1\n1 2\n2\nend\n", "line 3, column 2", {0}},
    {"0 1\n1 2\nabc 3\ncreator: me\n", "line 3, column 1", {0}},
    {"0 1\n1 2\n2 not measured\n", "line 3, column 2", {0}},
    {"0 1\n1 2\n2 3 saturated\n", "give --lines 1-2", {0}},
    {"0 1\n1 2\n***** *****\nend\n", "line 3, column 1", {0}},
    {"1\n2\nO.125\nend\n", "line 3, column 1", {0}},
    {"0 1\n1 x\n2 3\nend\n", "line 2, column 2", {0}},
    {"0 1\n1 2\nend\n\x01\n", "line 3, column 1", {0}},

    {"0 1\n1 2\nsecond table\n0 3\n1 4\n", "line 3, column 1: 'second table'", {0}},
    {"0 1\n1 2\n&\n0 3\n1 4\n&\n", "--block K: 1 is lines 1-2 (2 rows of 2), 2 is lines 4-5", {0}},
    {"0 1\n1 2\n2 3\n\n\n0 3 4\n1 4 5\n", "--block K", {0}},
    {"0 1\n1 2\n", "--block asks for table 2, but the file has 1", {.block = 2}},
    {"r f\n0 1\n1 2\nx y\n0 3\n1 4\n", "no column is named 'f'", {.block = 2, .columns = "f"}},
    {"3 0 0 0\n1.5 2.5 0\n0 1\n1 2\n2 3\n<xml>\n", "give --skip-lines 2", {0}},
    {"0 1\n1 2\n2 3\n3 1 1\n4 1 1\n5 1 1\n", "give --skip-lines 3", {0}},
    {"3\n0 1\n1 2\n2 3\n3\n0 4\n1 5\n2 6\n", "has 1; if the table is lines 2-4", {0}},
    {"1\n2\n", "--lines", {.first_line = 3}},
    {LAMMPS, "give --columns 2,3", {.has_coordinate = true}},
    {LAMMPS "200 2\n1 0.5 5 0\n",
     "line 6: the LAMMPS block should have 2 rows, but has 1",
     {.block = 2, .columns = "2,3"}},
    {LAMMPS "200 2\n1 0.5 5 0\n2 1.5\n", "line 8, column 3", {.block = 2, .columns = "2,3"}},

    {"0 1\n1 inf\n", "line 2, column 2", {.has_coordinate = true, .drop_nan = true}},
    {"0 1\n1 x\n2 3\n", "line 2, column 2", {.has_coordinate = true, .drop_nan = true}},
    {"0 1\n1\n2 3\n", "line 2, column 2", {.has_coordinate = true, .drop_nan = true}},
    {"0,\n1,2.5\n2,\n", "line 1, column 2: the cell is empty; to leave", {.has_coordinate = true}},
    {"0\t\n1\t2.5\n2\t\n",
     "line 1, column 2: the cell is empty; to leave",
     {.has_coordinate = true}},
    {"0 nan\n", "leaves no row", {.has_coordinate = true, .drop_nan = true}},
    {"0 1\n1 nan\n", "line 2, column 2", {.drop_nan = true}},

    {"0 1\n", "--sigma asks for column 3", {.sigma = "3"}},
    {"0 1\n", "--sigma leaves no column", {.sigma = "1-"}},
    {"0 1 2\n", "which is the coordinate", {.has_coordinate = true, .sigma = "1"}},
    {"{{0, 1}, {1, 2}\n", "line 1: the list that starts here is not closed", {0}},
    {"{0, 1}\n{1, x}\n{2, 3}\n", "line 2, column 2: 'x'", {0}},
};

static table read_text(const char *text, read_options options, io_messages *messages)
{
    return must_read(text, strlen(text), options, messages);
}

START_TEST(reads)
{
    table data = read_text(readable[_i].text, readable[_i].options, NULL);
    char *shown = show_table(&data);
    ck_assert_msg(!strcmp(shown, readable[_i].table), "%s\nread as %s", readable[_i].text, shown);
    free(shown);
    table_free(&data);
}
END_TEST

START_TEST(refuses)
{
    must_refuse(refused[_i].text, strlen(refused[_i].text), refused[_i].options, refused[_i].error);
}
END_TEST

static void assert_lines(line_range range, size_t first, size_t last)
{
    ck_assert_msg(range.first == first && range.last == last, "lines %zu-%zu, not %zu-%zu",
                  range.first, range.last, first, last);
}

START_TEST(accounts_for_everything)
{
    table data =
        read_text("title\n,q,s,I\n0,0,1,2\n1,1,1,\n# c\n2,2.5,1,3\n3,3,1,4\n\nby: me\nend\n",
                  (read_options){.has_coordinate = true, .drop_nan = true, .sigma = "s"}, NULL);
    const table_account account = data.account;
    assert_lines(account.preamble, 1, 2);
    assert_lines(account.lines, 3, 7);
    assert_lines(account.footer, 9, 10);
    ck_assert(account.indexes == 1 && account.dropped_rows == 1 && account.joined_parts == 2);
    ck_assert(account.file_columns == 4 && data.columns == 3 && data.sigma_columns == 1);
    ck_assert(table_file_column(&data, 1) == 4 && table_file_column(&data, 2) == 3);
    ck_assert_str_eq(table_name(&data, 1), "I");
    ck_assert(table_line(&data, 1) == 6 && table_line(&data, 2) == 7);
    table_free(&data);
}
END_TEST

/* The gaps fall at every distance from the ends of the chunks that threads take. */
START_TEST(counts_the_parts_of_a_large_file)
{
    enum { PARTS = 200000 };
    char *text = malloc(PARTS * sizeof "1\n\n2\n\n\n");
    char *end = text;
    for (size_t i = 0; i < PARTS; i++)
        end = stpcpy(end, i % 3 ? "1\n\n2\n\n\n" : "1\n#\n");
    table data = read_text(text, (read_options){.threads = 2}, NULL);
    ck_assert_uint_eq(data.account.joined_parts, PARTS);
    table_free(&data);
    free(text);
}
END_TEST

START_TEST(notes_only_doubts)
{
    static const char *const notes[][2] = {
        {"# a\n0 1\n\n1 2\n\n\n# b\n", NULL},
        {",r,f\n0,0.0,1\n1,0.5,2\nby: me\n", NULL},
        {"0 1\n\n\n1 2\n", "--block"},
        {",r,f\n3,0.0,1\n7,0.5,2\n", "-c 2-"},
        {"Unnamed: 0,r,f\n0,0.0,1\n1,0.5,2\n", "-c 2-"},
        {"1\n2\n3\nnext\n0 1\n1 2\n", "--lines 1-3"},
    };
    for (int i = 0; i < COUNT(notes); i++) {
        io_messages messages = {0};
        table data = read_text(notes[i][0], (read_options){.has_coordinate = true}, &messages);
        ck_assert_msg(notes[i][1] ? strstr(messages.notes[0], notes[i][1]) != NULL
                                  : messages.note_count == 0,
                      "%s\ngave '%s'", notes[i][0], messages.notes[0]);
        table_free(&data);
    }
}
END_TEST

START_TEST(checks_options)
{
    read_options options = {0};
    ck_assert(!read_block("last", &options) && options.block == READ_LAST_BLOCK);
    ck_assert(!read_block("12", &options) && options.block == 12);
    ck_assert(!read_lines("5-20", &options) && options.first_line == 5 && options.last_line == 20);
    ck_assert(!read_lines("7-", &options) && options.first_line == 7 && options.last_line == 0);
    static const char *const unfit[] = {"", "0", "-3", "1x", "5-3", "1-0", "18446744073709551615"};
    for (int i = 0; i < COUNT(unfit); i++)
        ck_assert(read_block(unfit[i], &options) && read_lines(unfit[i], &options));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("parts");
    TCase *tests = tcase_create("parts");
    tcase_add_loop_test(tests, reads, 0, COUNT(readable));
    tcase_add_loop_test(tests, refuses, 0, COUNT(refused));
    tcase_add_test(tests, accounts_for_everything);
    tcase_add_test(tests, counts_the_parts_of_a_large_file);
    tcase_add_test(tests, notes_only_doubts);
    tcase_add_test(tests, checks_options);
    suite_add_tcase(suite, tests);
    return suite;
}
