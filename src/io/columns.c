/* Parses --columns and --sigma, and looks names up in a header. */
#include "io/columns.h"

#include <stdlib.h>
#include <strings.h>

#include "io/bytes.h"
#include "numeric/memory.h"

/* How many of the header's names an error lists. */
enum { LISTED_NAMES = 12 };

/* One entry of the list: a name, or the columns from `first` to `last`, counted from 1. */
typedef struct item {
    const char *text;
    size_t length;
    bool is_name;
    bool to_end; /* "3-" */
    size_t first;
    size_t last;
} item;

/* Takes the entry at `*list`, which becomes NULL after the last. */
static bool next_item(const char **list, item *entry)
{
    if (!*list)
        return false;
    const char *start = *list + strspn(*list, " ");
    const char *end = start + strcspn(start, ",");
    *list = *end ? end + 1 : NULL;
    while (end > start && end[-1] == ' ')
        end--;

    *entry = (item){.text = start, .length = (size_t)(end - start)};
    const char *at = start;
    scan_count(&at, &entry->first);
    entry->last = entry->first;
    if (at > start && *at == '-') {
        entry->to_end = !is_digit(*++at);
        if (!entry->to_end)
            scan_count(&at, &entry->last);
    }
    entry->is_name = at != end;
    return true;
}

const char *columns_fault(const char *list)
{
    item entry;
    while (next_item(&list, &entry)) {
        if (entry.length == 0)
            return "an entry is empty";
        if (!entry.is_name && entry.first == 0)
            return "columns are numbered from 1";
        if (!entry.is_name && entry.last < entry.first)
            return "a range must run upwards";
        if (entry.text[0] == '-' && is_digit(entry.text[1]))
            return "a range must have a start, and columns are numbered from 1";
    }
    return NULL;
}

bool columns_has(const char *list, column_entry kind)
{
    item entry;
    while (next_item(&list, &entry))
        if (entry.is_name == (kind == COLUMN_NAME))
            return true;
    return false;
}

/* From the strictest to the loosest. */
typedef enum likeness { SAME, SAME_BUT_UNIT, SAME_BUT_CASE, SAME_BUT_DIVISOR, LIKENESSES } likeness;

static bool matches(const char *name, const item *entry, likeness level)
{
    if (level != SAME && name[0] == '<' && entry->text[0] != '<')
        name++;
    const int order = level >= SAME_BUT_CASE ? strncasecmp(name, entry->text, entry->length)
                                             : strncmp(name, entry->text, entry->length);
    if (order != 0)
        return false;
    const char *rest = name + entry->length;
    const char *unit_marks = level == SAME_BUT_DIVISOR ? "/{" : "([>";
    return *rest == '\0' || (level != SAME && is_one_of(rest[strspn(rest, " ")], unit_marks));
}

static bool find_name(source *in, const char *option, size_t width, char *const *names, item *entry)
{
    const io_excerpt name = io_excerpt_of(entry->text, entry->length);
    if (!names)
        return SOURCE_FAIL(in,
                           "%s asks for '%s', but no header names the %zu column%s; give "
                           "column numbers",
                           option, name.text, width, io_plural(width));
    /* The header "1:k 2:P" gives the names k and P, which may still be asked for in full. */
    const size_t digits = strspn(entry->text, "0123456789");
    item bare = *entry;
    if (digits > 0 && digits + 1 < entry->length && entry->text[digits] == ':') {
        bare.text += digits + 1;
        bare.length -= digits + 1;
    }
    entry->first = 0;
    for (int level = SAME; level < LIKENESSES; level++) {
        for (size_t column = 1; column <= width; column++) {
            if (!matches(names[column - 1], entry, (likeness)level) &&
                !matches(names[column - 1], &bare, (likeness)level))
                continue;
            if (entry->first > 0)
                return SOURCE_FAIL(in, "columns %zu and %zu are both named '%s'; give %s a number",
                                   entry->first, column, name.text, option);
            entry->first = entry->last = column;
        }
        if (entry->first > 0)
            return true;
    }
    SOURCE_FAIL(in, "no column is named '%s'; the header has", name.text);
    for (size_t i = 0; i < size_min(width, LISTED_NAMES); i++)
        io_advise(in->messages, "%s '%s'", i > 0 ? "," : "",
                  io_excerpt_of(names[i], strlen(names[i])).text);
    io_advise(in->messages, "%s", width > LISTED_NAMES ? ", ..." : "");
    return false;
}

/* Adds the columns of `list` to the count, and stores them if there is an array. */
static bool expand(source *in, const char *option, const char *list, size_t width,
                   char *const *names, selection *chosen)
{
    const char *fault = columns_fault(list);
    if (fault)
        return SOURCE_FAIL(in, "%s: %s", option, fault);
    item entry;
    while (next_item(&list, &entry)) {
        if (entry.is_name && !find_name(in, option, width, names, &entry))
            return false;
        if (entry.last > width)
            return SOURCE_FAIL(in, "%s asks for column %s, but the table has %zu column%s", option,
                               io_excerpt_of(entry.text, entry.length).text, width,
                               io_plural(width));
        const size_t count =
            (entry.to_end && !entry.is_name ? width : entry.last) + 1 - entry.first;
        for (size_t i = 0; chosen->columns && i < count; i++)
            chosen->columns[chosen->count + i] = entry.first - 1 + i;
        chosen->count += count;
    }
    return source_allows_shape(in, 1, chosen->count);
}

static bool expand_both(source *in, size_t width, char *const *names, selection *chosen)
{
    const read_options *options = in->options;
    chosen->count = 0;
    if (!expand(in, "--columns", options->columns ? options->columns : "1-", width, names, chosen))
        return false;
    const size_t listed = chosen->count;
    const bool ok = expand(in, "--sigma", options->sigma, width, names, chosen);
    chosen->sigma_count = chosen->count - listed;
    return ok;
}

/* Takes the columns of --sigma out of those that stand before them. */
static bool separate_sigma(source *in, size_t width, selection *chosen)
{
    bool *is_sigma = source_allocate(in, width, sizeof *is_sigma);
    if (!is_sigma)
        return false;
    memset(is_sigma, 0, width * sizeof *is_sigma);
    const size_t listed = chosen->count - chosen->sigma_count;
    for (size_t i = listed; i < chosen->count; i++)
        is_sigma[chosen->columns[i]] = true;
    const size_t first = chosen->columns[0];
    const bool takes_coordinate = in->options->has_coordinate && is_sigma[first];
    size_t kept = 0;
    for (size_t i = 0; i < chosen->count; i++)
        if (i >= listed || !is_sigma[chosen->columns[i]])
            chosen->columns[kept++] = chosen->columns[i];
    chosen->count = kept;
    source_release(in, is_sigma, width * sizeof *is_sigma);
    if (takes_coordinate)
        return SOURCE_FAIL(in, "--sigma names column %zu, which is the coordinate", first + 1);
    return kept > chosen->sigma_count || SOURCE_FAIL(in, "--sigma leaves no column of values");
}

bool columns_select(source *in, size_t width, char *const *names, selection *chosen)
{
    *chosen = (selection){.count = width};
    if (!in->options->columns && !in->options->sigma)
        return true;
    if (!expand_both(in, width, names, chosen))
        return false;
    chosen->columns = source_allocate(in, chosen->count, sizeof *chosen->columns);
    if (chosen->columns && expand_both(in, width, names, chosen) &&
        (chosen->sigma_count == 0 || separate_sigma(in, width, chosen)))
        return true;
    free(chosen->columns);
    chosen->columns = NULL;
    return false;
}

void columns_record(selection chosen, size_t width, table *result)
{
    result->origins = chosen.columns;
    result->sigma_columns = chosen.sigma_count;
    result->account.file_columns = width;
}
