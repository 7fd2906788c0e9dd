/* The helpers of fixture.h. */
#include "fixture.h"

#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

preview preview_of(const void *bytes, size_t size)
{
    preview start = {""};
    const unsigned char *at = bytes;
    for (size_t i = 0, used = 0; i < size && used + 1 < sizeof start.text; i++)
        if (at[i] != 0)
            start.text[used++] = (char)(at[i] == '\r' ? '\n' : at[i] < 0x80 ? at[i] : '?');
    return start;
}

table must_read(const void *bytes, size_t size, read_options options, io_messages *messages)
{
    io_messages own = {0};
    messages = messages ? messages : &own;
    table data;
    if (!table_read_bytes("in", bytes, size, &options, &data, messages))
        ck_abort_msg("%s\nin:\n%s", messages->error, preview_of(bytes, size).text);
    return data;
}

void must_refuse(const void *bytes, size_t size, read_options options, const char *expected)
{
    io_messages messages = {0};
    table data;
    const bool ok = table_read_bytes("in", bytes, size, &options, &data, &messages);
    if (ok || data.values || !strstr(messages.error, expected))
        ck_abort_msg("expected '%s', got '%s'\nin:\n%s", expected, messages.error,
                     preview_of(bytes, size).text);
}

char *show_table(const table *data)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (size_t row = 0; row < data->rows; row++) {
        for (size_t column = 0; column < data->columns; column++) {
            const double *value = table_column(data, column) + row * table_parts(data);
            fprintf(stream, "%s%g", column > 0 ? " " : row > 0 ? "/" : "", value[0]);
            if (data->is_complex)
                fprintf(stream, "%+gj", value[1]);
        }
    }
    fclose(stream);
    return text;
}

static void enter_folder(void)
{
    char path[PATH_MAX];
    const char *parent = getenv("TMPDIR");
    snprintf(path, sizeof path, "%s/hankel-io-XXXXXX", parent ? parent : "/tmp");
    ck_assert(mkdtemp(path) && chdir(path) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void leave_folder(void)
{
    char path[PATH_MAX];
    ck_assert(getcwd(path, sizeof path) && strstr(path, "/hankel-io-") && chdir("..") == 0);
    ck_assert_int_eq(nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

TCase *case_with_folder(const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    return tests;
}

void put_file(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    ck_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

char *get_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file && fseek(file, 0, SEEK_END) == 0, "cannot read %s", path);
    const size_t length = (size_t)ftell(file);
    rewind(file);
    char *bytes = calloc(length + 1, 1);
    ck_assert_uint_eq(fread(bytes, 1, length, file), length);
    fclose(file);
    if (size)
        *size = length;
    return bytes;
}

void assert_file_is(const char *path, const char *text)
{
    char *found = get_file(path, NULL);
    ck_assert_str_eq(found, text);
    free(found);
}

int count_files(void)
{
    DIR *folder = opendir(".");
    int count = -2; /* . and .. */
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}
