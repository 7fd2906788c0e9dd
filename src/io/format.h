/* The file formats, by name and by extension. */
#ifndef HANKEL_IO_FORMAT_H
#define HANKEL_IO_FORMAT_H

#include <stdbool.h>

typedef enum io_format {
    FORMAT_AUTO = 0, /* by extension, else text; on input, npy is recognised by content */
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_NPY,
    FORMAT_F64,
    FORMAT_F32,
    FORMAT_C128
} io_format;

/* "text", "csv", "npy", "f64", "f32" or "c128"; FORMAT_AUTO for any other word. */
io_format format_from_name(const char *name);

/* By extension, in any letter case: .txt .csv .npy .f64 .bin .raw .f32 .c128; FORMAT_AUTO for any
 * other path, and for NULL. */
io_format format_from_path(const char *path);

const char *format_name(io_format format);

/* The extension to give a new file, with its dot. */
const char *format_extension(io_format format);

/* Bare numbers with no header: f64, f32, c128. */
bool format_is_raw(io_format format);

#endif
