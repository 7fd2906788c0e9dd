/* What a path stands for. */
#ifndef HANKEL_IO_PATH_H
#define HANKEL_IO_PATH_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* As many symbolic links as Linux follows in one path. */
enum { PATH_MOST_LINKS = 40 };

/* NULL or "-": standard input or output. */
bool path_is_standard_stream(const char *path);

/* The length of the folder in `path`, with its slash. */
size_t path_folder_length(const char *path);

/* The descriptor that a name such as /dev/stdout or /dev/fd/3 stands for, or -1. Opening it anew,
 * or replacing the file behind it, would lose what the shell's >> has there. */
int path_descriptor(const char *path);

/* Follows symbolic links to a path that is no link, or that names a descriptor. It need not exist.
 * Returns 0 or an errno value. */
int path_follow_links(const char *path, char target[PATH_MAX]);

#endif
