/* The script is gnuplot's standard input and the picture its standard output, so gnuplot never
 * learns a path. The script is a file and the picture a pipe: neither side can block the other,
 * and gnuplot, which does not report a full disk, never writes to one. */
#include "cli/plot/gnuplot.h"

#include "io/output.h"
#include "io/platform.h"
#include "io/source.h"
#include "io/utf8.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
extern char **environ; /* which no header declares there */
#endif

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

/* A file with no name, in memory where the system has such. NULL sets errno. */
static FILE *open_script(void)
{
#ifdef PLATFORM_HAS_MEMORY_FILES
    const int descriptor = memfd_create("script", MFD_CLOEXEC);
    FILE *script = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (script)
        return script;
    if (descriptor >= 0)
        close(descriptor);
#endif
    return tmpfile();
}

FILE *gnuplot_begin(const char *path, int charts)
{
    const gnuplot_terminal *terminal = gnuplot_terminal_for(path);
    FILE *script = open_script();
    if (!script) {
        message("%s: cannot make a temporary file for gnuplot: %s", path, strerror(errno));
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
        size_t length = utf8_printable_length(text, end);
        if (length == 0) {
            fputc('?', script);
            text++;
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

/* Starts gnuplot on the script, and sets the descriptor from which the picture comes. 0, or an
 * errno. */
static int start(FILE *script, pid_t *child, int *picture)
{
    int ends[2];
    if (fflush(script) != 0 || ferror(script) || fseek(script, 0, SEEK_SET) != 0 || pipe(ends) != 0)
        return errno ? errno : EIO;
    (void)fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    (void)fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    signal(SIGCHLD, SIG_DFL); /* if our parent left it ignored, the status would be lost */
    const int code = spawn(fileno(script), ends[1], child);
    close(ends[1]);
    if (code != 0)
        close(ends[0]);
    *picture = ends[0];
    return code;
}

static exit_status draw(FILE *script, const char *path, source_bytes *picture)
{
    pid_t child = 0;
    int descriptor = -1;
    const int code = start(script, &child, &descriptor);
    if (code != 0)
        return cannot_plot(path, code);
    io_messages messages = {0};
    source in = {.name = path, .options = &(read_options){0}, .messages = &messages};
    const bool is_read = source_start(&in, descriptor) && source_take_all(&in, false, picture);
    close(descriptor);
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0)
        if (errno != EINTR)
            return cannot_plot(path, errno);
    if (!is_read)
        return message_io_failure(&messages);
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != 0 || picture->size == 0)
        return FAILURE("%s: gnuplot failed to draw it. The result itself is written", path);
    return STATUS_DONE;
}

static exit_status save(source_bytes picture, const char *path)
{
    io_messages messages = {0};
    output *out = output_open(path, &messages);
    const bool written = out && output_write(out, picture.data, picture.size, &messages);
    return output_finish(out, written, &messages) ? STATUS_DONE : message_io_failure(&messages);
}

exit_status gnuplot_finish(FILE *script, const char *path)
{
    source_bytes picture = {0};
    exit_status status = draw(script, path, &picture);
    if (status == STATUS_DONE)
        status = save(picture, path);
    free(picture.data);
    fclose(script);
    return status;
}
