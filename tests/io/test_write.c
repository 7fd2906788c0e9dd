/* Each format's bytes, and that what is written reads back. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/fixture.h"
#include "io/write.h"
#include "support/random.h"

/* FORMAT_AUTO follows the extension. */
static bool table_write(const char *path, io_format format, const table_view *view, int threads,
                        io_messages *messages)
{
    output *out = output_open(path, messages);
    const io_format chosen = format != FORMAT_AUTO ? format : format_from_path(path);
    return output_finish(out, out && table_write_to(out, chosen, view, threads, messages),
                         messages);
}

static const double values[] = {1, -0.5, 1e-7, -0.0};
static const double coordinate[] = {10, 0.25};

static void must_write(const char *path, table_view view, int threads)
{
    io_messages messages = {0};
    ck_assert_msg(table_write(path, FORMAT_AUTO, &view, threads, &messages), "%s", messages.error);
}

static void assert_bytes(const char *path, const void *expected, size_t size)
{
    size_t length = 0;
    char *found = get_file(path, &length);
    ck_assert(length == size && memcmp(found, expected, size) == 0);
    free(found);
}

START_TEST(writes_text)
{
    must_write("a", (table_view){2, 2, false, values, NULL}, 1);
    assert_file_is("a", "1 1e-07\n-0.5 -0\n");
    must_write("a.dat", (table_view){2, 1, true, values, coordinate}, 1);
    assert_file_is("a.dat", "10 1-0.5j\n0.25 1e-07-0j\n");
    must_write("a.CSV", (table_view){2, 2, false, values, coordinate}, 1);
    assert_file_is("a.CSV", "10.0,1.0,1e-07\n0.25,-0.5,-0.0\n");
}
END_TEST

START_TEST(writes_raw)
{
    must_write("a.bin", (table_view){2, 1, false, values, coordinate}, 1);
    assert_bytes("a.bin", (double[]){10, 0.25, 1, -0.5}, sizeof(double[4]));
    must_write("a.f32", (table_view){2, 1, false, values + 1, coordinate}, 1);
    assert_bytes("a.f32", (float[]){10, 0.25F, -0.5F, 1e-7F}, sizeof(float[4]));
    must_write("a.c128", (table_view){2, 1, false, values, NULL}, 1);
    assert_bytes("a.c128", (double[]){1, 0, -0.5, 0}, sizeof(double[4]));
    must_write("a.c128", (table_view){1, 1, true, values, coordinate}, 1);
    assert_bytes("a.c128", (double[]){10, 0, 1, -0.5}, sizeof(double[4]));
}
END_TEST

START_TEST(refuses_to_lose_data)
{
    static const double large[] = {1, 3.4028234e38, 2, -3.5e38};
    static const struct {
        io_format format;
        table_view view;
        const char *error;
    } cases[] = {
        {FORMAT_F64, {2, 1, true, values, NULL}, "complex"},
        {FORMAT_F32, {2, 1, true, values, NULL}, "complex"},
        {FORMAT_F32, {2, 2, false, large, NULL}, "row 2, column 2: -3.5e+38 is too large for f32"},
        {FORMAT_F32, {2, 1, false, values, large + 2}, "row 2, column 1"},
    };
    put_file("a", "old", 3);
    for (int i = 0; i < COUNT(cases); i++) {
        io_messages messages = {0};
        ck_assert(!table_write("a", cases[i].format, &cases[i].view, 1, &messages));
        ck_assert_msg(strstr(messages.error, cases[i].error), "%s", messages.error);
        assert_file_is("a", "old");
    }
}
END_TEST

static void assert_reads_back(const char *path, table_view view, int threads)
{
    must_write(path, view, threads);
    io_messages messages = {0};
    table data;
    const read_options options = {.vectors = view.columns, .threads = threads};
    ck_assert_msg(table_read(path, &options, &data, &messages), "%s", messages.error);
    ck_assert(data.rows == view.rows && data.columns == view.columns);
    ck_assert(data.is_complex == view.is_complex);
    ck_assert(!memcmp((const char *)data.values, (const char *)view.values,
                      view.rows * view.columns * table_parts(&data) * sizeof(double)));
    table_free(&data);
}

/* Large enough for several threads, with blocks that end inside rows. */
START_TEST(large_tables_read_back)
{
    static const size_t shapes[][2] = {{170003, 1}, {1, 170003}, {7, 24287}};
    const size_t rows = shapes[_i][0];
    const size_t columns = shapes[_i][1];
    double *numbers = malloc(2 * rows * columns * sizeof *numbers);
    random_state state = random_seed(5);
    for (size_t i = 0; i < 2 * rows * columns; i++)
        numbers[i] = ldexp(random_between(&state, -1, 1), (int)random_below(&state, 2090) - 1070);
    const table_view real = {rows, columns, false, numbers, NULL};
    const table_view pairs = {rows, columns, true, numbers, NULL};
    assert_reads_back("a.txt", real, 3);
    assert_reads_back("a.csv", pairs, 2);
    assert_reads_back("a.npy", pairs, 2);
    assert_reads_back("a.f64", real, 1);
    free(numbers);
}
END_TEST

START_TEST(names_formats)
{
    for (io_format format = FORMAT_TEXT; format <= FORMAT_C128; format++) {
        ck_assert_int_eq(format_from_name(format_name(format)), format);
        ck_assert_int_eq(format_from_path(format_extension(format)), format);
    }
    ck_assert_int_eq(format_from_path("a.b.RAW"), FORMAT_F64);
    ck_assert_int_eq(format_from_path("a.npy/b"), FORMAT_AUTO);
    ck_assert_int_eq(format_from_name("bin"), FORMAT_AUTO);
}
END_TEST

static void write_with_header(const char *path, const char *const names[2])
{
    io_messages messages = {0};
    output *out = output_open(path, &messages);
    const table_header header = {names, 2, (const char *[]){"a\nb"}, 1};
    const table_view view = {1, 2, false, (double[]){0.5, 1.5}, NULL};
    const io_format format = format_from_path(path);
    ck_assert(out && table_write_header(out, format, &header, &messages) &&
              table_write_to(out, format, &view, 1, &messages) &&
              output_finish(out, true, &messages));
}

START_TEST(names_stay_text)
{
    write_with_header("a", (const char *[]){"k", "F (1/cm)"});
    assert_file_is("a", "# a b\n# k \"F (1/cm)\"\n0.5 1.5\n");
    write_with_header("a.csv", (const char *[]){"=SUM(A1)", "a,\"b\"\r"});
    assert_file_is("a.csv", "\"'=SUM(A1)\",\"a,\"\"b\"\" \"\n0.5,1.5\n");

    static const char *const names[] = {"k",   "+1",   "-x",   "@a", "300",   "nan", "1,5",
                                        "a;b", "#N/A", "'q'",  "\"", "T:",    "(m)", "a | b",
                                        "% f", "1:k",  "ξ(r)", "NA", "col=1", "L"};
    for (int i = 0; i < 2 * COUNT(names) * COUNT(names); i++) {
        const char *path = i % 2 ? "a.csv" : "a";
        const char *const pair[] = {names[i / 2 % COUNT(names)], names[i / 2 / COUNT(names)]};
        write_with_header(path, pair);
        io_messages messages = {0};
        table data;
        ck_assert_msg(table_read(path, &(read_options){0}, &data, &messages), "%s", messages.error);
        ck_assert_msg(data.rows == 1 && data.names && !strcmp(data.names[0], pair[0]) &&
                          !strcmp(data.names[1], pair[1]),
                      "%s and %s did not come back from %s", pair[0], pair[1], path);
        table_free(&data);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("write");
    TCase *tests = case_with_folder("write");
    tcase_add_test(tests, writes_text);
    tcase_add_test(tests, writes_raw);
    tcase_add_test(tests, refuses_to_lose_data);
    tcase_add_loop_test(tests, large_tables_read_back, 0, 3);
    tcase_add_test(tests, names_formats);
    tcase_add_test(tests, names_stay_text);
    suite_add_tcase(suite, tests);
    return suite;
}
