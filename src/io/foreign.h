/* Files of other programs, which we do not read but can name. */
#ifndef HANKEL_IO_FOREIGN_H
#define HANKEL_IO_FOREIGN_H

#include "io/source.h"

/* What the input's first bytes say that it is, and what to do about it: "an HDF5 file; save the
 * array as npy". NULL if they say nothing. */
const char *foreign_by_signature(const source *in);

/* The same for input that is known not to be text, by weaker signs. */
const char *foreign_binary(const source *in);

/* The bytes in the first record, if `bytes` starts with one of Fortran's: its length in 4 bytes of
 * either order, the data, and the length again. Otherwise 0. */
size_t foreign_record_length(const char *bytes, size_t size);

#endif
