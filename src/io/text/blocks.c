/* Most files are one table, and are read at once. Only when that fails, or with --block, is every
 * line looked at first (parts.c). */
#include "io/text/blocks.h"

#include <stdlib.h>

#include "io/text/lammps.h"
#include "io/text/parts.h"
#include "numeric/memory.h"

enum {
    LISTED_TABLES = 6,    /* in an error: the first five and the last */
    LIKELY_TABLE_ROWS = 3 /* instruments' settings run to two lines of one width */
};

static void list_tables(source *in, const part_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const text_part *part = &list->parts[i];
        if (i + 1 < LISTED_TABLES || i + 1 == list->count)
            io_advise(in->messages, "%s %zu is lines %zu-%zu (%zu row%s of %zu)", i > 0 ? "," : ":",
                      i + 1, part->first.number, part->last.number, part->rows,
                      io_plural(part->rows), part->width);
        else if (i + 1 == LISTED_TABLES)
            io_advise(in->messages, ", ...");
    }
}

/* After an error in the last row of `part`, or below its last sound one. */
static void advise_ending(source *in, const text_region *region, const text_part *part)
{
    const size_t line = in->fault_line;
    if (line <= part->first.number || line > part->last.number ||
        (line <= part->last_sound && line < part->last.number) ||
        strstr(in->messages->error, "; ") /* it has a cure already */)
        return;
    io_advise(in->messages, "; if the table ends above line %zu, give --lines %zu-%zu%s", line,
              region->layout.skipped + 1, line - 1,
              in->options->block ? " in place of --block" : "");
}

/* The lines with content after `last`. */
static line_range find_footer(const text_region *whole, text_line last)
{
    line_range footer = {0};
    const char *limit = whole->layout.limit;
    const char delimiter = shape_guess(last, whole->options).delimiter;
    for (text_line line = last; (line = line_next_content(line, delimiter, limit)).start;)
        footer = (line_range){footer.first ? footer.first : line.number, line.number};
    return footer;
}

/* A table with no words of its own above it has the names of the one before. */
static text_region region_of(text_region region, const part_list *list, size_t index)
{
    const text_part *part = &list->parts[index];
    for (size_t i = 0; i < index; i++) {
        region_skip(&region, list->parts[i].first.number - 1, false);
        region.start = line_after(list->parts[i].last, region.layout.limit);
        region.layout.skipped = list->parts[i].last.number;
        const text_part *next = &list->parts[i + 1];
        text_region between = {region.options, region.start, {.limit = region.layout.limit}};
        region_skip(&between, next->first.number - 1, false);
        if (between.layout.above[0].start || next->width != list->parts[i].width)
            memset(region.layout.above, 0, sizeof region.layout.above);
    }
    region_skip(&region, part->floor, false);
    region_cut(&region, part->last);
    region.layout.block_end = region.options->block ? part->last.number : 0;
    return region;
}

/* A LAMMPS file needs --columns, and --block if it has several. */
static bool check_lammps(source *in, const part_list *list, const text_part *part,
                         text_line heading)
{
    const bool needs_block = list->count > 1 && !in->options->block;
    if (!needs_block && part->rows != part->promised)
        return io_fail(in->messages, in->name,
                       "line %zu: the LAMMPS block should have %zu rows, but has %zu", part->floor,
                       part->promised, part->rows);
    if (!needs_block && in->options->columns)
        return true;
    io_fail(in->messages, in->name,
            "line %zu opens a LAMMPS block, whose first column numbers the rows", part->floor);
    if (needs_block) {
        io_advise(in->messages, ". The file has %zu tables", list->count);
        list_tables(in, list);
    }
    io_advise(in->messages, "; give %s", needs_block ? "--block last" : "");
    if (!in->options->columns) {
        io_advise(in->messages, "%s", needs_block ? " " : "");
        lammps_advise_columns(in, heading, part->width);
    }
    io_advise(in->messages, ", or other numbers");
    if (heading.start && !in->options->columns)
        io_advise(in->messages, ": the columns are '%s'",
                  io_excerpt_of(heading.start, (size_t)(heading.end - heading.start)).text);
    return false;
}

static bool read_chosen(source *in, text_region whole, const part_list *list, table *result)
{
    const size_t block = in->options->block;
    const size_t number = block == READ_LAST_BLOCK ? list->count : size_max(block, 1);
    if (list->count == 0)
        return region_read(in, &whole, result);
    if (number > list->count) {
        io_fail(in->messages, in->name, "--block asks for table %zu, but the file has %zu", number,
                list->count);
        list_tables(in, list);
        return false;
    }
    const text_part *part = &list->parts[number - 1];
    text_region region = region_of(whole, list, number - 1);
    if (part->promised > 0 && !check_lammps(in, list, part, region.layout.above[0]))
        return false;
    if (!region_read(in, &region, result)) {
        advise_ending(in, &region, part);
        return false;
    }
    table_account *account = &result->account;
    if (number == 1 && part->floor > 0)
        account->preamble =
            (line_range){whole.layout.skipped + 1, size_max(account->preamble.last, part->floor)};
    if (number == list->count)
        account->footer = find_footer(&whole, part->last);
    account->block = block ? number : 0;
    account->block_count = block ? list->count : 0;
    return true;
}

bool blocks_read_chosen(source *in, text_region whole, table *result)
{
    part_list list = {0};
    const bool ok = parts_find(in, whole.options, whole.start, whole.layout.limit, &list) &&
                    read_chosen(in, whole, &list, result);
    free(list.parts);
    return ok;
}

/* After a failure to read `tried` as one table. If that is for want of --block, says so instead. */
static void explain_tables(source *in, const text_region *tried, const part_list *list)
{
    for (const text_part *part = list->parts; part < list->parts + list->count; part++) {
        if (part->last.number < tried->layout.first.number)
            continue;
        const bool is_last = part + 1 == list->parts + list->count;
        if (is_last || (in->fault_line > 0 && in->fault_line <= part->last.number)) {
            if (is_last)
                advise_ending(in, tried, part);
            return;
        }
        if (!part[1].after_words && part[1].width == part->width)
            continue;
        const text_line line = line_next_content(part->last, BLANKS, tried->layout.limit);
        /* One line of numbers may be a setting, which the first error says how to skip. */
        if (part->rows == 1 && strstr(in->messages->error, "--skip-lines"))
            return;
        if (part[1].after_words)
            io_fail(in->messages, in->name, "line %zu, column 1: '%s' is not a row of the table",
                    line.number, io_excerpt_of(line.start, (size_t)(line.end - line.start)).text);
        else if (in->fault_line == 0 || strstr(in->messages->error, "; "))
            io_fail(in->messages, in->name,
                    "line %zu, column %zu: the rows have %zu column%s from here on, but %zu above",
                    line.number, size_min(part[1].width, part->width) + 1, part[1].width,
                    io_plural(part[1].width), part->width);
        io_advise(in->messages, "; if the file holds %zu tables, choose one with --block K",
                  list->count);
        list_tables(in, list);
        return;
    }
}

/* With --columns a footer such as "points: 15" can pass for rows. */
static bool may_hold_footer(const text_layout *layout)
{
    if (shape_is_numbers(&layout->last))
        return false;
    const line_shape first = shape_of(layout->first, layout->delimiter);
    return shape_is_numbers(&first) || layout->passed_rows.last > layout->passed_rows.first;
}

static void note_other_tables(source *in, const text_layout *layout, const table *result)
{
    const line_range passed = layout->passed_rows;
    if (passed.last + 1 >= passed.first + LIKELY_TABLE_ROWS)
        io_note(in->messages, in->name,
                "lines %zu-%zu, in the preamble, may be a table too; to read that one, give "
                "--lines %zu-%zu",
                passed.first, passed.last, passed.first, passed.last);
    if (result->account.joined_parts > 0)
        io_note(in->messages, in->name,
                "joined %zu parts that comments or blank lines set apart; if each is a table, "
                "choose one with --block K or --block last",
                result->account.joined_parts);
}

bool blocks_read_only(source *in, text_region whole, table *result)
{
    const size_t held = in->held;
    text_region tried = whole;
    bool ok = region_read(in, &tried, result);
    part_list list = {0};
    /* If the search fails, the first outcome stands. */
    io_messages *const messages = in->messages;
    io_messages ignored = {0};
    in->messages = &ignored;
    const size_t table_bytes = in->held - held;
    const bool searched = (!ok || may_hold_footer(&tried.layout)) &&
                          parts_find(in, whole.options, whole.start, whole.layout.limit, &list) &&
                          list.count > 0;
    in->messages = messages;
    const line_range footer =
        searched ? find_footer(&whole, list.parts[list.count - 1].last) : (line_range){0};
    if (footer.first > 0) {
        table_free(result);
        in->held -= table_bytes;
        tried = whole;
        region_cut(&tried, list.parts[list.count - 1].last);
        ok = region_read(in, &tried, result);
        result->account.footer = footer;
    }
    if (ok)
        note_other_tables(in, &tried.layout, result);
    else if (searched && tried.layout.first.start)
        explain_tables(in, &tried, &list);
    free(list.parts);
    return ok;
}
