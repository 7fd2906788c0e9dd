/* Settles a table's delimiter and width. Two marks have a second meaning: a comma may be a decimal
 * mark, and tabs may align columns instead of closing empty cells. */
#include "io/text/passage.h"

#include "io/columns.h"
#include "io/sizes.h"
#include "io/text/value.h"
#include "numeric/memory.h"

static text_line next_row(const text_layout *layout, text_line row)
{
    return line_next_content(row, layout->delimiter, layout->limit);
}

static bool has_comma(const char *start, const char *end)
{
    return memchr(start, ',', (size_t)(end - start)) != NULL;
}

/* Whether, split at blanks, every comma outside quotes is a number's decimal mark. */
static bool fits_decimal_commas(text_line row)
{
    cell_reader reader = cells_of(row, BLANKS);
    for (text_cell cell; cell_next(&reader, &cell);) {
        text_value value;
        const bool number = cell_read(cell, BLANKS, &value) == CELL_NUMBER;
        if (number ? (value.marks & MARK_POINT) != 0
                   : !cell.quoted && has_comma(cell.start, cell.end))
            return false;
    }
    return true;
}

/* "x,y" names two columns; "Intensity, counts" may well name one. */
static bool header_has_commas(const text_layout *layout)
{
    const text_line header = layout->above[0];
    const line_shape shape = layout_shape_above(layout, ',');
    return layout->has_header && shape.count > 1 &&
           !memmem(header.start, (size_t)(header.end - header.start), ", ", strlen(", "));
}

/* "1,5" on every line may be one column or two, and is refused. One row like "1,5,2" or "1.5,2"
 * shows that commas separate. */
static bool settle_commas(source *in, const text_layout *layout)
{
    if (in->options->format == FORMAT_CSV || header_has_commas(layout))
        return true;
    text_line shown = {0};
    for (text_line row = layout->first; row.start; row = next_row(layout, row)) {
        if (!fits_decimal_commas(row))
            return true;
        if (!shown.start && has_comma(row.start, row.end))
            shown = row;
    }
    return !shown.start ||
           SOURCE_FAIL(
               in,
               "line %zu, column 1: in '%s' and every other row, a comma may be a decimal mark "
               "or separate columns; give --decimal-comma or --delimiter ,",
               shown.number, EXCERPT(shown));
}

/* What the first rows and the last say about their tabs. */
typedef struct tab_survey {
    bool regular;    /* each has the same number of tabs */
    bool same_gaps;  /* and the same empty cells */
    bool fit_blanks; /* split at blanks, each has the same number of cells */
    bool has_words;
} tab_survey;

static tab_survey survey_tabs(const text_layout *layout)
{
    const line_shape *last = &layout->last;
    const size_t blank_count = shape_of(layout->first, BLANKS).count;
    tab_survey survey = {.regular = true,
                         .same_gaps = true,
                         .fit_blanks = blank_count == last->numbers,
                         .has_words = !shape_is_numbers(last)};
    text_line row = layout->first;
    for (size_t i = 0; row.start && i < SURE_TABLE_ROWS; i++, row = next_row(layout, row)) {
        const line_shape tabs = shape_of(row, '\t');
        const line_shape blanks = shape_of(row, BLANKS);
        survey.regular &= tabs.cells == last->cells;
        survey.same_gaps &= tabs.empty_mask == last->empty_mask;
        survey.fit_blanks &= blanks.count == blank_count;
        survey.has_words |= !shape_is_numbers(&blanks) || tabs.has_thousands;
    }
    return survey;
}

/* Decides whether each tab closes a cell, or tabs are blanks that align the numbers. In the
 * examples > is a tab. */
static bool settle_tabs(source *in, text_layout *layout)
{
    const tab_survey survey = survey_tabs(layout);
    /* Blanks would split a label, "a b>1", or make the rows uneven, "1>>3 / 1>2>3". */
    if (survey.has_words || (!survey.fit_blanks && survey.regular))
        return true;
    const line_shape *last = &layout->last;
    const line_shape header = layout_shape_above(layout, '\t');
    const bool gaps_are_named = header.words == last->cells && header.numbers == 0;
    const bool has_gaps = last->numbers < last->count;
    /* The gap moves, "1>>3 / 1>2>", or a header names it, "a>b>c / 1>>3". */
    if (survey.regular && (!survey.same_gaps || gaps_are_named))
        return true;
    if (survey.regular && in->options->columns && !has_gaps)
        return true; /* a column that is left out may have empty cells further down */
    if (survey.regular && columns_has(in->options->columns, COLUMN_NUMBER))
        return SOURCE_FAIL(
            in,
            "line %zu: the extra tabs may close empty columns, which --columns would "
            "count, or only align the numbers; give --delimiter tab or --delimiter space",
            layout->first.number);
    layout->delimiter = BLANKS;
    return true;
}

/* Rows with one number show no delimiter, but a header may name the empty cells beside it, or
 * --drop-nan announce them. */
static bool has_empty_cells(const read_options *options, const text_layout *layout)
{
    const line_shape first = shape_of(layout->first, '\t');
    if (first.numbers != 1 || first.words > 0 || first.cells < 2)
        return false;
    const line_shape header = layout_shape_above(layout, '\t');
    return mask_is_allowed(options) || (header.numbers == 0 && header.words == first.cells);
}

/* Empty cells at the end of the first row are a column if the header or the last row fills it. */
static void settle_width(const source *in, text_layout *layout)
{
    const text_line top = line_with_content(layout->first, layout->delimiter, layout->limit);
    const cell_count first = cells_count(top, layout->delimiter);
    const size_t cells = first.cells;
    layout->width = size_max(first.filled, cells > 0);
    const line_shape header = layout_shape_above(layout, layout->delimiter);
    if (layout->last.delimiter == layout->delimiter && layout->last.count <= cells)
        layout->width = size_max(layout->width, layout->last.count);
    if (header.numbers == 0 && header.words == header.count && header.count <= cells)
        layout->width = size_max(layout->width, header.count);
    /* Where masked rows are allowed, both ends may have them, and any row may fill the column. */
    if (mask_is_allowed(in->options))
        for (text_line row = layout->first; row.start && layout->width < cells;
             row = next_row(layout, row))
            layout->width =
                size_max(layout->width, size_min(shape_of(row, layout->delimiter).count, cells));
    layout->most_width = in->options->columns ? size_max(cells, layout->width) : layout->width;
}

bool dialect_settle(source *in, const read_options *options, text_layout *layout)
{
    layout->delimiter = layout->last.delimiter;
    if (!options->delimiter) {
        /* A last row that was cut short, or a first, may show no delimiter at all. */
        const line_shape own = shape_guess(layout->first, options);
        const line_shape first = shape_of(layout->first, layout->delimiter);
        if (own.words < first.words && shape_is_numbers(&own)) {
            layout->delimiter = own.delimiter;
        } else if (layout->delimiter == BLANKS && has_empty_cells(options, layout)) {
            layout->delimiter = '\t';
        } else if (layout->delimiter == '\t' && !settle_tabs(in, layout)) {
            return false;
        }
        if (layout->delimiter == ',' && !settle_commas(in, layout))
            return false;
    }
    settle_width(in, layout);
    if (layout->width > IO_MAX_COLUMNS)
        return SOURCE_FAIL(in, "line %zu has more than the limit of %zu columns",
                           layout->first.number, IO_MAX_COLUMNS);
    return true;
}
