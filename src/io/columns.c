/* Parses --columns and looks names up in a header. */
#include "io/columns.h"

#include <stdlib.h>
#include <strings.h>

#include "io/bytes.h"
#include "io/input_limits.h"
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

/* A number past the limit stays past it, and does not overflow. */
static const char *scan_index(const char *at, size_t *index)
{
    for (*index = 0; is_digit(*at); at++)
        *index = size_min(10 * *index + (size_t)(*at - '0'), IO_MAX_COLUMNS + 1);
    return at;
}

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
    const char *at = scan_index(start, &entry->first);
    entry->last = entry->first;
    if (at > start && *at == '-') {
        entry->to_end = !is_digit(at[1]);
        at = entry->to_end ? at + 1 : scan_index(at + 1, &entry->last);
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

static bool has_item(const char *list, bool is_name)
{
    item entry;
    while (next_item(&list, &entry))
        if (entry.is_name == is_name)
            return true;
    return false;
}

bool columns_has_name(const char *list)
{
    return has_item(list, true);
}

bool columns_has_number(const char *list)
{
    return has_item(list, false);
}

/* From the strictest to the loosest. */
typedef enum likeness { SAME, SAME_BUT_UNIT, SAME_BUT_CASE, LIKENESSES } likeness;

static bool matches(const char *name, const item *entry, likeness level)
{
    if (level != SAME && name[0] == '<' && entry->text[0] != '<')
        name++;
    const int order = level == SAME_BUT_CASE ? strncasecmp(name, entry->text, entry->length)
                                             : strncmp(name, entry->text, entry->length);
    if (order != 0)
        return false;
    const char *rest = name + entry->length;
    return *rest == '\0' || (level != SAME && is_one_of(rest[strspn(rest, " ")], "([>"));
}

static bool find_name(source *in, size_t width, char *const *names, item *entry)
{
    const io_excerpt name = io_excerpt_of(entry->text, entry->length);
    if (!names)
        return io_fail(in->messages, in->name,
                       "--columns asks for '%s', but no header names the %zu column%s; give "
                       "column numbers",
                       name.text, width, io_plural(width));
    entry->first = 0;
    for (int level = SAME; level < LIKENESSES; level++) {
        for (size_t column = 1; column <= width; column++) {
            if (!matches(names[column - 1], entry, (likeness)level))
                continue;
            if (entry->first > 0)
                return io_fail(in->messages, in->name,
                               "columns %zu and %zu are both named '%s'; give --columns a number",
                               entry->first, column, name.text);
            entry->first = entry->last = column;
        }
        if (entry->first > 0)
            return true;
    }
    io_fail(in->messages, in->name, "no column is named '%s'; the header has", name.text);
    for (size_t i = 0; i < size_min(width, LISTED_NAMES); i++)
        io_advise(in->messages, "%s '%s'", i > 0 ? "," : "",
                  io_excerpt_of(names[i], strlen(names[i])).text);
    io_advise(in->messages, "%s", width > LISTED_NAMES ? ", ..." : "");
    return false;
}

/* Counts the chosen columns, and stores them if there is an array. */
static bool expand(source *in, size_t width, char *const *names, selection *chosen)
{
    const char *list = in->options->columns;
    chosen->count = 0;
    item entry;
    while (next_item(&list, &entry)) {
        if (entry.is_name && !find_name(in, width, names, &entry))
            return false;
        if (entry.last > width)
            return io_fail(in->messages, in->name,
                           "--columns asks for column %s, but the table has %zu column%s",
                           io_excerpt_of(entry.text, entry.length).text, width, io_plural(width));
        const size_t count =
            (entry.to_end && !entry.is_name ? width : entry.last) + 1 - entry.first;
        for (size_t i = 0; chosen->columns && i < count; i++)
            chosen->columns[chosen->count + i] = entry.first - 1 + i;
        chosen->count += count;
    }
    return source_allows_shape(in, 1, chosen->count);
}

bool columns_select(source *in, size_t width, char *const *names, selection *chosen)
{
    *chosen = (selection){.count = width};
    if (!in->options->columns)
        return true;
    const char *fault = columns_fault(in->options->columns);
    if (fault)
        return io_fail(in->messages, in->name, "--columns: %s", fault);
    if (!expand(in, width, names, chosen))
        return false;
    chosen->columns = source_allocate(in, chosen->count, sizeof *chosen->columns);
    return chosen->columns && expand(in, width, names, chosen);
}
