/* Finds a row's place in its file, and releases tables. */
#include "io/table.h"

#include <stdio.h>
#include <stdlib.h>

/* The line of a text file, or the row of another, from 1. */
static size_t file_position(const table *data, size_t row)
{
    if (data->stretch_count == 0)
        return row + 1;
    if (data->was_one_row)
        return data->stretches[0].line;
    size_t stretch = data->stretch_count - 1;
    while (data->stretches[stretch].row > row)
        stretch--;
    return data->stretches[stretch].line + (row - data->stretches[stretch].row);
}

size_t table_line(const table *data, size_t row)
{
    const bool is_text = data->format != FORMAT_NPY && !format_is_raw(data->format);
    return is_text && data->stretch_count > 0 ? file_position(data, row) : 0;
}

table_place table_place_of(const table *data, size_t row)
{
    table_place place;
    const size_t line = table_line(data, row);
    if (line == 0)
        (void)snprintf(place.text, sizeof place.text, "row %zu", file_position(data, row));
    else if (data->was_one_row)
        (void)snprintf(place.text, sizeof place.text, "line %zu, column %zu", line, row + 1);
    else
        (void)snprintf(place.text, sizeof place.text, "line %zu", line);
    return place;
}

void table_free(table *data)
{
    free(data->values);
    free((void *)data->names); /* the strings follow the pointers in one block */
    free(data->stretches);
    free(data->origins);
    *data = (table){0};
}
