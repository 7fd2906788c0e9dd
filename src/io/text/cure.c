/* Finds the option that would make a failed reading succeed, and words the advice. */

#include <stdlib.h>

#include "io/text/parts.h"
#include "io/text/value.h"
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

/* Takes back the advice to skip lines, if the error has it, and what follows it. */
static void withdraw_skipping(io_messages *messages)
{
    if (messages->skip_at == 0)
        return;
    messages->error[messages->skip_at] = '\0';
    messages->skip_lines = messages->skip_at = 0;
    messages->cures = 0;
}

/* After an error in the last row of `part`, or below its last sound one. */
static void advise_ending(source *in, const text_passage *passage, const text_part *part)
{
    const size_t line = in->fault_line;
    if (line > part->last_sound)
        withdraw_skipping(in->messages);
    if (line <= part->first.number || line > part->last.number ||
        (line <= part->last_sound && line < part->last.number) || in->messages->cures)
        return;
    io_advise(in->messages, "; if the table ends above line %zu, give --lines %zu-%zu%s", line,
              passage->layout.skipped + 1, line - 1,
              in->options->block ? " in place of --block" : "");
}

/* The first of `runs` from the fault on, unless the fault is in a run or interrupts one table. */
static const text_part *run_after_fault(size_t fault, const text_layout *layout,
                                        const part_list *runs)
{
    for (const text_part *run = runs->parts; run < runs->parts + runs->count; run++) {
        if (run->last.number < fault)
            continue;
        const bool inside = run->first.number < fault || run->first.number == layout->first.number;
        return inside || (run > runs->parts && run[-1].width == run->width) ? NULL : run;
    }
    return NULL;
}

static bool scan_first_two(text_line line, char delimiter, double numbers[2])
{
    cell_reader reader = cells_of(line, delimiter);
    for (size_t i = 0; i < 2; i++) {
        text_cell cell;
        text_value value;
        if (!cell_next(&reader, &cell) || cell_read(cell, delimiter, &value) != CELL_NUMBER)
            return false;
        numbers[i] = value.real;
    }
    return true;
}

/* Pseudopotentials' rows start with their numbers from 1, and then r. */
static bool needs_columns(const read_options *options, const text_part *run)
{
    const char delimiter = shape_guess(run->first, options).delimiter;
    double first[2];
    double last[2];
    return options->has_coordinate && !options->columns && run->width > 2 &&
           scan_first_two(run->first, delimiter, first) &&
           scan_first_two(run->last, delimiter, last) && first[0] == 1 &&
           last[0] == (double)run->rows && first[1] >= 0 && last[1] > first[1];
}

static void advise_run(source *in, const text_passage *tried, const part_list *runs,
                       const text_part *run)
{
    /* Advice to skip lines stands if that leaves just this run. */
    const bool numbered = needs_columns(tried->options, run);
    if (in->messages->skip_at > 0 && !numbered &&
        in->messages->skip_lines == run->first.number - 1 &&
        !line_next_content(run->last, BLANKS, tried->layout.limit).start)
        return;
    withdraw_skipping(in->messages);
    if (runs->count > 1) {
        io_advise(in->messages, ". There are %zu runs of like rows", runs->count);
        cure_list_tables(in, runs);
    }
    in->messages->cures |= IO_CURE_OTHER;
    io_advise(in->messages, "; if the table is lines %zu-%zu%s, give %s--lines %zu-%zu%s",
              run->first.number, run->last.number,
              numbered ? ", whose column 1 numbers the rows" : "", numbered ? "--columns 2- " : "",
              run->first.number, run->last.number,
              in->options->block ? " in place of --block" : "");
}

void cure_part(source *in, const text_passage *tried, const text_part *part)
{
    io_messages ignored = {0};
    source quiet = *in;
    quiet.messages = &ignored;
    part_list runs = {0};
    if (in->fault_line > 0 &&
        parts_find_runs(&quiet, tried->options, tried->start, tried->layout.limit, &runs) &&
        runs.count > 0) {
        const text_part *run = run_after_fault(in->fault_line, &tried->layout, &runs);
        if (run && !(in->messages->cures & IO_CURE_DROP_NAN))
            advise_run(in, tried, &runs, run);
    }
    free(runs.parts);
    if (!line_next_content(part->last, BLANKS, tried->layout.limit).start)
        advise_ending(in, tried, part);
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
    io_advise(in->messages, "; give %s", needs_block ? "--block last" : "");
    if (!in->options->columns) {
        io_advise(in->messages, "%s", needs_block ? " " : "");
        lammps_advise_columns(in, heading, part->width);
    }
    io_advise(in->messages, ", or other numbers");
    if (heading.start && !in->options->columns)
        io_advise(in->messages, ": the columns are '%s'", EXCERPT(heading));
    return false;
}

void cure_whole(source *in, const text_passage *tried, const part_list *list)
{
    for (const text_part *part = list->parts; part < list->parts + list->count; part++) {
        if (part->last.number < tried->layout.first.number)
            continue;
        const bool is_last = part + 1 == list->parts + list->count;
        if (is_last || (in->fault_line > 0 && in->fault_line <= part->last.number)) {
            cure_part(in, tried, part);
            return;
        }
        if (!part[1].after_words && part[1].width == part->width)
            continue;
        const text_line line = line_next_content(part->last, BLANKS, tried->layout.limit);
        /* One line of numbers may be a setting, which the first error says how to skip. */
        if (part->rows == 1 && (in->messages->cures & IO_CURE_SKIP))
            return;
        if (part[1].after_words)
            SOURCE_FAIL(in, "line %zu, column 1: '%s' is not a row of the table", line.number,
                        EXCERPT(line));
        else if (in->fault_line == 0 || in->messages->cures)
            SOURCE_FAIL(
                in, "line %zu, column %zu: the rows have %zu column%s from here on, but %zu above",
                line.number, size_min(part[1].width, part->width) + 1, part[1].width,
                io_plural(part[1].width), part->width);
        io_advise(in->messages, "; if the file holds %zu tables, choose one with --block K",
                  list->count);
        cure_list_tables(in, list);
        return;
    }
}
