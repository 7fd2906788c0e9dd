/* Parts of a plan that are made when a call first needs them. */
#ifndef HANKEL_NUMERIC_ONCE_H
#define HANKEL_NUMERIC_ONCE_H

#include "hankel.h"

#include <stdatomic.h>

typedef _Atomic(void *) once_slot; /* NULL until the part is made */

typedef struct {
    /* After a failure, *part is NULL or is to be destroyed. */
    hankel_status (*make)(const void *context, void **part);
    void (*destroy)(void *part);
    const void *context;
    double share; /* of the open stage of progress that making it fills */
} once_recipe;

/* Fills the slot if it is empty. Several threads may call it at once. */
hankel_status once_fill(once_slot *slot, once_recipe recipe);

#endif
