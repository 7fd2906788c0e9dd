/* Decides what a path for output is (a descriptor, a device or FIFO, or a file to be replaced) and
 * writes to it accordingly. */
#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/descriptor.h"
#include "io/path.h"
#include "io/platform.h"
#include "io/temporary.h"

#ifdef PLATFORM_HAS_ACL_ATTRIBUTE
#include <sys/xattr.h>
#endif

enum {
    MOST_ACL_BYTES = 4096, /* about 500 entries */
    NEW_FILE_MODE = 0666,  /* before the umask */
    SIGNAL_STATUS = 128,   /* a shell reports death by a signal as this plus its number */
};

typedef enum output_kind {
    INHERITED, /* a descriptor that the process was given, and that stays open */
    DIRECT,    /* a device or a FIFO */
    REPLACED
} output_kind;

struct output {
    output_kind kind;
    int descriptor;
    temporary file; /* REPLACED only */
    char name[];
};

static void end_on_signal(int number)
{
    temporary_remove_all();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
    sigset_t only;
    (void)sigemptyset(&only);
    (void)sigaddset(&only, number);
    (void)pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    _exit(SIGNAL_STATUS + number); /* a container's first process is not ended by its own signal */
}

void output_handle_signals(void)
{
    /* Schedulers send SIGUSR1, SIGUSR2 and SIGXCPU as warnings and at time limits. */
    static const int fatal[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE,
                                SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    struct sigaction action = {.sa_handler = end_on_signal};
    (void)sigfillset(&action.sa_mask);
    for (size_t i = 0; i < sizeof fatal / sizeof fatal[0]; i++) {
        struct sigaction before;
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL)
            (void)sigaction(fatal[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN);
}

static void keep_acl(const temporary *file)
{
#ifdef PLATFORM_HAS_ACL_ATTRIBUTE
    static const char acl_name[] = "system.posix_acl_access";
    char acl[MOST_ACL_BYTES];
    const ssize_t size = getxattr(file->target, acl_name, acl, sizeof acl);
    if (size > 0)
        (void)fsetxattr(file->descriptor, acl_name, acl, (size_t)size, 0);
    else
        (void)fremovexattr(file->descriptor, acl_name); /* one that the folder handed down */
#else
    (void)file;
#endif
}

/* As far as the user may and the file system can. */
static void keep_permissions(const temporary *file, const struct stat *old)
{
    mode_t mode = old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    if (fchown(file->descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(file->descriptor, (uid_t)-1, old->st_gid) != 0)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3; /* our group gets what others had */
    keep_acl(file);
    (void)fchmod(file->descriptor, mode);
}

static int open_path(output *out, const char *path)
{
    int code = *path ? path_follow_links(path, out->file.target) : ENOENT;
    if (code != 0)
        return code;
    out->descriptor = path_descriptor(out->file.target);
    if (out->descriptor >= 0)
        return fcntl(out->descriptor, F_GETFD) < 0 ? errno : 0;

    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT)
        return errno;
    if (exists && !S_ISREG(old.st_mode)) {
        out->kind = DIRECT;
        out->descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        return out->descriptor < 0 ? errno : 0;
    }
    if (exists && access(path, W_OK) != 0) /* a rename would ignore that it is read-only */
        return errno;
    out->kind = REPLACED;
    code = temporary_create(&out->file, exists ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
    out->descriptor = out->file.descriptor;
    if (code == 0 && exists)
        keep_permissions(&out->file, &old);
    return code;
}

output *output_open(const char *path, io_messages *messages)
{
    const bool standard = path_is_standard_stream(path);
    const char *name = standard ? "standard output" : path;
    output *out = malloc(sizeof *out + strlen(name) + 1);
    int code = ENOMEM;
    if (out) {
        out->kind = INHERITED;
        out->descriptor = STDOUT_FILENO;
        memcpy(out->name, name, strlen(name) + 1);
        code = standard ? 0 : open_path(out, path);
    }
    if (code == 0)
        return out;
    io_fail_system(messages, name, "write", code);
    if (out && out->kind == REPLACED && code == EACCES)
        io_advise(messages, " (its folder must allow a new file)");
    free(out);
    return NULL;
}

static bool succeeded(const output *out, int code, io_messages *messages)
{
    return code == 0 || io_fail_system(messages, out->name, "write", code);
}

bool output_write(output *out, const void *bytes, size_t size, io_messages *messages)
{
    return succeeded(out, descriptor_write(out->descriptor, bytes, size), messages);
}

const char *output_name(const output *out)
{
    return out->name;
}

bool output_finish(output *out, bool is_whole, io_messages *messages)
{
    const int code = is_whole && out->kind == REPLACED ? temporary_publish(&out->file) : 0;
    const bool ok = is_whole && succeeded(out, code, messages);
    output_discard(out);
    return ok;
}

void output_discard(output *out)
{
    if (out && out->kind == REPLACED)
        temporary_close(&out->file);
    else if (out && out->kind == DIRECT)
        (void)close(out->descriptor);
    free(out);
}
