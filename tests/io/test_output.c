/* Output is whole or absent, whatever the path names and however the process ends. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/fixture.h"
#include "io/output.h"
#include "io/temporary.h"

static bool write_whole(const char *path, const char *text, io_messages *messages)
{
    output *out = output_open(path, messages);
    if (out && output_write(out, text, strlen(text), messages))
        return output_finish(out, true, messages);
    output_discard(out);
    return false;
}

static void must_write(const char *path, const char *text)
{
    io_messages messages = {0};
    ck_assert_msg(write_whole(path, text, &messages), "%s", messages.error);
}

static void must_fail(const char *path, const char *text, const char *error)
{
    io_messages messages = {0};
    ck_assert(!write_whole(path, text, &messages));
    ck_assert_msg(strstr(messages.error, error), "%s", messages.error);
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    ck_assert_int_eq(lstat(path, &status), 0);
    return status.st_mode;
}

/* As on a file system that has no unnamed files. */
static bool start_named(temporary *file, const char *target, const char *text)
{
    snprintf(file->target, sizeof file->target, "%s", target);
    return temporary_create_named(file, 0666) == 0 &&
           write(file->descriptor, text, strlen(text)) > 0;
}

START_TEST(appears_only_when_committed)
{
    put_file("a", "old", 3);
    io_messages messages = {0};
    output *kept = output_open("a", &messages);
    output *dropped = output_open("b", &messages);
    ck_assert(output_write(kept, "new", 3, &messages) && output_write(dropped, "x", 1, &messages));
    assert_file_is("a", "old");
    output_discard(dropped);
    ck_assert(output_finish(kept, true, &messages));
    assert_file_is("a", "new");
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

/* A large file takes its place in another way than a small one. */
START_TEST(keeps_permissions)
{
    const size_t size = _i ? 3 << 20 : 3;
    char *text = memset(calloc(size + 1, 1), 'x', size);
    umask(027);
    must_write("a", "old");
    ck_assert_uint_eq(mode_of("a"), S_IFREG | 0640);
    chmod("a", 0606);
    must_write("a", text);
    ck_assert_uint_eq(mode_of("a"), S_IFREG | 0606);
    assert_file_is("a", text);
    ck_assert_int_eq(count_files(), 1);
    free(text);
}
END_TEST

START_TEST(follows_links)
{
    ck_assert(!mkdir("d", 0700) && !symlink("../real", "d/inner") && !symlink("d/inner", "link"));
    must_write("link", "made");
    must_write("link", "replaced");
    assert_file_is("real", "replaced");
    ck_assert(S_ISLNK(mode_of("link")) && S_ISLNK(mode_of("d/inner")));
    ck_assert(!symlink("loop", "loop"));
    must_fail("loop", "x", "symbolic links");
}
END_TEST

START_TEST(writes_to_a_fifo)
{
    ck_assert_int_eq(mkfifo("fifo", 0600), 0);
    const int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    must_write("fifo", "abc");
    char text[8] = "";
    ck_assert_int_eq(read(reader, text, sizeof text), 3);
    ck_assert(S_ISFIFO(mode_of("fifo")));

    signal(SIGPIPE, SIG_IGN);
    io_messages messages = {0};
    output *out = output_open("fifo", &messages);
    close(reader);
    ck_assert(!output_write(out, "x", 1, &messages) && messages.code == EPIPE);
    output_discard(out);
}
END_TEST

START_TEST(appends_to_an_open_descriptor)
{
    put_file("log", "1", 1);
    const int saved = dup(STDOUT_FILENO);
    dup2(open("log", O_WRONLY | O_APPEND), STDOUT_FILENO);
    ck_assert(!symlink("/dev/stdout", "link"));
    must_write("/dev/stdout", "2");
    must_write("/dev/fd/1", "3");
    must_write("link", "4");
    must_write("-", "5");
    dup2(saved, STDOUT_FILENO);
    assert_file_is("log", "12345");
}
END_TEST

START_TEST(takes_the_longest_name)
{
    char name[NAME_MAX + 1] = "";
    memset(name, 'n', NAME_MAX);
    must_write(name, "old");
    must_write(name, "new");
    assert_file_is(name, "new");
}
END_TEST

START_TEST(says_why_it_cannot_write)
{
    must_fail("absent/a", "x", "absent/a: cannot write: No such file");
    must_fail(".", "x", "Is a directory");
    must_fail("", "x", "No such file");
    must_fail("/dev/full", "x", "No space left");
    ck_assert_int_eq(count_files(), 0);
}
END_TEST

/* A file-size limit stands in for the disk. */
START_TEST(a_full_disk_leaves_the_old_file)
{
    static char text[1 << 17];
    memset(text, 'x', sizeof text - 1);
    put_file("a", "old", 3);
    output_handle_signals();
    ck_assert(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 16, 1 << 16}));
    must_fail("a", text, "File too large");
    assert_file_is("a", "old");
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

/* Ends a child process by `number` while it has three outputs open, two of them with names. */
static void interrupt_writer(int number)
{
    const pid_t child = fork();
    if (child == 0) {
        signal(number, SIG_DFL);
        output_handle_signals();
        io_messages messages = {0};
        temporary files[2];
        if (start_named(&files[0], "a", "half") && start_named(&files[1], "b", "half") &&
            output_write(output_open("a", &messages), "half", 4, &messages))
            raise(number);
        _exit(1);
    }
    int status = 0;
    waitpid(child, &status, 0);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == number);
}

static const int catchable[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

START_TEST(a_signal_leaves_nothing)
{
    put_file("a", "old", 3);
    interrupt_writer(catchable[_i]);
    assert_file_is("a", "old");
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

START_TEST(an_ignored_signal_stays_ignored)
{
    signal(SIGHUP, SIG_IGN);
    output_handle_signals();
    ck_assert(signal(SIGHUP, SIG_IGN) == SIG_IGN);
}
END_TEST

START_TEST(the_next_run_removes_what_a_kill_left)
{
    put_file("a", "old", 3);
    interrupt_writer(SIGKILL);
    assert_file_is("a", "old");
    ck_assert_int_ge(count_files(), 3);
    must_write("a", "new");
    temporary file;
    ck_assert(start_named(&file, "b", "new") && temporary_publish(&file) == 0);
    temporary_close(&file);
    assert_file_is("b", "new");
    ck_assert_int_eq(count_files(), 2);
}
END_TEST

static void *replace_often(void *text)
{
    for (int i = 0; i < 50; i++) {
        io_messages messages = {0};
        temporary file;
        const bool ok = start_named(&file, "a", text) && temporary_publish(&file) == 0;
        temporary_close(&file);
        if (!ok || !write_whole("a", text, &messages))
            return NULL;
    }
    return text;
}

START_TEST(writers_of_one_path_do_not_mix)
{
    char texts[][5] = {"0000", "1111", "2222", "3333"};
    pthread_t threads[COUNT(texts)];
    for (int i = 0; i < COUNT(texts); i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, replace_often, texts[i]), 0);
    for (int i = 0; i < COUNT(texts); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        ck_assert_ptr_nonnull(result);
    }
    char *found = get_file("a", NULL);
    ck_assert_str_eq(found, texts[found[0] & 3]);
    free(found);
    ck_assert_int_eq(count_files(), 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("output");
    TCase *tests = case_with_folder("output");
    tcase_add_test(tests, appears_only_when_committed);
    tcase_add_loop_test(tests, keeps_permissions, 0, 2);
    tcase_add_test(tests, follows_links);
    tcase_add_test(tests, writes_to_a_fifo);
    tcase_add_test(tests, appends_to_an_open_descriptor);
    tcase_add_test(tests, takes_the_longest_name);
    tcase_add_test(tests, says_why_it_cannot_write);
    tcase_add_test(tests, a_full_disk_leaves_the_old_file);
    tcase_add_loop_test(tests, a_signal_leaves_nothing, 0, COUNT(catchable));
    tcase_add_test(tests, an_ignored_signal_stays_ignored);
    tcase_add_test(tests, the_next_run_removes_what_a_kill_left);
    tcase_add_test(tests, writers_of_one_path_do_not_mix);
    suite_add_tcase(suite, tests);
    return suite;
}
