/* The names and extensions of the formats. */
#include "io/format.h"

#include <string.h>
#include <strings.h>

/* A format's name is its extension without the dot, but for text. */
static const char *const extensions[] = {
    [FORMAT_AUTO] = ".txt", [FORMAT_TEXT] = ".txt", [FORMAT_CSV] = ".csv",  [FORMAT_NPY] = ".npy",
    [FORMAT_F64] = ".f64",  [FORMAT_F32] = ".f32",  [FORMAT_C128] = ".c128"};

io_format format_from_name(const char *name)
{
    for (io_format format = FORMAT_TEXT; format <= FORMAT_C128; format++)
        if (strcmp(name, format_name(format)) == 0)
            return format;
    return FORMAT_AUTO;
}

io_format format_from_path(const char *path)
{
    const char *extension = path ? strrchr(path, '.') : NULL;
    if (extension && (strcasecmp(extension, ".bin") == 0 || strcasecmp(extension, ".raw") == 0))
        return FORMAT_F64;
    for (io_format format = FORMAT_TEXT; extension && format <= FORMAT_C128; format++)
        if (strcasecmp(extension, extensions[format]) == 0)
            return format;
    return FORMAT_AUTO;
}

const char *format_name(io_format format)
{
    return format <= FORMAT_TEXT ? "text" : extensions[format] + 1;
}

const char *format_extension(io_format format)
{
    return extensions[format];
}

bool format_is_raw(io_format format)
{
    return format == FORMAT_F64 || format == FORMAT_F32 || format == FORMAT_C128;
}
