/* Takes names from --names, and derives the rest from the task and the input's header. */
#include "cli/run/names.h"

#include "cli/run/account.h"
#include "io/path.h"
#include "io/write.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Whether the name's first word is one of `letters`, in either case: "k", "Q (1/A)", "k_h". */
static bool starts_with_symbol(const char *name, const char *letters)
{
    if (!name)
        return false;
    name += *name == '<';
    return *name && strchr(letters, tolower((unsigned char)*name)) &&
           !isalpha((unsigned char)name[1]);
}

void names_of_axes(const settings *wanted, const table *data, axis_names *input, axis_names *result)
{
    *input = wanted->line.task->input;
    *result = wanted->line.task->output;
    if (wanted->line.task->bit & TASKS_ABEL) /* neither side is a frequency */
        return;
    const char *header = data && wanted->has_coordinate ? account_name(data, 0) : NULL;
    const bool leads_to_r = wanted->line.task->bit == TASK_TRANSFORM &&
                            (wanted->problem.convention == HANKEL_INVERSE_FOURIER ||
                             starts_with_symbol(wanted->line.given[OPTION_NAMES], "r"));
    if (header ? starts_with_symbol(header, "kq") : leads_to_r) {
        *input = (axis_names){"k", "F(k)"};
        *result = (axis_names){"r", "f(r)"};
    } else if (starts_with_symbol(header, "r")) {
        *input = (axis_names){"r", "f(r)"};
        *result = (axis_names){"k", "F(k)"};
    }
}

/* Adds `text` up to its argument or unit, without blanks: "F" for "F(k)", "k/N" for "k / N". */
static void add_bare(phrase *name, const char *text)
{
    for (const char *letter = text; *letter && (letter == text || !strchr("([", *letter)); letter++)
        if (*letter != ' ')
            phrase_add(name, "%c", *letter);
}

static void add_column(phrase *name, const settings *wanted, const table *data, size_t vector)
{
    const size_t column = vector + (wanted->has_coordinate ? 1 : 0);
    const char *header = account_name(data, column);
    if (header && data->pairs && strncmp(header, "Re_", strlen("Re_")) == 0)
        header += strlen("Re_");
    if (header)
        phrase_add(name, "_%s", header);
    else
        phrase_add(name, "_%zu", table_file_column(data, column));
}

/* "F" or, if there are several, "F_left" or "F_3" after the input's column; "F_2" after an order
 * of a list. A point of --times-at comes last: "F_2_b0.5". */
static phrase default_value_name(const char *symbol, const settings *wanted, const table *data,
                                 size_t result, size_t results)
{
    const size_t points_b = settings_points_b(wanted);
    phrase name = {0};
    if (wanted->line.given[OPTION_WEIGHTS]) {
        static const char *const of_grid[] = {"k", "w_r", "w_k"};
        add_bare(&name, of_grid[result]);
        return name;
    }
    add_bare(&name, symbol);
    if (wanted->orders)
        phrase_add(&name, "_%.15g", wanted->orders[result]);
    else if (results > points_b)
        add_column(&name, wanted, data, result / points_b);
    if (wanted->problem.times_count)
        phrase_add(&name, "_b%.15g", wanted->problem.times_at[result % points_b]);
    return name;
}

/* Sets the names that --names gives: those of the coordinate and the values, or of every column,
 * which with --write-pairs may be every real one. */
static exit_status take_given(result_names *names, const settings *wanted, size_t vectors,
                              const char *source)
{
    const char *list = wanted->line.given[OPTION_NAMES];
    if (!list)
        return STATUS_DONE;
    size_t listed = 1;
    for (const char *comma = strchr(list, ','); comma; comma = strchr(comma + 1, ','))
        listed++;
    const size_t halves = 2 * (names->count - 1);
    const bool names_halves = names->pairs && listed == halves + wanted->with_grid;
    if (!names_halves && listed > 1 + vectors && listed != names->count) {
        const size_t columns = names->pairs ? halves : names->count - 1;
        return FAILURE("%s: --names lists %zu names, but the result has a coordinate and %zu "
                       "column%s",
                       source, listed, columns, io_plural(columns));
    }
    const size_t first = !wanted->with_grid && (names_halves || listed == vectors) ? 1 : 0;
    const size_t stride = listed == names->count ? 1 : settings_columns_a_vector(wanted);
    for (size_t i = first; i < first + listed; i++) {
        list += strspn(list, " ");
        const size_t length = strcspn(list, ",");
        char **name = names->all;
        if (i > 0)
            name = names_halves ? &names->pairs[i] : &names->all[1 + (i - 1) * stride];
        *name = strndup(list, length);
        if (!*name)
            return FAILURE("%s: not enough memory", source);
        list += length + (list[length] == ',');
    }
    names->given = names_halves ? 1 : first + listed;
    names->has_coordinate = first == 0;
    return STATUS_DONE;
}

static bool fill(char **name, const char *prefix, const char *text)
{
    if (*name)
        return true;
    phrase whole = {0};
    phrase_add(&whole, "%s%s", prefix, text);
    *name = strdup(whole.text);
    return *name != NULL;
}

static bool fill_defaults(result_names *names, const settings *wanted, const table *data,
                          size_t vectors)
{
    axis_names input;
    axis_names result;
    names_of_axes(wanted, data, &input, &result);
    phrase coordinate = {0};
    add_bare(&coordinate, result.coordinate);
    char **name = names->all;
    bool ok = fill(name++, "", coordinate.text);
    for (size_t i = 0; ok && i < vectors; i++) {
        char **value = name++;
        ok = fill(value, "", default_value_name(result.value, wanted, data, i, vectors).text);
        if (ok && wanted->reading.sigma)
            ok = fill(name++, "sigma_", *value);
        if (ok && wanted->estimate)
            ok = fill(name++, "estimate_", *value);
    }
    for (size_t i = 0; ok && names->pairs && i < 2 * names->count - 1; i++)
        ok = fill(&names->pairs[i], i == 0 ? "" : i % 2 ? "Re_" : "Im_", names->all[(i + 1) / 2]);
    return ok;
}

exit_status names_choose(result_names *names, const settings *wanted, const table *data,
                         size_t vectors, const char *source)
{
    *names = (result_names){0};
    if (!wanted->line.given[OPTION_HEADER] && !wanted->line.given[OPTION_PLOT])
        return STATUS_DONE;
    const size_t count = 1 + vectors * settings_columns_a_vector(wanted);
    names->all = (char **)calloc(count, sizeof *names->all);
    names->pairs = wanted->write_pairs ? (char **)calloc(2 * count, sizeof *names->pairs) : NULL;
    if (!names->all || (wanted->write_pairs && !names->pairs))
        return FAILURE("%s: not enough memory", source);
    names->count = count;
    const exit_status status = take_given(names, wanted, vectors, source);
    if (status == STATUS_DONE && !fill_defaults(names, wanted, data, vectors))
        return FAILURE("%s: not enough memory", source);
    return status;
}

bool names_write_header(const result_names *names, const settings *wanted, const char *input,
                        output *out, io_format format, io_messages *messages)
{
    if (!wanted->line.given[OPTION_HEADER])
        return true;
    phrase version = {0};
    phrase_add(&version, "hankel %s", hankel_version());
    char command[TYPED_BYTES];
    memcpy(command, wanted->line.typed, sizeof command);
    if (!path_is_standard_stream(input))
        command_line_append(command, input);
    const char *const comments[] = {version.text, command};
    const size_t first = wanted->with_grid ? 0 : 1;
    char **written = names->pairs ? names->pairs : names->all;
    const size_t count = names->pairs ? 2 * names->count - 1 : names->count;
    const table_header header = {(const char *const *)written + first, count - first, comments,
                                 sizeof comments / sizeof comments[0]};
    return table_write_header(out, format, &header, messages);
}

void names_free(result_names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->all[i]);
    for (size_t i = 0; names->pairs && i < 2 * names->count; i++)
        free(names->pairs[i]);
    free((void *)names->all);
    free((void *)names->pairs);
    *names = (result_names){0};
}
