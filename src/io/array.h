/* Binary arrays: the two kinds of file that hold one, and how its bytes become a table. */
#ifndef HANKEL_IO_ARRAY_H
#define HANKEL_IO_ARRAY_H

#include "io/source.h"
#include "io/table.h"
#include "io/wide_float.h"

typedef struct array_type {
    char kind;        /* of one part, in NumPy's letters: 'f', 'i', 'u' or 'b' */
    size_t part_size; /* bytes */
    bool is_complex;
    bool big_endian;
    wide_format wide; /* of a part wider than a double; array_to_table finds it */
} array_type;

/* How an array is stored. */
typedef struct array_form {
    array_type type;
    size_t rows;
    size_t columns;
    bool by_rows; /* C order */
} array_form;

static inline size_t array_item_size(array_type type)
{
    return type.is_complex ? 2 * type.part_size : type.part_size;
}

bool array_type_is_known(array_type type);

/* `bytes` holds exactly the array, and is used up: if it is already a table of doubles, it becomes
 * the result without a copy. Applies --columns, and refuses values that are not finite,
 * but for NaN under --drop-nan. */
bool array_to_table(source *in, array_form form, source_bytes bytes, table *result);

/* ---- raw.c: f64, f32 and c128 */

/* Reads one of the raw formats. `guessed`: only the extension says that it is raw. */
bool raw_read(source *in, io_format format, bool guessed, table *result);

/* ---- npy.c: a signature, a version, a Python dictionary as text, and the array */

/* The header that we write. NumPy pads it to a multiple of 64 bytes. */
enum { NPY_HEADER_BYTES = 128 };

bool npy_has_signature(const source *in);

bool npy_read(source *in, table *result);

/* For doubles stored column after column. One column has the shape (rows,). */
void npy_make_header(char header[NPY_HEADER_BYTES], size_t rows, size_t columns, bool is_complex);

#endif
