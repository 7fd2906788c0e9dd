/* Puts a table's account into words. */
#include "cli/run/account.h"

#include "numeric/memory.h"

#include <string.h>

enum { MOST_NAMED_COLUMNS = 4 }; /* more would not fit a line */

const char *account_name(const table *data, size_t column)
{
    const char *name = table_name(data, column);
    return *name ? name : NULL;
}

/* The file's columns behind some of a table's: two for each that --read-pairs joined. */
typedef struct {
    const table *data;
    size_t first;
    size_t singles; /* those that are not joined come first */
    size_t count;
} sources;

static sources sources_of(const table *data, size_t first, size_t count)
{
    const size_t first_pair = size_max(data->columns - data->pairs, first);
    const size_t singles = size_min(first_pair - first, count);
    return (sources){data, first, singles, 2 * count - singles};
}

/* What to pass to table_file_column or table_name for one of them. */
static size_t source_at(const sources *all, size_t index)
{
    if (index < all->singles)
        return all->first + index;
    index -= all->singles;
    return all->first + all->singles + index / 2 + index % 2 * all->data->columns;
}

phrase account_numbers(const table *data, size_t first, size_t count)
{
    const sources all = sources_of(data, first, count);
    phrase list = {0};
    for (size_t i = 0; i < all.count;) {
        const size_t number = table_file_column(data, source_at(&all, i));
        size_t run = 1;
        while (i + run < all.count &&
               table_file_column(data, source_at(&all, i + run)) == number + run)
            run++;
        run = run == 2 ? 1 : run;
        phrase_part(&list, ",");
        phrase_add(&list, "%zu", number);
        if (run > 1)
            phrase_add(&list, "-%zu", number + run - 1);
        i += run;
    }
    return list;
}

static phrase describe_columns(const table *data, size_t first, size_t count)
{
    const sources all = sources_of(data, first, count);
    phrase names = {0};
    for (size_t i = 0; i < all.count && all.count <= MOST_NAMED_COLUMNS; i++) {
        const char *name = account_name(data, source_at(&all, i));
        if (!name) { /* the others' names would seem to be of the wrong columns */
            names.length = 0;
            break;
        }
        phrase_part(&names, ", ");
        phrase_add(&names, "%s", io_excerpt_of(name, strlen(name)).text);
    }
    phrase words = {0};
    phrase_add(&words, "column%s %s", io_plural(all.count),
               account_numbers(data, first, count).text);
    if (names.length > 0)
        phrase_add(&words, " (%s)", names.text);
    return words;
}

phrase account_column(const table *data, size_t column)
{
    return describe_columns(data, column, 1);
}

static void add_lines(phrase *words, line_range lines)
{
    if (lines.last > lines.first)
        phrase_add(words, "lines %zu-%zu", lines.first, lines.last);
    else
        phrase_add(words, "line %zu", lines.first);
}

static void add_lines_left_out(phrase *words, line_range lines, const char *what)
{
    if (lines.first == 0)
        return;
    phrase_part(words, ", ");
    add_lines(words, lines);
    phrase_add(words, " as a %s", what);
}

static phrase left_out(const table_account *account)
{
    phrase words = {0};
    add_lines_left_out(&words, account->preamble, "preamble");
    add_lines_left_out(&words, account->footer, "footer");
    if (account->indexes > 0) {
        phrase_part(&words, ", ");
        if (account->indexes > 1)
            phrase_add(&words, "columns 1-%zu as indexes", account->indexes);
        else
            phrase_add(&words, "column 1 as an index");
    }
    if (account->dropped_rows > 0) {
        phrase_part(&words, ", ");
        phrase_add(&words, "%zu row%s with a NaN or an empty cell", account->dropped_rows,
                   io_plural(account->dropped_rows));
    }
    return words;
}

/* Says nothing unless reading involved a choice. */
static void print_line(const table *data, const char *name, bool has_coordinate)
{
    const table_account *account = &data->account;
    const phrase omitted = left_out(account);
    if (omitted.length == 0 && account->joined_parts == 0 && account->block == 0)
        return;
    phrase line = {0};
    phrase_add(&line, "read %zu %s%s", data->rows, data->was_one_row ? "number" : "row",
               io_plural(data->rows));
    if (account->lines.first > 0) {
        phrase_add(&line, " from ");
        add_lines(&line, account->lines);
    }
    if (account->block > 0)
        phrase_add(&line, ", table %zu of %zu", account->block, account->block_count);
    if (account->joined_parts > 0)
        phrase_add(&line, ", in %zu parts", account->joined_parts);
    const size_t first_value = has_coordinate ? 1 : 0;
    const size_t first_sigma = data->columns - data->sigma_columns;
    if (has_coordinate && !data->was_one_row)
        phrase_add(&line, "; coordinate in %s", account_column(data, 0).text);
    if (first_sigma > first_value && !data->was_one_row)
        phrase_add(&line, "; values in %s",
                   describe_columns(data, first_value, first_sigma - first_value).text);
    if (data->sigma_columns > 0)
        phrase_add(&line, "; deviations in %s",
                   describe_columns(data, first_sigma, data->sigma_columns).text);
    message("%s: %s%s%s", name, line.text, omitted.length > 0 ? "; left out " : "", omitted.text);
}

void account_print(const table *data, const char *name, bool has_coordinate,
                   const io_messages *messages)
{
    if (data->rows > 0)
        print_line(data, name, has_coordinate);
    for (size_t i = 0; i < messages->note_count; i++)
        message("%s", messages->notes[i]);
}
