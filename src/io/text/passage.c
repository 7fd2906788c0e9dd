/* The steps of reading one table, in their order. */
#include "io/text/passage.h"

#include "io/text/chunk.h"
#include "numeric/memory.h"

void passage_skip(text_passage *passage, size_t last, bool any_names)
{
    text_layout *layout = &passage->layout;
    text_line line = passage->start;
    for (; line.start && line.number <= last; line = line_after(line, layout->limit)) {
        layout->skipped = line.number;
        if (line_kind_of(line, BLANKS) == LINE_BLANK || line_find_binary(line))
            continue;
        if (any_names || shape_guess(line_comment_text(line), passage->options).words > 0)
            layout_push_above(layout, line);
    }
    passage->start = line;
}

void passage_cut(text_passage *passage, text_line last)
{
    passage->layout.limit = pass_line_end(last.end);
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

bool passage_read(source *in, text_passage *passage, table *result)
{
    const size_t held = in->held;
    in->messages->error[0] = '\0';
    in->fault_line = in->fault_skip = 0;
    text_layout *layout = &passage->layout;
    selection chosen = {0};
    const bool ok = preamble_find(in, passage->options, passage->start, layout) &&
                    dialect_settle(in, passage->options, layout) &&
                    header_select(in, layout, &chosen, &result->names) &&
                    fault_check_first_row(in, layout, &chosen) &&
                    rows_read(in, layout, &chosen, result);
    columns_record(chosen, layout->width, result);
    if (ok) {
        record_lines(layout, result);
    } else {
        table_free(result);
        in->held = held;
    }
    return ok;
}
