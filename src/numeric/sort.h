/* Sorting points while remembering where each came from. */
#ifndef HANKEL_NUMERIC_SORT_H
#define HANKEL_NUMERIC_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double *values;   /* ascending; equal ones keep their order */
    uint32_t *origin; /* values[i] was number origin[i]; NULL if nothing moved */
    size_t count;
} sorted_list;

/* Peak bytes a value while sorting: two copies of it and of its origin. */
#define SORT_BYTES 24.0

/* Takes fewer than 2^32 finite values >= 0. False when out of memory or cancelled. */
bool sorted_create(sorted_list *list, const double *values, size_t count);
void sorted_destroy(sorted_list *list);

static inline size_t sorted_origin(const sorted_list *list, size_t i)
{
    return list->origin ? list->origin[i] : i;
}

#endif
