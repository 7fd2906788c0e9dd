/* A file that is written out of sight and then takes its target's place. Functions return 0 or an
 * errno value. */
#ifndef HANKEL_IO_TEMPORARY_H
#define HANKEL_IO_TEMPORARY_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct temporary {
    int descriptor;
    char target[PATH_MAX];
    char name[PATH_MAX];    /* empty while the file has none */
    struct temporary *next; /* among those that have a name, for the signal handler */
} temporary;

/* Creates the file for `file->target`: with no name if the file system allows. */
int temporary_create(temporary *file, mode_t mode);

/* The way that temporary_create takes without O_TMPFILE: on NFS, and outside Linux. */
int temporary_create_named(temporary *file, mode_t mode);

/* Puts the file in the target's place. */
int temporary_publish(temporary *file);

/* Closes the file, and removes it unless it was published. */
void temporary_close(temporary *file);

/* For a signal handler that is about to end the process: removes every file that has a name, and
 * lets no thread make another. */
void temporary_remove_all(void);

#endif
