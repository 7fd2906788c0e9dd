/* Recognises error bars by their names or, where a table has none, by their size. */
#include "cli/run/table_checks.h"

#include "cli/run/account.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum {
    WORD_BYTES = 32,
    /* Wider tables are sets of vectors. Instruments write up to six columns, and spreadsheets
     * gather a few curves. */
    MOST_NAMED_COLUMNS = 64,
    MOST_UNNAMED_COLUMNS = 6
};

/* Nameless error bars are positive, on the whole at most this share of their values, ... */
#define MOST_RELATIVE_ERROR 0.5
/* ... and do not die away as a function does: scattering curves span up to six decades. */
#define LEAST_SHARE_OF_LARGEST 1e-8

exit_status error_bars_check(const table *data, const char *name)
{
    const size_t first = data->columns - data->sigma_columns;
    const size_t each = data->pairs ? 2 : 1; /* of the file's columns */
    if (data->sigma_columns > 0 && data->sigma_columns != first - 1)
        return FAILURE("%s: --sigma lists %zu column%s, but needs one for each of the %zu with "
                       "values (%s); -c chooses the coordinate and the values",
                       name, each * data->sigma_columns, io_plural(each * data->sigma_columns),
                       each * (first - 1), account_numbers(data, 1, first - 1).text);
    const size_t parts = table_parts(data);
    for (size_t column = first; column < data->columns; column++) {
        const double *sigma = table_column(data, column);
        for (size_t i = 0; i < data->rows * parts; i++)
            if (sigma[i] < 0)
                return FAILURE("%s: %s, %s: the standard deviation %.15g is negative", name,
                               table_place_of(data, i / parts).text,
                               account_column(data, column).text, sigma[i]);
    }
    return STATUS_DONE;
}

/* A name's letters and digits before any unit or argument, in lower case: "stddevi" for
 * "std. dev. I(Q)". */
typedef struct {
    char text[WORD_BYTES];
} word;

static word word_of(const table *data, size_t column)
{
    word plain = {""};
    const char *name = account_name(data, column);
    for (size_t used = 0; name && *name && used + 1 < WORD_BYTES; name++) {
        if (used > 0 && strchr("([", *name))
            break;
        if (isalnum((unsigned char)*name))
            plain.text[used++] = (char)tolower((unsigned char)*name);
    }
    return plain;
}

/* Whether `name` is `subject` with a mark of uncertainty before or after it: dI, Idev, sigma_q. */
static bool is_error_of(const char *name, const char *subject)
{
    static const char *const marks[] = {"d",   "e",     "s",   "u",      "sd",
                                        "sig", "sigma", "dev", "err",    "error",
                                        "std", "stdev", "unc", "stddev", "delta"};
    const size_t length = strlen(subject);
    for (size_t i = 0; length > 0 && i < sizeof marks / sizeof marks[0]; i++) {
        const size_t mark = strlen(marks[i]);
        if (strlen(name) != mark + length)
            continue;
        if (strncmp(name, marks[i], mark) == 0 && strcmp(name + mark, subject) == 0)
            return true;
        if (mark > 1 && strncmp(name, subject, length) == 0 && strcmp(name + length, marks[i]) == 0)
            return true;
    }
    return false;
}

static bool is_named_as_error(const table *data, size_t column)
{
    static const char *const parts[] = {"sigma", "err", "std", "uncert", "deviation"};
    static const char *const wholes[] = {"e", "sd", "se", "sem", "sig", "esd", "unc", "dy"};
    const word name = word_of(data, column);
    const char *written = account_name(data, column);
    bool found =
        written && (strstr(written, "σ") || strstr(written, "±") || strstr(written, "+/-"));
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++)
        found |= strstr(name.text, parts[i]) != NULL;
    for (size_t i = 0; i < sizeof wholes / sizeof wholes[0]; i++)
        found |= strcmp(name.text, wholes[i]) == 0;
    for (size_t other = 0; other < column; other++)
        found |= is_error_of(name.text, word_of(data, other).text);
    return found;
}

static bool is_never_negative(const table *data, size_t column)
{
    const double *values = table_column(data, column);
    for (size_t i = 0; i < data->rows * table_parts(data); i++)
        if (values[i] < 0)
            return false;
    return true;
}

/* Whether the third column has the size of the second's error bars. */
static bool is_sized_as_error(const table *data)
{
    const double *values = table_column(data, 1);
    const double *bars = table_column(data, 2);
    double value_sum = 0;
    double bar_sum = 0;
    double least = INFINITY;
    double largest = 0;
    for (size_t row = 0; row < data->rows; row++) {
        if (values[row] == 0 && bars[row] == 0)
            continue; /* an empty bin */
        value_sum += fabs(values[row]);
        bar_sum += bars[row];
        least = bars[row] < least ? bars[row] : least;
        largest = bars[row] > largest ? bars[row] : largest;
    }
    return least > LEAST_SHARE_OF_LARGEST * largest && largest > 0 &&
           bar_sum <= MOST_RELATIVE_ERROR * value_sum;
}

typedef enum { VALUES, ERRORS_OF_VALUES, ERRORS_OF_COORDINATE } column_role;

/* Returns the first column that seems to hold error bars, or 0. */
static size_t guess_roles(const table *data, bool columns_given, column_role *roles)
{
    if (!data->names) {
        if (columns_given || data->is_complex || data->columns > MOST_UNNAMED_COLUMNS ||
            !is_sized_as_error(data))
            return 0;
        roles[2] = ERRORS_OF_VALUES;
        return 2;
    }
    size_t first = 0;
    for (size_t column = data->columns - 1; column > 0; column--) {
        if (is_error_of(word_of(data, column).text, word_of(data, 0).text))
            roles[column] = ERRORS_OF_COORDINATE;
        else if (column > 1 && is_named_as_error(data, column))
            roles[column] = ERRORS_OF_VALUES;
        if (roles[column] != VALUES && !is_never_negative(data, column))
            roles[column] = VALUES;
        if (roles[column] == ERRORS_OF_VALUES || (roles[column] != VALUES && first == 0))
            first = column;
    }
    return first;
}

static void add_number(phrase *list, const table *data, size_t column)
{
    phrase_part(list, ",");
    phrase_add(list, "%s", account_numbers(data, column, 1).text);
}

/* Values and error bars pair off in order if there are as many of each. Otherwise the values that
 * count are those that error bars follow. */
static void pair_off(const table *data, const column_role *roles, phrase *columns, phrase *sigma)
{
    size_t counts[ERRORS_OF_COORDINATE + 1] = {0};
    for (size_t column = 1; column < data->columns; column++)
        counts[roles[column]]++;
    const bool in_order = counts[VALUES] == counts[ERRORS_OF_VALUES] || !counts[ERRORS_OF_VALUES];
    add_number(columns, data, 0);
    size_t unpaired = 0; /* the last column of values */
    for (size_t column = 1; column < data->columns; column++) {
        if (roles[column] == VALUES) {
            unpaired = column;
            if (in_order)
                add_number(columns, data, column);
        } else if (roles[column] == ERRORS_OF_VALUES && (in_order || unpaired > 0)) {
            if (!in_order)
                add_number(columns, data, unpaired);
            add_number(sigma, data, column);
            unpaired = 0;
        }
    }
}

static bool has_imaginary_part(const table *data, size_t column)
{
    for (size_t row = 0; data->is_complex && row < data->rows; row++)
        if (table_column(data, column)[2 * row + 1] != 0)
            return true;
    return false;
}

static void note_real_sigma(const table *data, const char *name)
{
    for (size_t value = 1; value <= data->sigma_columns; value++) {
        const size_t sigma = value + data->sigma_columns;
        if (has_imaginary_part(data, value) && !has_imaginary_part(data, sigma)) {
            message("%s: the deviations in %s are real, so the values' imaginary parts count as "
                    "exact; a deviation such as 0.1+0.1j gives each part its own",
                    name, account_column(data, sigma).text);
            return;
        }
    }
}

void error_bars_note(const table *data, const char *name, const settings *wanted)
{
    if (!data->pairs) /* whose imaginary deviations are stated */
        note_real_sigma(data, name);
    if (data->sigma_columns > 0 || data->columns <= 2 || data->columns > MOST_NAMED_COLUMNS)
        return;
    column_role roles[MOST_NAMED_COLUMNS] = {VALUES};
    const size_t first = guess_roles(data, wanted->reading.columns != NULL, roles);
    if (first == 0)
        return;
    phrase columns = {0};
    phrase sigma = {0};
    pair_off(data, roles, &columns, &sigma);
    phrase cure = {0};
    phrase_add(&cure, "-c %s leaves them out", columns.text);
    if ((wanted->line.task->bit & TASKS_TABLE) && sigma.length > 0)
        phrase_add(&cure, ", and -c %s --sigma %s gives the result's own error bars", columns.text,
                   sigma.text);
    message("%s: %s looks like error bars, but is transformed as values, which gives none. If it "
            "is, %s",
            name, account_column(data, first).text, cure.text);
}
