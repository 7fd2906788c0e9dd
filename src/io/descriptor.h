/* read and write that finish the job: they go on after a signal, a partial transfer, or a
 * descriptor that another program left non-blocking. Both return 0 or an errno value. */
#ifndef HANKEL_IO_DESCRIPTOR_H
#define HANKEL_IO_DESCRIPTOR_H

#include <stddef.h>
#include <sys/types.h>

/* Reads at `offset`, or where the descriptor stands if that is negative. `*taken` is less than
 * `size` only at the end of the file or after an error. */
int descriptor_read(int descriptor, char *bytes, size_t size, off_t offset, size_t *taken);

int descriptor_write(int descriptor, const char *bytes, size_t size);

#endif
