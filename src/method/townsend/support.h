/* Where in a rectangle each term matters. The paper takes every term over the whole rectangle, but
 * most are negligible everywhere, and most of the others away from the corner at r omega = s. */
#ifndef HANKEL_METHOD_TOWNSEND_SUPPORT_H
#define HANKEL_METHOD_TOWNSEND_SUPPORT_H

#include "method/townsend/partition.h"
#include "method/townsend/terms.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    townsend_term term;
    townsend_rectangle box; /* it starts at the rectangle's first row and column */
} townsend_support;

/* Equal boxes are neighbours, and small boxes come first. */
typedef struct {
    townsend_support *items;
    size_t count;
} townsend_supports;

/* In any entry of the rectangle, what is left out adds up to at most p->negligible. False when out
 * of memory. Release `items` with memory_free(). */
bool townsend_supports_create(townsend_supports *supports, const townsend_parameters *p,
                              const townsend_terms *terms, townsend_rectangle rectangle);

#endif
