/* NumPy's .npy format: a signature, a version, a Python dictionary as text, and the array. */
#ifndef HANKEL_IO_NPY_H
#define HANKEL_IO_NPY_H

#include "io/source.h"
#include "io/table.h"

/* The header that we write. NumPy pads it to a multiple of 64 bytes. */
enum { NPY_HEADER_BYTES = 128 };

bool npy_has_signature(const source *in);

bool npy_read(source *in, table *result);

/* For doubles stored column after column. One column has the shape (rows,). */
void npy_make_header(char header[NPY_HEADER_BYTES], size_t rows, size_t columns, bool is_complex);

#endif
