/* Reads bare little-endian numbers: one or more vectors of equal length, one after another. */
#include "io/raw.h"

#include <stdlib.h>

#include "io/array.h"
#include "io/bytes.h"
#include "numeric/memory.h"

/* Text is often saved as .raw, and one file in eight then has a length that would pass. */
static bool looks_like_text(const source *in)
{
    bool has_line_end = false;
    for (size_t i = 0; i < size_min(in->ahead_size, SOURCE_HEAD_BYTES); i++) {
        const char c = in->ahead[i];
        has_line_end |= is_one_of(c, "\r\n");
        if ((c < ' ' || c > '~') && !is_one_of(c, "\t\r\n"))
            return false;
    }
    return has_line_end;
}

static bool find_rows(source *in, io_format format, size_t size, array_form *form)
{
    const size_t item = array_item_size(form->type);
    if (size % item != 0)
        return io_fail(in->messages, in->name,
                       "its length, %zu byte%s, is not a multiple of the %zu bytes of one %s value",
                       size, io_plural(size), item, format_name(format));
    if (size / item % form->columns != 0)
        return io_fail(in->messages, in->name,
                       "%zu value%s cannot be split into %zu vectors of equal length (--vectors)",
                       size / item, io_plural(size / item), form->columns);
    form->rows = size / item / form->columns;
    return source_allows_shape(in, form->rows, form->columns);
}

bool raw_read(source *in, io_format format, bool guessed, table *result)
{
    if (guessed && looks_like_text(in))
        return io_fail(in->messages, in->name,
                       "the extension means raw %s, but the file looks like text; give --from text "
                       "or --from %s",
                       format_name(format), format_name(format));
    array_form form = {
        .type = {.kind = 'f',
                 .part_size = format == FORMAT_F32 ? sizeof(float) : sizeof(double),
                 .is_complex = format == FORMAT_C128},
        .columns = size_max(in->options->vectors, 1),
    };
    size_t size = 0;
    if (source_size(in, &size) && !find_rows(in, format, size, &form))
        return false;
    source_bytes bytes;
    if (!source_take_all(in, false, &bytes))
        return false;
    if (find_rows(in, format, bytes.size, &form))
        return array_to_table(in, form, bytes, result);
    free(bytes.data);
    return false;
}
