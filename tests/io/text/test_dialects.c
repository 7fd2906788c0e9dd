/* Seeded property tests. A random table, written by printf in a random dialect, reads back to the
 * same bits and lines; with one cell spoilt, it is refused at that line. */
#include <iconv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/fixture.h"
#include "support/random.h"

#define PICK(state, array) (array)[random_below(state, COUNT(array))]

typedef struct dialect {
    const char *separator;
    const char *line_end;
    const char *quote;
    const char *indent;
    const char *encoding;
    const char *preamble;
    const char *const *complex_form; /* before, between and after the parts; NULL: real */
    char exponent;
    bool decimal_comma;
    bool typographic_minus;
    bool header;
    bool labels; /* a last column of words */
    bool interruptions;
    bool closing_separator;
} dialect;

typedef struct sample {
    random_state state;
    dialect style;
    size_t rows;
    size_t columns;
    size_t parts;
    double *values;
    size_t *lines;
    size_t spoilt_row; /* or SIZE_MAX */
    const char *spoiler;
    FILE *stream;
    size_t line;
} sample;

static bool chance(random_state *state, size_t one_in)
{
    return random_below(state, one_in) == 0;
}

static dialect random_dialect(random_state *state)
{
    static const char *const separators[] = {" ", "   ", "\t", ",", ", ", ";", " ; "};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const encodings[] = {"UTF-8",    "UTF-8",    "UTF-8",  "UTF-16",
                                            "UTF-16LE", "UTF-16BE", "UTF-32", "CP1252"};
    static const char *const preambles[] = {"", "", "# Größe über Zeit\n% 1 2 3\n",
                                            "Run 7 of 19 March, at 4 °C\n\nGain: 2.5\n",
                                            "Counts\n1 2 3 4 5 6 7 8 9\n! settings above\n"};
    static const char *const forms[][3] = {
        {"", "", "j"}, {"", "", "i"}, {"(", "", "j)"}, {"(", ",", ")"}};
    dialect style = {0};
    style.separator = PICK(state, separators);
    style.line_end = PICK(state, line_ends);
    style.quote = chance(state, 5) ? "\"" : "";
    style.indent = chance(state, 4) ? "  " : "";
    style.encoding = PICK(state, encodings);
    style.preamble = PICK(state, preambles);
    style.complex_form = chance(state, 4) ? PICK(state, forms) : NULL;
    style.exponent = "eEDd"[random_below(state, 4)];
    const bool comma_is_free = (!strchr(style.separator, ',') || *style.quote) &&
                               !(style.complex_form && *style.complex_form[1]);
    style.decimal_comma = comma_is_free && chance(state, 3);
    style.typographic_minus = *style.encoding == 'U' && chance(state, 5);
    style.header = chance(state, 2);
    style.labels = chance(state, 5);
    style.interruptions = chance(state, 3);
    style.closing_separator = chance(state, 6);
    return style;
}

static void put_lines(sample *file, const char *text)
{
    for (; *text; text++) {
        if (*text == '\n')
            fputs(file->style.line_end, file->stream);
        else
            fputc(*text, file->stream);
        file->line += *text == '\n';
    }
}

static void put_number(const sample *file, double value, bool with_sign)
{
    const dialect *style = &file->style;
    char text[40];
    snprintf(text, sizeof text, with_sign ? "%+.17g" : "%.17g", value);
    const char *exponent = strchr(text, 'e');
    const bool bare = style->exponent == 'D' && !style->decimal_comma && !style->complex_form &&
                      exponent && strlen(exponent) == 5 && strchr(text, '.');
    for (const char *at = text; *at; at++) {
        if (*at == '-' && style->typographic_minus)
            fputs("−", file->stream);
        else if (*at == '.' && style->decimal_comma)
            fputc(',', file->stream);
        else if (*at != 'e' || !bare)
            fputc(*at == 'e' ? style->exponent : *at, file->stream);
    }
}

static void put_value(const sample *file, const double *value)
{
    const char *const *form = file->style.complex_form;
    fprintf(file->stream, "%s%s", file->style.quote, form ? form[0] : "");
    put_number(file, value[0], false);
    if (form) {
        fputs(form[1], file->stream);
        put_number(file, value[1], !*form[1]);
    }
    fprintf(file->stream, "%s%s", form ? form[2] : "", file->style.quote);
}

static void put_row(sample *file, size_t row)
{
    static const char *const interruptions[] = {"\n", " \t\n", "# 1 2\n", "% note\n", "!\n"};
    const dialect *style = &file->style;
    if (style->interruptions && (row > 0 || !style->header) && chance(&file->state, 4))
        put_lines(file, PICK(&file->state, interruptions));
    file->lines[row] = file->line;
    fputs(style->indent, file->stream);
    for (size_t column = 0; column < file->columns; column++) {
        fputs(column > 0 ? style->separator : "", file->stream);
        if (row == file->spoilt_row && column == file->columns - 1)
            fputs(file->spoiler, file->stream);
        else
            put_value(file, &file->values[(column * file->rows + row) * file->parts]);
    }
    if (style->labels)
        fprintf(file->stream, "%s%s", style->separator,
                chance(&file->state, 2) ? "ok" : "\"a, b\"");
    fputs(style->closing_separator ? style->separator : "", file->stream);
    if (row + 1 < file->rows || chance(&file->state, 2))
        put_lines(file, "\n");
}

static char *encode(char *text, const char *encoding, size_t *size)
{
    size_t room = 4 * *size + 4;
    char *encoded = malloc(room);
    char *to = encoded;
    char *from = text;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, size, &to, &room), 0);
    iconv_close(converter);
    free(text);
    *size = (size_t)(to - encoded);
    return encoded;
}

static char *write_sample(sample *file, size_t *size)
{
    char *text = NULL;
    file->stream = open_memstream(&text, size);
    file->line = 1;
    if (strcmp(file->style.encoding, "UTF-8") == 0 && chance(&file->state, 3))
        fputs("\uFEFF", file->stream);
    put_lines(file, file->style.preamble);
    if (file->style.header) {
        for (size_t column = 0; column < file->columns + file->style.labels; column++)
            fprintf(file->stream, "%sµ%zu", column > 0 ? file->style.separator : "", column);
        put_lines(file, "\n");
    }
    for (size_t row = 0; row < file->rows; row++)
        put_row(file, row);
    fclose(file->stream);
    return encode(text, file->style.encoding, size);
}

/* The first value has a long fraction, so that no table is ambiguous by chance. */
static sample make_sample(uint64_t seed, size_t least_rows, size_t most_rows)
{
    sample file = {.state = random_seed(seed), .spoilt_row = SIZE_MAX};
    file.style = random_dialect(&file.state);
    file.rows = least_rows + random_below(&file.state, most_rows - least_rows);
    file.columns = 1 + random_below(&file.state, 5);
    file.parts = file.style.complex_form ? 2 : 1;
    file.lines = malloc(file.rows * sizeof *file.lines);
    file.values = malloc(file.rows * file.columns * file.parts * sizeof(double));
    for (size_t i = 0; i < file.rows * file.columns * file.parts; i++) {
        double value = random_between(&file.state, -1000, 1000);
        if (i > 0 && chance(&file.state, 4))
            value = ldexp(value, (int)random_below(&file.state, 2000) - 1000);
        else if (i > 0 && chance(&file.state, 4))
            value = round(value);
        file.values[i] = value;
    }
    return file;
}

static read_options options_for(const sample *file)
{
    static const char *const ranges[] = {"1", "1-2", "1-3", "1-4", "1-5"};
    const bool needs_saying =
        file->columns == 1 || (file->style.labels && !strchr(file->style.separator, ';'));
    return (read_options){.columns = file->style.labels ? ranges[file->columns - 1] : NULL,
                          .decimal_comma = file->style.decimal_comma && needs_saying,
                          .threads = 3};
}

static void check_round_trip(sample file)
{
    size_t size = 0;
    char *text = write_sample(&file, &size);
    table data = must_read(text, size, options_for(&file), NULL);
    bool same = data.rows == file.rows && data.columns == file.columns &&
                table_parts(&data) == file.parts &&
                !memcmp((const char *)data.values, (const char *)file.values,
                        file.rows * file.columns * file.parts * sizeof(double));
    for (size_t row = 0; same && row < file.rows; row += 1 + file.rows / 100)
        same = table_line(&data, row) == file.lines[row];
    same = same && (!file.style.header || (data.names && strcmp(data.names[0], "µ0") == 0));
    if (!same)
        ck_abort_msg("misread as %zu by %zu:\n%s", data.rows, data.columns,
                     preview_of(text, size).text);
    table_free(&data);
    free(text);
    free(file.values);
    free(file.lines);
}

START_TEST(small_tables_read_back)
{
    for (uint64_t seed = 0; seed < 4000; seed++)
        check_round_trip(make_sample(seed, 1, seed % 8 ? 6 : 80));
}
END_TEST

START_TEST(tables_of_many_chunks_read_back)
{
    for (uint64_t seed = 5000; seed < 5012; seed++)
        check_round_trip(make_sample(seed, 15000, 25000));
}
END_TEST

START_TEST(a_spoilt_cell_is_refused)
{
    static const char *const spoilers[] = {"nan", "-Inf", "1e999", "#N/A", "1.2.3", "\"\"", "word"};
    for (uint64_t seed = 10000; seed < 14000; seed++) {
        sample file = make_sample(seed, 2, 8);
        file.spoilt_row = random_below(&file.state, file.rows);
        file.spoiler = PICK(&file.state, spoilers);
        const bool alone = file.columns == 1;
        if (alone && (*file.spoiler == '"' || (*file.spoiler == 'w' && file.spoilt_row == 0)))
            file.spoiler = "NA"; /* those would be a blank row, or a header */
        size_t size = 0;
        char *text = write_sample(&file, &size);
        char place[32];
        snprintf(place, sizeof place, "line %zu,", file.lines[file.spoilt_row]);
        must_refuse(text, size, options_for(&file), place);
        free(text);
        free(file.values);
        free(file.lines);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("dialects");
    TCase *tests = tcase_create("dialects");
    tcase_add_test(tests, small_tables_read_back);
    tcase_add_test(tests, tables_of_many_chunks_read_back);
    tcase_add_test(tests, a_spoilt_cell_is_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
