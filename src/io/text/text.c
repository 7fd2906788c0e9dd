/* Takes the text, and narrows it to the lines that the options leave. */
#include "io/text/text.h"

#include <stdlib.h>
#include <strings.h>

#include "io/text/blocks.h"
#include "io/text/braces.h"
#include "io/text/encoding.h"
#include "io/text/lammps.h"
#include "io/utf8.h"

enum { DOS_END_OF_FILE = 0x1A };

/* Drops a byte-order mark and DOS's end-of-file mark, and closes the last line. */
static text_line frame_text(source_bytes text, text_layout *layout)
{
    if (text.size > 0 && text.data[text.size - 1] == DOS_END_OF_FILE)
        text.size--;
    if (text.size == 0 || !is_line_end(text.data[text.size - 1]))
        text.data[text.size++] = '\n';
    layout->limit = text.data + text.size;
    return line_at(text.data + utf8_mark_length(text.data), 1, layout->limit);
}

/* A first line "sep=;" tells Excel the delimiter, and so tells us. */
static char declared_delimiter(text_line line)
{
    if (line.end - line.start != sizeof "sep=;" - 1 ||
        strncasecmp(line.start, "sep=", strlen("sep=")) != 0)
        return 0;
    return read_delimiter((char[]){line.end[-1], '\0'});
}

/* Applies --skip-lines and --lines. */
static void narrow(text_passage *passage)
{
    const read_options *options = passage->options;
    passage_skip(passage, options->skip_lines, true);
    if (options->first_line > 0)
        passage_skip(passage, options->first_line - 1, false);
    if (options->last_line == 0 || !passage->start.start)
        return;
    text_line line = passage->start;
    while (line.start && line.number <= options->last_line)
        line = line_after(line, passage->layout.limit);
    if (line.start)
        passage->layout.limit = line.start;
    passage->start = line_at(passage->start.start, passage->start.number, passage->layout.limit);
}

bool text_read(source *in, table *result)
{
    source_bytes text;
    if (!encoding_take_text(in, &text))
        return false;
    read_options options = *in->options;
    text_passage whole = {.options = &options};
    whole.start = frame_text(text, &whole.layout);
    if (!options.delimiter)
        options.delimiter = declared_delimiter(whole.start);
    narrow(&whole);

    const char *limit = whole.layout.limit;
    bool ok = braces_unwrap(in, &whole.start, limit, &options.delimiter);
    if (ok && (options.block || lammps_opening_width(&options, whole.start, limit) > 0))
        ok = blocks_read_chosen(in, whole, result);
    else if (ok)
        ok = blocks_read_only(in, whole, result);
    free(text.data);
    return ok;
}
