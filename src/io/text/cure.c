/* Finds the option that would make a failed reading succeed, and words the advice. */
#include "io/text/parts.h"

#include <math.h>

#include "io/text/chunk.h"
#include "numeric/memory.h"

/* An error lists this many of a file's tables: the first five and the last. */
enum { LISTED_TABLES = 6 };

void cure_list_tables(source *in, const part_list *list)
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

/* The first of the longest runs of lines that hold only numbers, and equally many. Some programs
 * put nothing but a line of other numbers between their settings and their tables. */
static text_part longest_run(const text_passage *tried)
{
    const char *limit = tried->layout.limit;
    text_part longest = {0};
    text_part run = {0};
    for (text_line line = line_with_content(tried->start, BLANKS, limit); line.start;
         line = line_next_content(line, BLANKS, limit)) {
        const line_shape shape = shape_guess(line, tried->options);
        const size_t width = shape_is_numbers(&shape) ? shape.count : 0;
        if (width != run.width)
            run = (text_part){.first = line, .width = width};
        run.last = line;
        if (width > 0 && ++run.rows > longest.rows)
            longest = run;
    }
    return longest;
}

/* Pseudopotentials' rows start with their numbers from 1, and then r. */
static bool needs_columns(const read_options *options, const text_part *run)
{
    const line_shape first = shape_guess(run->first, options);
    const line_shape last = shape_guess(run->last, options);
    return options->has_coordinate && !options->columns && run->width > 2 &&
           first.opening[0] == 1 && last.opening[0] == (double)run->rows && first.opening[1] >= 0 &&
           last.opening[1] > first.opening[1];
}

void cure_part(source *in, const text_passage *tried, const text_part *part)
{
    const size_t fault = in->fault_line;
    if (fault == 0)
        return;
    const text_layout *layout = &tried->layout;
    const text_part run = longest_run(tried);
    const line_shape first = shape_guess(layout->first, tried->options);
    /* Below a first row like its own, the run is only the rest of a damaged table. */
    const bool run_is_table = run.rows >= LIKELY_TABLE_ROWS && fault <= run.first.number &&
                              !(shape_is_numbers(&first) && first.count == run.width);
    const bool numbered = run_is_table && needs_columns(tried->options, &run);
    const size_t skip = run_is_table ? run.first.number - 1 : in->fault_skip;
    const bool ends_text = fault > part->first.number && fault <= part->last.number &&
                           (fault > part->last_sound || fault == part->last.number) &&
                           !line_next_content(part->last, BLANKS, layout->limit).start;
    const char *in_place = in->options->block ? " in place of --block" : "";
    /* Where skipping lines will do, that also suits a longer file of the same kind. */
    if (numbered || (run_is_table && line_next_content(run.last, BLANKS, layout->limit).start)) {
        io_advise(in->messages, "; if the table is lines %zu-%zu%s, give %s--lines %zu-%zu%s",
                  run.first.number, run.last.number,
                  numbered ? ", whose column 1 numbers the rows" : "",
                  numbered ? "--columns 2- " : "", run.first.number, run.last.number, in_place);
    } else if (ends_text && !run_is_table) {
        io_advise(in->messages, "; if the table ends above line %zu, give --lines %zu-%zu%s", fault,
                  layout->skipped + 1, fault - 1, in_place);
    } else if (skip > 0) {
        io_advise(in->messages, "; if the table starts below line %zu, give ", skip);
        fault_advise_skip(in, layout, skip);
    }
}

bool cure_check_lammps(source *in, const part_list *list, const text_part *part, text_line heading)
{
    const bool needs_block = list->count > 1 && !in->options->block;
    if (!needs_block && part->rows != part->promised)
        return SOURCE_FAIL(in, "line %zu: the LAMMPS block should have %zu rows, but has %zu",
                           part->floor, part->promised, part->rows);
    if (!needs_block && in->options->columns)
        return true;
    SOURCE_FAIL(in, "line %zu opens a LAMMPS block, whose first column numbers the rows",
                part->floor);
    if (needs_block) {
        io_advise(in->messages, ". The file has %zu tables", list->count);
        cure_list_tables(in, list);
    }
    io_advise(in->messages, "; give%s", needs_block ? " --block last" : "");
    if (!in->options->columns)
        lammps_advise_columns(in, heading, part->width);
    return false;
}

/* A grid that is wrapped over lines ascends along each of them, and on into the next. */
const text_part *cure_find_wrapped(const text_passage *whole, const part_list *list)
{
    for (const text_part *part = list->parts; part < list->parts + list->count; part++) {
        double previous = -INFINITY;
        text_line row = part->first;
        for (; row.start && row.number < part->last.number;
             row = line_next_content(row, BLANKS, whole->layout.limit)) {
            const line_shape shape = shape_guess(row, whole->options);
            if (!(previous < shape.opening[0] && shape.opening[0] < shape.final))
                break;
            previous = shape.final;
        }
        if (row.number == part->last.number && part->rows >= LIKELY_TABLE_ROWS &&
            part->rows * part->width >= SURE_TABLE_ROWS)
            return part;
    }
    return NULL;
}

/* The table that holds the fault, or else the first that cannot be joined with the next. */
static const text_part *find_culprit(size_t fault, const text_layout *layout, const part_list *list)
{
    const text_part *part = list->parts;
    for (; part + 1 < list->parts + list->count; part++)
        if (part->last.number >= layout->first.number &&
            ((fault > 0 && fault <= part->last.number) || part[1].after_words ||
             part[1].width != part->width))
            break;
    return part;
}

void cure_whole(source *in, const text_passage *tried, const part_list *list)
{
    const text_part *grid = cure_find_wrapped(tried, list);
    if (grid) {
        io_advise(in->messages, "; " CURE_WRAPPED, grid->first.number, grid->last.number);
        return;
    }
    const size_t fault = in->fault_line;
    const text_part *part = find_culprit(fault, &tried->layout, list);
    /* One line of numbers may be a setting, which can be skipped. */
    if (part + 1 == list->parts + list->count || (fault > 0 && fault <= part->last.number) ||
        (part->rows == 1 && in->fault_skip > 0)) {
        cure_part(in, tried, part);
        return;
    }
    const text_line line = line_next_content(part->last, BLANKS, tried->layout.limit);
    if (part[1].after_words)
        SOURCE_FAIL(in, "line %zu, column 1: '%s' is not a row of the table", line.number,
                    EXCERPT(line));
    else if (fault == 0)
        SOURCE_FAIL(in,
                    "line %zu, column %zu: the rows have %zu column%s from here on, but %zu above",
                    line.number, size_min(part[1].width, part->width) + 1, part[1].width,
                    io_plural(part[1].width), part->width);
    io_advise(in->messages, "; if the file holds %zu tables, choose one with --block K",
              list->count);
    cure_list_tables(in, list);
}
