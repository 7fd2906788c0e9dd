/* Chooses between far corners and log bands, and hands each call to the one that is chosen. */
#include "method/fast.h"

#include "bessel/expansion.h"
#include "method/bands/bands.h"
#include "method/bands/cost.h"
#include "method/bands/search.h"
#include "method/corners/forecast.h"
#include "method/corners/memory.h"
#include "method/corners/tree.h"
#include "numeric/memory.h"

/* For listed points a tree costs about what its forecast says. For a pattern, whose columns need no
 * spreading, it costs between these parts of it. Measured at orders 0 to 30, where the choice is
 * close, and N from 16,000 to 2^20: 0.33 to 0.73, and above 0.55 only for a few milliseconds. */
static const double LEAST_PART = 0.3;
static const double MOST_PART = 0.55;
/* A tree that stores may cost more than its forecast, and is worth pricing exactly more often. */
static const double MOST_STORED_PART = 2.0;

typedef struct {
    const method *how;
    void *state;
} fast;

/* Of planning and all the executions, as is the next. */
static double corners_forecast(const bessel_sum *sum)
{
    const region all = {side_of(sum->omega, 0), side_of(sum->r, 0), false};
    const design_rules rules = {.order = sum->spec.order,
                                .tolerance = fmax(sum->spec.epsilon, SUM_ERROR_FLOOR),
                                .sharing = multilevel_sharing(&sum->spec)};
    panel_rules panels;
    panel_rules_init(&panels, rules.order, rules.tolerance);
    forecast costs = {
        .rules = &rules, .panels = &panels, .far_start = bessel_data(sum->j)->far.start};
    forecast_fill(&costs, region_most(&all));
    return rules.sharing.vectors * forecast_region(&costs, &all);
}

static hankel_status price_tree(const bessel_sum *sum, double *cost)
{
    const cost_sharing sharing = multilevel_sharing(&sum->spec);
    plan_cache cache = {0};
    node *root = NULL;
    const hankel_status status = tree_plan(sum, sharing, &cache, &root);
    *cost = root ? sharing.vectors * root->cost : 0.0;
    tree_destroy(root);
    cache_empty(&cache);
    return status;
}

/* A pattern of a high order whose points are about as dense as its oscillation: its greatest
 * argument is within twice pi (N + nu). At order 200 bands are already several times as fast for
 * it. */
static bool needs_bands(const sum_spec *spec)
{
    return spec->pattern != PATTERN_ANY && spec->order > EXPANSION_LOW_ORDERS &&
           census_top(spec) <= 2.0 * M_PI * ((double)spec->sources + spec->order);
}

/* Sets the method and, if that is bands, their design. */
static hankel_status choose(const bessel_sum *sum, bands_design *design, const method **how)
{
    *how = &method_multilevel;
    const bool is_pattern = sum->spec.pattern != PATTERN_ANY;
    const double expected = needs_bands(&sum->spec) ? INFINITY : corners_forecast(sum);
    const bool stores = multilevel_sharing(&sum->spec).stores;
    double corners = expected * (stores ? MOST_STORED_PART : is_pattern ? MOST_PART : 1.0);
    band_census census;
    if (corners <= COST_BANDS_PLAN || !census_take(&census, sum) ||
        !bands_design_for(design, &census, &sum->spec))
        return HANKEL_OK;
    hankel_status status = HANKEL_OK;
    if ((is_pattern || stores) && design->cost > LEAST_PART * expected && design->cost < corners)
        status = price_tree(sum, &corners);
    if (design->cost < corners)
        *how = &method_bands;
    return status;
}

static double memory(const sum_spec *spec)
{
    return fmax(needs_bands(spec) ? 0.0 : method_multilevel.memory(spec),
                method_bands.memory(spec));
}

static hankel_status create(const bessel_sum *sum, void **state)
{
    fast *f = memory_zeroed(1, sizeof *f);
    if (!f)
        return HANKEL_NO_MEMORY;
    bands_design design;
    hankel_status status = choose(sum, &design, &f->how);
    if (status == HANKEL_OK)
        status = f->how == &method_bands ? bands_create(sum, &design, &f->state)
                                         : f->how->create(sum, &f->state);
    if (status == HANKEL_OK)
        *state = f;
    else
        memory_free(f);
    return status;
}

static hankel_status apply(const void *state, vector_set v, int threads)
{
    const fast *f = state;
    return f->how->apply(f->state, v, threads);
}

static double stored(const void *state)
{
    const fast *f = state;
    return f->how->stored(f->state);
}

static void explain(const void *state, explanation *text)
{
    const fast *f = state;
    f->how->explain(f->state, text);
}

static void destroy(void *state)
{
    fast *f = state;
    f->how->destroy(f->state);
    memory_free(f);
}

const method method_fast = {.id = HANKEL_MULTILEVEL,
                            .floor = SUM_ERROR_FLOOR,
                            .memory = memory,
                            .create = create,
                            .apply = apply,
                            .stored = stored,
                            .explain = explain,
                            .destroy = destroy};
