/* The steps of reading a text table, in their order. */
#include "io/text/text.h"

#include <stdlib.h>
#include <strings.h>

#include "io/text/dialect.h"
#include "io/text/encoding.h"
#include "io/text/fault.h"
#include "io/text/header.h"
#include "io/text/preamble.h"
#include "io/text/rows.h"
#include "io/utf8.h"
#include "numeric/memory.h"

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

/* A skipped line may still name the columns. */
static text_line skip_lines(text_line line, size_t count, text_layout *layout)
{
    for (; line.start && layout->skipped < count; line = line_after(line, layout->limit)) {
        layout->skipped++;
        if (line_kind_of(line, BLANKS) != LINE_BLANK && !line_find_binary(line))
            layout_push_above(layout, line);
    }
    return line;
}

/* Skipping comments alone is no judgement of ours, so they count as no preamble. */
static void record_lines(const text_layout *layout, table *result)
{
    result->account.lines =
        (line_range){layout->first.number, table_line(result, result->rows - 1)};
    if (layout->preamble_end > 0)
        result->account.preamble = (line_range){
            layout->skipped + 1, size_max(layout->preamble_end, layout->above[0].number)};
}

bool text_read(source *in, table *result)
{
    source_bytes text;
    if (!encoding_take_text(in, &text))
        return false;
    text_layout layout = {0};
    const text_line top = frame_text(text, &layout);
    read_options options = *in->options;
    if (!options.delimiter)
        options.delimiter = declared_delimiter(top);
    const text_line start = skip_lines(top, options.skip_lines, &layout);

    selection chosen = {0};
    const bool ok =
        preamble_find(in, &options, start, &layout) && dialect_settle(in, &options, &layout) &&
        header_select(in, &layout, &chosen, &result->names) &&
        fault_check_first_row(in, &layout, &chosen) && rows_read(in, &layout, &chosen, result);
    if (ok)
        record_lines(&layout, result);
    columns_record(chosen, layout.width, result);
    free(text.data);
    return ok;
}
