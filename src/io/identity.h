/* Tells whether two paths lead to one file, however they are spelt, even before it exists. */
#ifndef HANKEL_IO_IDENTITY_H
#define HANKEL_IO_IDENTITY_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct file_identity {
    /* False for a pipe, a terminal or /dev/null, where nothing can be overwritten, and for a path
     * that leads nowhere. */
    bool keeps_data;
    int descriptor; /* the open one that the path stands for, or -1 */
    dev_t
        device; /* of the file or, if it does not exist, of the last folder on its way that does */
    ino_t inode;
    char missing[PATH_MAX]; /* the way on from that folder, "/new/name"; empty if the file exists */
} file_identity;

/* `path` NULL or "-" is the descriptor `stream`. */
void identity_find(const char *path, int stream, file_identity *found);

/* Whether both are one file that keeps data. */
bool identity_is_same(const file_identity *a, const file_identity *b);

/* For two outputs that are the same file: whether what goes to `later` lands behind what went to
 * `earlier`, as it does through one descriptor, through copies of one (2>&1), and with >>. */
bool identity_appends(const file_identity *later, const file_identity *earlier);

#endif
