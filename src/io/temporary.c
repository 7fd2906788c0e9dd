/* Temporary files that outlive the process only after SIGKILL, and then only until the next run.
 *
 * A file's name, when it needs one, is .TARGET.hankel-I for the first I that is free. Its writer
 * holds a lock on it, so a file of that name without a lock is a leftover and may go. */
#include "io/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/path.h"
#include "io/platform.h"
#include "io/utf8.h"

enum {
    MOST_NAMES = 1000,     /* writers of one target at one time */
    KEPT_NAME_BYTES = 200, /* of the target's name: with our additions, within NAME_MAX */
    SWAP_BYTES = 1 << 20,  /* see swap_with_target */
};

/* A signal handler can reach only globals. A thread blocks signals while it holds the flag, so a
 * handler that waits for the flag runs on another thread. */
static temporary *named_files;
static bool names_busy;

static void wait_for_names(void)
{
    while (__atomic_test_and_set(&names_busy, __ATOMIC_ACQUIRE))
        (void)sched_yield();
}

static void lock_names(sigset_t *saved)
{
    sigset_t all;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_BLOCK, &all, saved);
    wait_for_names();
}

static void unlock_names(const sigset_t *saved)
{
    __atomic_clear(&names_busy, __ATOMIC_RELEASE);
    (void)pthread_sigmask(SIG_SETMASK, saved, NULL);
}

void temporary_remove_all(void)
{
    wait_for_names();
    for (const temporary *file = named_files; file; file = file->next)
        (void)unlink(file->name);
}

static bool make_name(const char *target, int index, char name[PATH_MAX])
{
    const int folder = (int)path_folder_length(target);
    int kept = (int)strnlen(target + folder, KEPT_NAME_BYTES);
    while (kept > 0 && utf8_continues(target[folder + kept]))
        kept--; /* some file systems refuse half a character */
    return snprintf(name, PATH_MAX, "%.*s.%.*s.hankel-%d", folder, target, kept, target + folder,
                    index) < PATH_MAX;
}

static bool is_named(int descriptor, const char *name)
{
    struct stat opened;
    struct stat named;
    return fstat(descriptor, &opened) == 0 && lstat(name, &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

/* False if there was no file of that name that could be opened. */
static bool remove_if_left_over(const char *name)
{
    const int descriptor = open(name, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 && is_named(descriptor, name))
        (void)unlink(name);
    (void)close(descriptor);
    return true;
}

typedef struct descriptor_path {
    char text[sizeof "/proc/self/fd/-2147483648"];
} descriptor_path;

static descriptor_path path_of(int descriptor)
{
    descriptor_path path;
    (void)snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", descriptor);
    return path;
}

static int link_as(const temporary *file, const char *name)
{
    const descriptor_path path = path_of(file->descriptor);
    return linkat(AT_FDCWD, path.text, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0 ? 0 : errno;
}

static int create_as(temporary *file, const char *name, mode_t mode)
{
    const int descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor < 0)
        return errno;
    /* Until it is locked, another process may take it for a leftover. */
    if ((flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) ||
        !is_named(descriptor, name)) {
        (void)close(descriptor);
        return EEXIST;
    }
    file->descriptor = descriptor;
    return 0;
}

/* Gives the open file a name, or creates one with a name if none is open. */
static int take_name(temporary *file, mode_t mode)
{
    int code = EEXIST;
    char name[PATH_MAX];
    int index = 0;
    for (; code == EEXIST && index < MOST_NAMES; index++) {
        if (!make_name(file->target, index, name))
            return ENAMETOOLONG;
        (void)remove_if_left_over(name);
        sigset_t saved;
        lock_names(&saved);
        code = file->descriptor >= 0 ? link_as(file, name) : create_as(file, name, mode);
        if (code == 0) {
            memcpy(file->name, name, strlen(name) + 1);
            file->next = named_files;
            named_files = file;
        }
        unlock_names(&saved);
    }
    /* Several writers that were killed together left the next names too. */
    while (index < MOST_NAMES && make_name(file->target, index, name) && remove_if_left_over(name))
        index++;
    return code;
}

/* Renaming over a file makes ext4 start writing the new one to disk, which takes twice as long as
 * writing it did. Swapping the names is as atomic, and leaves that to the kernel's own time. A
 * small file is not worth it, and keeps the better odds in a power cut.
 *
 * Returns a descriptor that locks the old file, which now has our name; or -1. */
static int swap_with_target(const temporary *file)
{
#ifdef PLATFORM_HAS_NAME_SWAP
    struct stat status;
    if (fstat(file->descriptor, &status) != 0 || status.st_size < SWAP_BYTES)
        return -1;
    const int old = open(file->target, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (old < 0)
        return -1;
    if (fstat(old, &status) == 0 && S_ISREG(status.st_mode) && flock(old, LOCK_EX | LOCK_NB) == 0 &&
        renameat2(AT_FDCWD, file->name, AT_FDCWD, file->target, RENAME_EXCHANGE) == 0)
        return old;
    (void)close(old);
#else
    (void)file;
#endif
    return -1;
}

/* Moves the file to its target, or else removes it. Either way it gives up its name. */
static int give_up_name(temporary *file, bool publish)
{
    sigset_t saved;
    lock_names(&saved);
    const int old = publish ? swap_with_target(file) : -1;
    const int code = publish && old < 0 && rename(file->name, file->target) != 0 ? errno : 0;
    if (!publish || old >= 0 || code != 0)
        (void)unlink(file->name);
    temporary **link = &named_files;
    while (*link != file)
        link = &(*link)->next;
    *link = file->next;
    file->name[0] = '\0';
    unlock_names(&saved);
    if (old >= 0)
        (void)close(old);
    return code;
}

int temporary_create_named(temporary *file, mode_t mode)
{
    file->descriptor = -1;
    file->name[0] = '\0';
    return take_name(file, mode);
}

int temporary_create(temporary *file, mode_t mode)
{
#ifdef PLATFORM_HAS_UNNAMED_FILES
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s.", (int)path_folder_length(file->target), file->target);
    file->name[0] = '\0';
    file->descriptor = open(path, O_RDWR | O_TMPFILE | O_CLOEXEC, mode);
    if (file->descriptor >= 0) {
        /* It can only be given a name through /proc. */
        if (access(path_of(file->descriptor).text, F_OK) == 0)
            return 0;
        (void)close(file->descriptor);
    }
#endif
    return temporary_create_named(file, mode);
}

int temporary_publish(temporary *file)
{
    /* A network file system reports a full disk or quota only when a descriptor is closed. Closing
     * a copy keeps the lock. */
    const int copy = fcntl(file->descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0 || close(copy) != 0)
        return errno;
    if (file->name[0] == '\0') {
        int code = link_as(file, file->target);
        if (code != EEXIST)
            return code;
        (void)flock(file->descriptor, LOCK_EX | LOCK_NB);
        code = take_name(file, 0);
        if (code != 0)
            return code;
    }
    return give_up_name(file, true);
}

void temporary_close(temporary *file)
{
    if (file->name[0] != '\0')
        (void)give_up_name(file, false);
    if (file->descriptor >= 0)
        (void)close(file->descriptor);
    file->descriptor = -1;
}
