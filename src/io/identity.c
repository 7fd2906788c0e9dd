/* A file that exists is known by its device and inode, which settles every kind of link. For one
 * that does not, the path is walked name by name, as it will resolve once its folders are made. */
#include "io/identity.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/path.h"

typedef struct walk {
    char folder[PATH_MAX]; /* the part that exists, ending in a slash */
    char *missing;         /* the part below it that does not */
    int links_left;
} walk;

/* False if `path` would grow too long. */
static bool append(char path[PATH_MAX], const char *before, const char *name, size_t length)
{
    const size_t used = strlen(path);
    return (size_t)snprintf(path + used, PATH_MAX - used, "%s%.*s", before, (int)length, name) <
           PATH_MAX - used;
}

/* Takes one name. If that is a link to nothing yet, `link` gets its text instead. */
static bool step(walk *state, const char *name, size_t length, char link[PATH_MAX])
{
    link[0] = '\0';
    if (length == 0 || (length == 1 && name[0] == '.'))
        return true;
    if (state->missing[0]) {
        if (length != strlen("..") || strncmp(name, "..", length) != 0)
            return append(state->missing, "/", name, length);
        *strrchr(state->missing, '/') = '\0';
        return true;
    }
    const size_t known = strlen(state->folder);
    if (!append(state->folder, "", name, length))
        return false;
    struct stat status;
    if (stat(state->folder, &status) == 0)
        return append(state->folder, "/", "", 0);
    const ssize_t link_length = readlink(state->folder, link, PATH_MAX - 1);
    state->folder[known] = '\0';
    if (link_length <= 0)
        return append(state->missing, "/", name, length);
    link[link_length] = '\0';
    return state->links_left-- > 0;
}

/* Finds the last thing on the way that exists, and what is missing below it. */
static bool walk_path(const char *path, struct stat *status, char missing[PATH_MAX])
{
    walk state = {"./", missing, PATH_MOST_LINKS};
    char ahead[PATH_MAX] = "";
    if (!append(ahead, "", path, strlen(path)))
        return false;
    for (const char *name = ahead; *name;) {
        if (name == ahead && *name == '/')
            memcpy(state.folder, "/", sizeof "/");
        const char *end = name + strcspn(name, "/");
        char link[PATH_MAX];
        if (!step(&state, name, (size_t)(end - name), link))
            return false;
        name = *end ? end + 1 : end;
        if (link[0]) { /* its text takes its place */
            if (!append(link, "/", name, strlen(name)))
                return false;
            name = memcpy(ahead, link, strlen(link) + 1);
        }
    }
    const size_t length = strlen(state.folder);
    if (length > 1)
        state.folder[length - 1] = '\0'; /* new/../file ends at a file, which takes no slash */
    return stat(state.folder, status) == 0;
}

static int descriptor_behind(const char *path, int stream)
{
    if (path_is_standard_stream(path))
        return stream;
    char target[PATH_MAX];
    return path_follow_links(path, target) == 0 ? path_descriptor(target) : -1;
}

void identity_find(const char *path, int stream, file_identity *found)
{
    struct stat status = {0};
    found->missing[0] = '\0';
    found->descriptor = descriptor_behind(path, stream);
    const bool is_known = found->descriptor >= 0 ? fstat(found->descriptor, &status) == 0
                                                 : stat(path, &status) == 0 ||
                                                       walk_path(path, &status, found->missing);
    found->keeps_data =
        is_known && (found->missing[0] || S_ISREG(status.st_mode) || S_ISBLK(status.st_mode));
    found->device = status.st_dev;
    found->inode = status.st_ino;
}

bool identity_is_same(const file_identity *a, const file_identity *b)
{
    return a->keeps_data && b->keeps_data && a->device == b->device && a->inode == b->inode &&
           strcmp(a->missing, b->missing) == 0;
}

bool identity_appends(const file_identity *later, const file_identity *earlier)
{
    const int flags = later->descriptor < 0 ? -1 : fcntl(later->descriptor, F_GETFL);
    if (flags < 0 || earlier->descriptor < 0)
        return false;
    if ((flags & O_APPEND) || later->descriptor == earlier->descriptor)
        return true;
    /* Copies of a descriptor share their flags as they share their position. O_NONBLOCK means
     * nothing to a file, so turning it over for a moment shows a copy and disturbs nobody. */
    const int before = fcntl(earlier->descriptor, F_GETFL);
    (void)fcntl(later->descriptor, F_SETFL, flags ^ O_NONBLOCK);
    const bool is_copy = fcntl(earlier->descriptor, F_GETFL) != before;
    (void)fcntl(later->descriptor, F_SETFL, flags);
    return is_copy;
}
