/* Properties that hold for every input. */
#include "target.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/decimal.h"
#include "io/utf8.h"

/* Well below libFuzzer's own limit on one allocation. */
enum { MEMORY_LIMIT = 1 << 28 };

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_utf8(const char *text)
{
    for (const char *end = text + strlen(text); text < end; text += utf8_length(text, end))
        require(utf8_length(text, end) > 0);
}

static void check_round_trip(const double *values, size_t count)
{
    char *text = malloc(count * DECIMAL_PRINT_BYTES + 1);
    char *end = text;
    for (size_t i = 0; i < count; i++) {
        require(isfinite(values[i]));
        end = decimal_print(end, values[i]);
        *end++ = '\n';
    }
    table again;
    io_messages messages = {0};
    require(table_read_bytes("again", text, (size_t)(end - text), &(read_options){0}, &again,
                             &messages));
    require(again.rows == count &&
            !memcmp((const char *)again.values, (const char *)values, count * sizeof *values));
    table_free(&again);
    free(text);
}

void fuzz_read(const uint8_t *bytes, size_t size, read_options options)
{
    options.memory_limit = MEMORY_LIMIT;
    table data;
    io_messages messages = {0};
    if (!table_read_bytes("input", bytes, size, &options, &data, &messages)) {
        require(messages.error[0] != '\0' && !strchr(messages.error, '\n') && !data.values);
        require_utf8(messages.error);
        return;
    }
    require(data.rows > 0 && data.columns > 0 && messages.error[0] == '\0');
    require(data.sigma_columns < data.columns);
    for (size_t column = 0; column < data.columns; column++)
        require(table_file_column(&data, column) <= data.account.file_columns);
    for (size_t i = 0; i < messages.note_count; i++)
        require_utf8(messages.notes[i]);
    for (size_t row = 1; table_line(&data, 0) > 0 && !data.was_one_row && row < data.rows; row++)
        require(table_line(&data, row) > table_line(&data, row - 1));
    for (size_t column = 0; column < data.columns; column++)
        require_utf8(table_name(&data, column));
    check_round_trip(data.values, data.rows * data.columns * table_parts(&data));
    table_free(&data);
}
