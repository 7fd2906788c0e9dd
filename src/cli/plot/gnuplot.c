/* The script is gnuplot's standard input and the picture its standard output, so gnuplot never
 * learns a path. Both are files in memory: neither side can block the other, and gnuplot, which
 * does not report a full disk, never writes to one. */
#include "cli/plot/gnuplot.h"

#include "cli/run/session.h"
#include "io/output.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* A longer label would run off the picture. */
enum { LONGEST_LABEL = 80 };

static const gnuplot_terminal terminals[] = {
    {".png", "pngcairo", 1000, 360, "font 'sans,11' linewidth 1.5"},
    {".svg", "svg", 1000, 360, "font 'sans,14' linewidth 1.5 background 'white'"},
    {".pdf", "pdfcairo", 7, 2.6, "font 'sans,11'"},
};

const gnuplot_terminal *gnuplot_terminal_for(const char *path)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof terminals / sizeof terminals[0]; i++)
        if (strcasecmp(extension, terminals[i].extension) == 0)
            return &terminals[i];
    return NULL;
}

static exit_status cannot_plot(const char *path, int code)
{
    if (code == ENOENT)
        return FAILURE("%s: --plot needs gnuplot, which is not on the PATH. Install it (Debian, "
                       "Ubuntu: apt install gnuplot-nox). The result itself is written",
                       path);
    return FAILURE("%s: cannot run gnuplot: %s", path, strerror(code));
}

FILE *gnuplot_begin(const char *path, int charts)
{
    const gnuplot_terminal *terminal = gnuplot_terminal_for(path);
    const int descriptor = memfd_create("script", MFD_CLOEXEC);
    FILE *script = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!script) {
        cannot_plot(path, errno);
        if (descriptor >= 0)
            close(descriptor);
        return NULL;
    }
    fprintf(script, "set encoding utf8\nset terminal %s noenhanced size %g,%g %s\n",
            terminal->driver, terminal->width, terminal->chart_height * charts, terminal->style);
    return script;
}

/* gnuplot runs `commands` and expands @macros before it decodes octal escapes, so an escaped byte
 * is only ever text. */
void gnuplot_quote(FILE *script, const char *text)
{
    const char *end = text + strlen(text);
    fputc('"', script);
    for (size_t shown = 0; *text && shown < LONGEST_LABEL; shown++) {
        size_t length = io_character_length(text, end);
        if (length == 0 || iscntrl((unsigned char)*text)) {
            fputc('?', script);
            text += length ? length : 1;
            continue;
        }
        for (; length > 0; length--, text++) {
            const unsigned char byte = (unsigned char)*text;
            /* Digits are escaped too: gnuplot would take one for part of an escape before it. */
            fprintf(script, isalpha(byte) ? "%c" : "\\%03o", byte);
        }
    }
    fputs(*text ? "...\"" : "\"", script);
}

/* 0, or an errno. */
static int spawn(int script, int picture, pid_t *child)
{
    static char program[] = "gnuplot";
    static char no_start_up_files[] = "--default-settings";
    static char script_path[] = "/dev/stdin"; /* named, so that an error ends it with a status */
    char *const arguments[] = {program, no_start_up_files, script_path, NULL};
    posix_spawn_file_actions_t actions;
    int code = posix_spawn_file_actions_init(&actions);
    if (code != 0)
        return code;
    code = posix_spawn_file_actions_adddup2(&actions, script, STDIN_FILENO);
    if (code == 0)
        code = posix_spawn_file_actions_adddup2(&actions, picture, STDOUT_FILENO);
    if (code == 0)
        code = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static exit_status draw(FILE *script, int picture, const char *path)
{
    if (fflush(script) != 0 || fseek(script, 0, SEEK_SET) != 0)
        return cannot_plot(path, errno);
    signal(SIGCHLD, SIG_DFL); /* if our parent left it ignored, the status would be lost */
    pid_t child = 0;
    const int code = spawn(fileno(script), picture, &child);
    if (code != 0)
        return cannot_plot(path, code);
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0)
        if (errno != EINTR)
            return cannot_plot(path, errno);
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != 0 || lseek(picture, 0, SEEK_END) <= 0)
        return FAILURE("%s: gnuplot failed to draw it. The result itself is written", path);
    return STATUS_DONE;
}

static bool copy_picture(int picture, output *out, io_messages *messages)
{
    char bytes[BUFSIZ];
    for (off_t offset = 0;;) {
        const ssize_t count = pread(picture, bytes, sizeof bytes, offset);
        if (count <= 0)
            return count == 0 || io_fail_system(messages, output_name(out), "write", errno);
        if (!output_write(out, bytes, (size_t)count, messages))
            return false;
        offset += count;
    }
}

static exit_status save(int picture, const char *path)
{
    io_messages messages = {0};
    output *out = output_open(path, &messages);
    if (!out || !copy_picture(picture, out, &messages)) {
        output_discard(out);
        return session_io_failure(&messages);
    }
    return output_commit(out, &messages) ? STATUS_DONE : session_io_failure(&messages);
}

exit_status gnuplot_finish(FILE *script, const char *path)
{
    const int picture = memfd_create("picture", MFD_CLOEXEC);
    exit_status status = picture < 0 ? cannot_plot(path, errno) : draw(script, picture, path);
    if (status == STATUS_DONE)
        status = save(picture, path);
    if (picture >= 0)
        close(picture);
    fclose(script);
    return status;
}
