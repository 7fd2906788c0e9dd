/* What the suites of this folder share: tables from strings, and a scratch folder. */
#ifndef HANKEL_TESTS_IO_FIXTURE_H
#define HANKEL_TESTS_IO_FIXTURE_H

#include "io/read.h"
#include "support/suite.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* The start of a file, legible in a failure's message whatever its encoding. */
typedef struct preview {
    char text[600];
} preview;

preview preview_of(const void *bytes, size_t size);

/* Must succeed. `messages` may be NULL. */
table must_read(const void *bytes, size_t size, read_options options, io_messages *messages);

/* Must fail, with `expected` in the error. */
void must_refuse(const void *bytes, size_t size, read_options options, const char *expected);

/* The table by printf's %g, rows separated by slashes: "1 2/3 4". Use free(). */
char *show_table(const table *data);

/* A case whose tests each run in a new, empty working directory. */
TCase *case_with_folder(const char *name);

void put_file(const char *path, const void *bytes, size_t size);

/* The file's bytes and a terminator. Use free(). `size` may be NULL. */
char *get_file(const char *path, size_t *size);

void assert_file_is(const char *path, const char *text);

/* Names in the working directory, hidden ones too. */
int count_files(void);

#endif
