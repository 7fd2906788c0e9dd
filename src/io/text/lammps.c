/* Recognises LAMMPS's blocks by their counting. */
#include "io/text/parts.h"

#include "numeric/memory.h"

/* Reads a cell of digits only. Returns its end, or NULL. */
static const char *scan_whole(const char *at, size_t *number)
{
    at += strspn(at, " \t");
    if (!is_digit(*at))
        return NULL;
    scan_count(&at, number);
    return is_one_of(*at, " \t\r\n") ? at : NULL;
}

size_t lammps_promised_rows(text_line line)
{
    size_t number = 0;
    const char *at = scan_whole(line.start, &number);
    return at && scan_whole(at, &number) ? number : 0;
}

size_t lammps_opening_width(const read_options *options, text_line start, const char *limit)
{
    const text_line opening = line_with_content(start, BLANKS, limit);
    const size_t rows = opening.start ? lammps_promised_rows(opening) : 0;
    if (rows < 2 || !(options->delimiter == 0 || options->delimiter == BLANKS))
        return 0;
    const text_line first = line_after(opening, limit);
    text_line row = first;
    for (size_t expected = 1; row.start && expected <= rows; expected++) {
        size_t number = 0;
        if (!scan_whole(row.start, &number) || number != expected)
            return 0;
        row = line_after(row, limit);
    }
    if (!first.start)
        return 0;
    /* Where the opening is as wide as a row, only LAMMPS's own comment tells it from one. */
    const line_shape shape = shape_of(opening, BLANKS);
    const bool announced = memmem(start.start, (size_t)(opening.start - start.start), "Number-of-",
                                  strlen("Number-of-"));
    const size_t width = shape_of(first, BLANKS).count;
    const bool stands_out =
        shape.count != width && (!row.start || shape_of(row, BLANKS).count != width);
    return shape_is_numbers(&shape) && (announced || stands_out) ? shape.count : 0;
}

void lammps_advise_columns(source *in, text_line heading, size_t width)
{
    /* A row has its number, any OrigID, its coordinates, any count of samples, and its values. */
    size_t coordinate = 2;
    size_t count = 0;
    cell_reader reader = cells_of(heading.start ? line_comment_text(heading) : heading, BLANKS);
    text_cell name;
    for (size_t column = 1; cell_next(&reader, &name); column++) {
        coordinate += strncmp(name.start, "OrigID", strlen("OrigID")) == 0;
        count = strncmp(name.start, "Ncount", strlen("Ncount")) == 0 ? column : count;
    }
    const size_t values = size_min(size_max(coordinate, count) + 1, width);
    if (!in->options->has_coordinate)
        io_advise(in->messages, " --columns %zu, or another", values);
    else if (coordinate < values && (count == 0 || count == coordinate + 1))
        io_advise(in->messages, " --columns %zu,%zu, or others", coordinate, values);
    else /* there is no coordinate, or more than one */
        io_advise(in->messages, " --columns, with the coordinate first");
    if (heading.start)
        io_advise(in->messages, ": the columns are '%s'", EXCERPT(heading));
}
