/* Raw and npy input: layouts, pipes, limits and damage. tests/formats has the types. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/fixture.h"
#include "support/random.h"

static const double six[] = {1, 2, 3, 4, 5, 6};

typedef struct npy_file {
    char bytes[400];
    size_t size;
} npy_file;

/* Version 1, with the first `size` bytes of `six`. */
static npy_file make_npy(const char *header, size_t size)
{
    npy_file file = {"\x93NUMPY\x01", 10 + strlen(header) + size};
    file.bytes[8] = (char)strlen(header);
    memcpy(stpcpy(file.bytes + 10, header), six, size);
    return file;
}

static void assert_reads(const void *bytes, size_t size, read_options options, const char *expected)
{
    table data = must_read(bytes, size, options, NULL);
    char *shown = show_table(&data);
    ck_assert_str_eq(shown, expected);
    free(shown);
    table_free(&data);
}

START_TEST(reads_raw)
{
    const float floats[] = {1.5F, -2};
    assert_reads(floats, sizeof floats, (read_options){.format = FORMAT_F32}, "1.5/-2");
    assert_reads(six, sizeof six, (read_options){.format = FORMAT_C128}, "1+2j/3+4j/5+6j");
    read_options options = {.format = FORMAT_F64, .vectors = 3, .row_is_vector = true};
    assert_reads(six, sizeof six, options, "1 3 5/2 4 6");
    assert_reads(six, 3 * sizeof(double), options, "1 2 3");
    options.columns = "3,1";
    assert_reads(six, sizeof six, options, "5 1/6 2");
}
END_TEST

START_TEST(refuses_bad_raw)
{
    read_options options = {.format = FORMAT_F64};
    must_refuse(six, 20, options, "20 bytes, is not a multiple of the 8");
    options.vectors = 4;
    must_refuse(six, sizeof six, options, "6 values cannot be split into 4 vectors");

    options.vectors = 2;
    double values[5000] = {0};
    values[4999] = -INFINITY;
    must_refuse(values, sizeof values, options, "row 2500, column 2: the value is infinite");
    values[1500] = NAN;
    must_refuse(values, sizeof values, options, "row 1501, column 1: the value is NaN");

    table data;
    io_messages messages = {0};
    ck_assert(!table_read_bytes("a.raw", "1 2 3 4\n", 8, &(read_options){0}, &data, &messages));
    ck_assert_ptr_nonnull(strstr(messages.error, "looks like text"));
}
END_TEST

START_TEST(reads_headers_from_other_writers)
{
    npy_file file = make_npy("{\"shape\":(2L,3L),\"fortran_order\":False,\"descr\":\"=f8\"}", 48);
    assert_reads(file.bytes, file.size, (read_options){0}, "1 2 3/4 5 6");
    assert_reads(file.bytes, file.size, (read_options){.format = FORMAT_F64}, "1 2 3/4 5 6");
    file = make_npy("{'descr': '<f8', 'fortran_order': False, 'shape': (1, 2), }\n", 16);
    assert_reads(file.bytes, file.size, (read_options){.row_is_vector = true}, "1/2");
}
END_TEST

START_TEST(refuses_bad_headers)
{
    static const char *const cases[][3] = {
        {"'<f8'", "(5,)", "followed by 8 more bytes"},
        {"'<f8'", "(7,)", "promises 56 bytes of data, but the file ends after 48"},
        {"'<f8'", "(1, 2, 3)", "3 dimensions"},
        {"'<f8'", "()", "0 dimensions"},
        {"'<f8'", "(0, 3)", "the array is empty"},
        {"'<f8'", "(-6,)", "damaged"},
        {"'<f8'", "(99999999999999999999999,)", "damaged"},
        {"'<f8'", "(4000000001,)", "rows are more than the limit of 4000000000"},
        {"'<f8'", "(1, 100000001)", "columns are more than the limit of 100000000"},
        {"'<U2'", "(6,)", "'<U2', is not a real, complex or integer type"},
        {"'|O'", "(6,)", "'|O'"},
        {"'<c17'", "(3,)", "'<c17'"},
        {"''", "(6,)", "type"},
        {"[('x', '<f8')]", "(6,)", "named fields"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        char header[120];
        snprintf(header, sizeof header, "{'descr': %s, 'fortran_order': False, 'shape': %s}",
                 cases[i][0], cases[i][1]);
        const npy_file file = make_npy(header, sizeof six);
        must_refuse(file.bytes, file.size, (read_options){0}, cases[i][2]);
    }
    must_refuse("\x93NUMPY\x04\0\0\0", 10, (read_options){0}, "version 4");
    must_refuse("\x93NUMPY\x02\0\0\0\0\x01", 12, (read_options){0}, "more than the limit");
    must_refuse("1 2 3", 5, (read_options){.format = FORMAT_NPY}, "not an npy file");
}
END_TEST

START_TEST(refuses_every_truncation)
{
    const npy_file file = make_npy("{'descr': '<f8', 'fortran_order': True, 'shape': (6,)}", 48);
    for (size_t size = 6; size < file.size; size++)
        must_refuse(file.bytes, size, (read_options){0}, "truncated");
}
END_TEST

/* Reads `bytes` from a FIFO, which has no size, or from a file. */
static bool read_through(bool fifo, const void *bytes, size_t size, read_options options,
                         table *data, io_messages *messages)
{
    unlink("in");
    if (!fifo) {
        put_file("in", bytes, size);
    } else if (mkfifo("in", 0600) == 0 && fork() == 0) {
        FILE *file = fopen("in", "wb");
        fwrite(bytes, 1, size, file);
        _exit(fclose(file));
    }
    const bool ok = table_read("in", &options, data, messages);
    wait(NULL);
    return ok;
}

/* The sizes lie on each side of the head and of each buffer of a pipe. */
START_TEST(reads_files_and_pipes_of_any_size)
{
    static const size_t counts[] = {1, 511, 512, 513, 1 << 15, (1 << 15) + 1, (1 << 22) + 3};
    random_state state = random_seed(4);
    const size_t most = counts[COUNT(counts) - 1];
    double *values = malloc(most * sizeof *values);
    random_fill(&state, values, most);
    read_options options = {.format = FORMAT_F64, .threads = 3};
    io_messages messages = {0};
    table data;
    for (int i = 0; i < COUNT(counts); i++) {
        const size_t size = counts[i] * sizeof *values;
        ck_assert_msg(read_through(_i, values, size, options, &data, &messages), "%s",
                      messages.error);
        ck_assert(data.rows == counts[i] && !memcmp((char *)data.values, (char *)values, size));
        table_free(&data);
    }
    options.memory_limit = 2 << 20;
    ck_assert(!read_through(_i, values, 4 << 20, options, &data, &messages));
    ck_assert_ptr_nonnull(strstr(messages.error, "MiB of memory, but only 2 MiB is available"));
    free(values);
}
END_TEST

START_TEST(says_why_a_path_cannot_be_read)
{
    static const char *const cases[][2] = {
        {"absent", "absent: cannot open: No such file"},
        {".", ".: cannot read: Is a directory"},
        {"/dev/zero", "binary data"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        io_messages messages = {0};
        table data;
        ck_assert(!table_read(cases[i][0], &(read_options){0}, &data, &messages));
        ck_assert_msg(strstr(messages.error, cases[i][1]), "%s", messages.error);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("binary");
    TCase *tests = case_with_folder("binary");
    tcase_add_test(tests, reads_raw);
    tcase_add_test(tests, refuses_bad_raw);
    tcase_add_test(tests, reads_headers_from_other_writers);
    tcase_add_test(tests, refuses_bad_headers);
    tcase_add_test(tests, refuses_every_truncation);
    tcase_add_loop_test(tests, reads_files_and_pipes_of_any_size, 0, 2);
    tcase_add_test(tests, says_why_a_path_cannot_be_read);
    suite_add_tcase(suite, tests);
    return suite;
}
