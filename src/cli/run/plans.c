/* Keeps plans, most recently used first. A plan is found only for the very problem that made it,
 * and what it keeps for later files changes no bit. So a file's result does not depend on which
 * files came before. */
#include "cli/run/plans.h"

#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At this use a plan is made again, so that it keeps its Bessel values. That costs about as much
 * as two executions. */
enum { USES_TO_KEEP_VALUES = 3 };

/* Two problems of one run that agree in these agree in everything. */
static bool serves(const kept_plan *kept, const hankel_problem *problem)
{
    const size_t count = problem->point_count;
    const hankel_problem *own = &kept->problem;
    return own->size == problem->size && own->columns == problem->columns &&
           own->point_count == count && own->at_count == problem->at_count &&
           own->memory_limit == problem->memory_limit && own->paired == problem->paired &&
           (count == 0 ||
            (kept->points && memcmp(kept->points, problem->points, count * sizeof(double)) == 0));
}

static void release(kept_plan *kept)
{
    hankel_plan_destroy(kept->plan);
    free(kept->points);
}

void plans_trim(plan_store *store, double bytes)
{
    size_t staying = 0;
    for (; staying < store->count && store->kept[staying].bytes <= bytes; staying++)
        bytes -= store->kept[staying].bytes;
    while (store->count > staying)
        release(&store->kept[--store->count]);
}

void plans_clear(plan_store *store)
{
    plans_trim(store, -INFINITY);
}

/* Takes the problem's plan out of the store, if it is there. */
static kept_plan take(plan_store *store, const hankel_problem *problem)
{
    for (size_t i = 0; i < store->count; i++) {
        const kept_plan kept = store->kept[i];
        if (serves(&kept, problem)) {
            store->count--;
            memmove(store->kept + i, store->kept + i + 1, (store->count - i) * sizeof kept);
            return kept;
        }
    }
    return (kept_plan){0};
}

static hankel_status create(const hankel_problem *problem, bool will_reuse, kept_plan *kept)
{
    const size_t count = problem->point_count;
    *kept = (kept_plan){.problem = *problem};
    const hankel_status status = hankel_plan_create(&kept->plan, problem);
    if (status == HANKEL_OK && will_reuse && count > 0) {
        kept->points = memory_doubles(count); /* without it the plan is merely not found again */
        if (kept->points)
            memcpy(kept->points, problem->points, count * sizeof(double));
    }
    return status;
}

static double held_bytes(const plan_store *store)
{
    double bytes = 0.0;
    for (size_t i = 0; i < store->count; i++)
        bytes += store->kept[i].bytes;
    return bytes;
}

/* Returns the bytes that this adds. If they are not to be had, the plan stays as it is. */
static double keep_values(kept_plan *kept, const hankel_problem *problem, double spare_bytes)
{
    hankel_problem keeping = *problem;
    keeping.keeps_values = 1;
    const double bytes = hankel_problem_memory(&keeping);
    hankel_plan *plan = NULL;
    if (bytes > spare_bytes || hankel_plan_create(&plan, &keeping) != HANKEL_OK)
        return 0.0;
    hankel_plan_destroy(kept->plan);
    kept->plan = plan;
    return bytes - hankel_problem_memory(problem);
}

hankel_status plans_get(plan_store *store, const hankel_problem *problem, double bytes,
                        double spare_bytes, const hankel_plan **plan)
{
    kept_plan kept = take(store, problem);
    plans_trim(store, spare_bytes);
    if (!kept.plan) {
        const hankel_status status = create(problem, store->will_reuse, &kept);
        if (status != HANKEL_OK)
            return status;
        kept.bytes = bytes;
    }
    if (++kept.uses == USES_TO_KEEP_VALUES)
        kept.bytes += keep_values(&kept, problem, spare_bytes - held_bytes(store));
    if (store->count == PLANS_KEPT)
        release(&store->kept[--store->count]);
    memmove(store->kept + 1, store->kept, store->count++ * sizeof kept);
    store->kept[0] = kept;
    *plan = kept.plan;
    return HANKEL_OK;
}
