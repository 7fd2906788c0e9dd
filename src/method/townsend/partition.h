/* Section 4.2: the matrix cut into rectangles under the hyperbola r omega = s, where Hankel's
 * expansion holds, and the rest, which is summed directly. */
#ifndef HANKEL_METHOD_TOWNSEND_PARTITION_H
#define HANKEL_METHOD_TOWNSEND_PARTITION_H

#include "method/townsend/parameters.h"

#include <stdbool.h>
#include <stddef.h>

/* Indices start at 0. */
typedef struct {
    size_t first, count;
} townsend_range;

typedef struct {
    townsend_range rows, columns;
} townsend_rectangle;

typedef struct {
    townsend_rectangle *items;
    size_t count;
} townsend_rectangles;

/* Each entry is in exactly one rectangle, and no rectangle is empty. */
typedef struct {
    townsend_rectangles expanded; /* J^ASY, the largest first */
    townsend_rectangles direct;   /* J^EVAL */
} townsend_partition;

/* False when out of memory. Destroy it either way. */
bool townsend_partition_create(townsend_partition *partition, const townsend_parameters *p);
void townsend_partition_destroy(townsend_partition *partition);

static inline double townsend_area(townsend_rectangle rectangle)
{
    return (double)rectangle.rows.count * (double)rectangle.columns.count;
}

#endif
