/* The plans that one worker keeps, so that files of one shape share a plan. */
#ifndef HANKEL_CLI_RUN_PLANS_H
#define HANKEL_CLI_RUN_PLANS_H

#include "hankel.h"

#include <stdbool.h>
#include <stddef.h>

/* A batch rarely mixes more shapes, and looking through these few costs nothing. */
enum { PLANS_KEPT = 16 };

typedef struct {
    hankel_plan *plan;
    double bytes;
    size_t uses;
    hankel_problem problem; /* its arrays may be gone, so its points are copied: */
    double *points;
} kept_plan;

/* Start from {0}. */
typedef struct {
    kept_plan kept[PLANS_KEPT]; /* the last one used comes first */
    size_t count;
    bool will_reuse; /* false spares a copy of the points, for a run of one file */
} plan_store;

/* Finds or makes the plan, which takes `bytes` and lasts until the next call. Other plans are
 * dropped until they hold no more than `spare_bytes`. */
hankel_status plans_get(plan_store *store, const hankel_problem *problem, double bytes,
                        double spare_bytes, const hankel_plan **plan);

/* Drops the plans used longest ago until the rest hold no more than `bytes`. */
void plans_trim(plan_store *store, double bytes);

void plans_clear(plan_store *store);

#endif
