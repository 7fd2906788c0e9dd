/* Reads bare little-endian numbers: one or more vectors of equal length, one after another. */
#include "io/raw.h"

#include <stdlib.h>

#include "io/array.h"
#include "io/bytes.h"
#include "io/foreign.h"
#include "io/raw_doubt.h"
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
        return SOURCE_FAIL(
            in, "its length, %zu byte%s, is not a multiple of the %zu bytes of one %s value", size,
            io_plural(size), item, format_name(format));
    if (size / item % form->columns != 0)
        return SOURCE_FAIL(
            in, "%zu value%s cannot be split into %zu vectors of equal length (--vectors)",
            size / item, io_plural(size / item), form->columns);
    form->rows = size / item / form->columns;
    return source_allows_shape(in, form->rows, form->columns);
}

bool raw_read(source *in, io_format format, bool guessed, table *result)
{
    if (guessed && looks_like_text(in))
        return SOURCE_FAIL(
            in,
            "the extension means raw %s, but the file looks like text; give --from text "
            "or --from %s",
            format_name(format), format_name(format));
    const char *foreign = foreign_by_signature(in);
    if (guessed && foreign)
        return SOURCE_FAIL(in, "the extension means raw %s, but this is %s", format_name(format),
                           foreign);
    array_form form = {
        .type = {.kind = 'f',
                 .part_size = format == FORMAT_F32 ? sizeof(float) : sizeof(double),
                 .is_complex = format == FORMAT_C128},
        .columns = size_max(in->options->vectors, 1),
    };
    /* A shape past the limits is refused before the file is read. */
    size_t size = 0;
    const size_t row_bytes = form.columns * array_item_size(form.type);
    if (source_size(in, &size) && row_bytes > 0 &&
        !source_allows_shape(in, size / row_bytes, form.columns))
        return false;
    source_bytes bytes;
    if (!source_take_all(in, false, &bytes))
        return false;
    const char *doubt = foreign ? foreign : raw_doubt(bytes, format);
    bool ok = find_rows(in, format, bytes.size, &form);
    if (ok)
        ok = array_to_table(in, form, bytes, result);
    else
        free(bytes.data);
    if (doubt && ok)
        io_note(in->messages, in->name, "read as raw %s, but it seems to be %s",
                format_name(format), doubt);
    else if (doubt)
        io_advise(in->messages, ". The file seems to be %s", doubt);
    return ok;
}
