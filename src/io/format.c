/* The names and extensions of the formats. */
#include "io/format.h"

#include <string.h>
#include <strings.h>

/* A format's first entry has the extension for new files. */
static const struct {
    io_format format;
    const char *name;
    const char *extension;
} formats[] = {
    {FORMAT_TEXT, "text", ".txt"}, {FORMAT_CSV, "csv", ".csv"},    {FORMAT_NPY, "npy", ".npy"},
    {FORMAT_F64, "f64", ".f64"},   {FORMAT_F64, "f64", ".bin"},    {FORMAT_F64, "f64", ".raw"},
    {FORMAT_F32, "f32", ".f32"},   {FORMAT_C128, "c128", ".c128"},
};

enum { ENTRIES = sizeof formats / sizeof formats[0] };

io_format format_from_name(const char *name)
{
    for (size_t i = 0; i < ENTRIES; i++)
        if (strcmp(name, formats[i].name) == 0)
            return formats[i].format;
    return FORMAT_AUTO;
}

io_format format_from_path(const char *path)
{
    const char *extension = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; extension && i < ENTRIES; i++)
        if (strcasecmp(extension, formats[i].extension) == 0)
            return formats[i].format;
    return FORMAT_AUTO;
}

static size_t entry_of(io_format format)
{
    for (size_t i = 0; i < ENTRIES; i++)
        if (formats[i].format == format)
            return i;
    return 0;
}

const char *format_name(io_format format)
{
    return formats[entry_of(format)].name;
}

const char *format_extension(io_format format)
{
    return formats[entry_of(format)].extension;
}

bool format_is_raw(io_format format)
{
    return format == FORMAT_F64 || format == FORMAT_F32 || format == FORMAT_C128;
}
