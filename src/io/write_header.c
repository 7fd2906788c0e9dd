/* Writes names so that they stay text in a spreadsheet, and read back as they were. */
#include "io/write.h"

#include <errno.h>
#include <stdlib.h>

#include "io/text/value.h"
#include "io/utf8.h"
#include "numeric/memory.h"

/* Copies `text` with a blank for each byte that cannot be shown. Returns the end. */
static char *copy_printable(char *to, const char *text, bool doubles_quotes)
{
    for (const char *end = text + strlen(text); text < end;) {
        const size_t length = utf8_printable_length(text, end);
        if (doubles_quotes && *text == '"')
            *to++ = '"';
        if (length == 0)
            *to++ = ' ';
        memcpy(to, text, length);
        to += length;
        text += size_max(length, 1);
    }
    return to;
}

/* Whether a spreadsheet or our reader might take the name for anything but text. */
static bool needs_guard(text_cell name)
{
    if (utf8_is_ascii(*name.start) && !is_letter(*name.start) && !is_one_of(*name.start, "<([_|"))
        return true;
    text_value value;
    return *name.start == '\xEF' /* full-width signs start formulas too */ ||
           cell_read(name, BLANKS, &value) != CELL_WORD;
}

/* `name` is followed by a line end. */
static bool needs_quotes(text_cell name)
{
    cell_reader reader = cells_of((text_line){name.start, name.end, 0}, BLANKS);
    text_cell first;
    return strpbrk(name.start, ",;:=\"'#%!|") || is_one_of(*name.start, "([") ||
           !cell_next(&reader, &first) || first.start != name.start || first.end != name.end;
}

/* `scratch` has room for the name and the scanners' padding. */
static char *print_name(char *to, const char *name, char *scratch)
{
    char *end = copy_printable(scratch, name, false);
    memcpy(end, "\n", sizeof "\n");
    const text_cell cell = {scratch, end, false};
    const bool guarded = needs_guard(cell);
    if (!guarded && !needs_quotes(cell))
        return copy_printable(to, name, false);
    *to++ = '"';
    if (guarded)
        *to++ = TEXT_GUARD;
    to = copy_printable(to, name, true);
    *to++ = '"';
    return to;
}

/* A byte becomes at most two, and each text gets at most a guard, two quotes and a separator. */
static size_t printed_size(const char *const *texts, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += 2 * strlen(texts[i]) + strlen("\"'\",");
    return size;
}

bool table_write_header(output *out, io_format format, const table_header *header,
                        io_messages *messages)
{
    if (format == FORMAT_NPY || format_is_raw(format))
        return true;
    const bool is_csv = format == FORMAT_CSV;
    const size_t names_size = printed_size(header->names, header->name_count);
    const size_t size =
        printed_size(header->comments, header->comment_count) + names_size + sizeof "# ";
    char *text = calloc(size + names_size + BYTES_PADDING, 1);
    if (!text)
        return io_fail_system(messages, output_name(out), "write", ENOMEM);
    char *end = text;
    for (size_t i = 0; !is_csv && i < header->comment_count; i++) {
        end = copy_printable(stpcpy(end, "# "), header->comments[i], false);
        *end++ = '\n';
    }
    if (!is_csv && header->name_count > 0)
        end = stpcpy(end, "# ");
    for (size_t i = 0; i < header->name_count; i++) {
        end = print_name(end, header->names[i], text + size);
        *end++ = (char)(i + 1 == header->name_count ? '\n' : is_csv ? ',' : ' ');
    }
    const bool ok = output_write(out, text, (size_t)(end - text), messages);
    free(text);
    return ok;
}
