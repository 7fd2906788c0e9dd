/* Turns the lists of --columns and --sigma into column numbers. */
#ifndef HANKEL_IO_COLUMNS_H
#define HANKEL_IO_COLUMNS_H

#include "io/source.h"
#include "io/table.h"

typedef struct selection {
    size_t count;
    size_t *columns; /* from 0, in the order asked for, perhaps repeated. NULL: all. Use free() */
    size_t sigma_count; /* the last of them are those of --sigma */
} selection;

static inline size_t selection_column(const selection *chosen, size_t index)
{
    return chosen->columns ? chosen->columns[index] : index;
}

/* NULL if `list` is a well-formed list, otherwise what is wrong with it. */
const char *columns_fault(const char *list);

typedef enum { COLUMN_NAME, COLUMN_NUMBER } column_entry;

/* Whether `list`, which may be NULL, has an entry of that kind. */
bool columns_has(const char *list, column_entry kind);

/* Applies the source's --columns and --sigma to a table `width` wide, whose `names` may be NULL. A
 * name matches exactly or, failing that, without regard to letter case, angle brackets and a unit:
 * q for "Q (1/A)" or "q/nm". */
bool columns_select(source *in, size_t width, char *const *names, selection *chosen);

/* Tells the table where its columns came from. It takes over `chosen.columns`. */
void columns_record(selection chosen, size_t width, table *result);

#endif
