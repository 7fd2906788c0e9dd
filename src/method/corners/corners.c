/* The method of far corners: plans a tree of regions, and sends convoys of vectors through it. */
#include "method/corners/budget.h"
#include "method/corners/tree.h"

#include "method/convoys.h"
#include "numeric/memory.h"

/* For listed points a tree costs about what its forecast says. For a pattern, whose columns need no
 * spreading, it costs between these fractions of the forecast. Measured at orders 0 to 30, where
 * the choice is close, and N from 16,000 to 2^20: 0.33 to 0.73, and above 0.55 only for a few
 * milliseconds. */
static const double LEAST_PART = 0.3;
static const double MOST_PART = 0.55;
/* A tree that stores may cost more than its forecast, and is worth pricing exactly more often. */
static const double MOST_STORED_PART = 2.0;

typedef struct {
    const bessel_sum *sum;
    plan_cache cache;
    subtree *root;
    size_t convoy;
    double stored;          /* bytes */
    size_t shared, scratch; /* doubles in a workspace */
} corners_plan;

static void add_convoy(const void *state, vector_set v, double *shared, thread_scratch scratch)
{
    const corners_plan *m = state;
    walk_add(m->sum, m->root, v, (workspace){shared, scratch, m->root->cost});
}

static hankel_status corners_apply(const void *state, vector_set v, int threads)
{
    const corners_plan *m = state;
    if (!m->root) /* every entry is negligible */
        return HANKEL_OK;
    const convoy_shape shape = {m->convoy, m->shared, m->scratch,
                                corners_convoys_at_once(&m->sum->spec, v.count)};
    return convoys_run(shape, add_convoy, m, v, threads);
}

static void corners_destroy(void *state)
{
    corners_plan *m = state;
    tree_destroy(m->root);
    cache_empty(&m->cache);
    memory_free(m);
}

static cost_range corners_estimate(const bessel_sum *sum)
{
    const cost_sharing sharing = corners_sharing(&sum->spec);
    const double expected = sharing.vectors * tree_forecast(sum, sharing);
    if (sum->spec.pattern == PATTERN_ANY && !sharing.stores)
        return (cost_range){expected, expected};
    return (cost_range){LEAST_PART * expected,
                        (sharing.stores ? MOST_STORED_PART : MOST_PART) * expected};
}

static hankel_status corners_draft(const bessel_sum *sum, void **state, double *cost)
{
    corners_plan *m = *state = memory_zeroed(1, sizeof *m);
    if (!m)
        return HANKEL_NO_MEMORY;
    const cost_sharing sharing = corners_sharing(&sum->spec);
    m->sum = sum;
    m->convoy = sharing.convoy;
    const hankel_status status = tree_plan(sum, sharing, &m->cache, &m->root);
    *cost = m->root ? sharing.vectors * m->root->cost : 0.0;
    return status;
}

/* Stored leaves are cheap, so a tree that counts on them has large ones. If they do not fit, it is
 * planned again at the prices of computed leaves, and stores as much of those as it may. */
static hankel_status corners_create(const bessel_sum *sum, void **state)
{
    hankel_status status = HANKEL_OK;
    corners_plan *m = *state;
    const double limit = corners_most_stored(&sum->spec);
    cost_sharing sharing = corners_sharing(&sum->spec);
    const bool stores = sharing.stores;
    if (stores && storing_leaf_bytes(m->root) > limit) {
        tree_destroy(m->root);
        sharing.stores = false;
        status = tree_plan(sum, sharing, &m->cache, &m->root);
    }
    double left = limit;
    if (status == HANKEL_OK && limit > 0.0 &&
        !storing_fill(m->root, !stores, &left, sum->spec.threads))
        status = HANKEL_NO_MEMORY;
    m->stored = limit - left;
    if (status == HANKEL_OK)
        m->shared = walk_measure(m->root, m->convoy, &m->scratch);
    return status;
}

static double corners_stored(const void *state)
{
    return ((const corners_plan *)state)->stored;
}

typedef struct {
    size_t levels, corners, panels, leaves, entries;
    const subtree *largest; /* corner */
} tree_counts;

static void count_subtrees(const subtree *n, size_t level, tree_counts *c)
{
    if (!n)
        return;
    if (n->kind == SUBTREE_LEAF) {
        c->leaves++;
        c->entries += n->area.omega.at.count * n->area.r.at.count;
    } else if (n->kind == SUBTREE_CORNER) {
        c->corners++;
        c->levels = size_max(c->levels, ++level);
        if (!c->largest || n->far->design.length > c->largest->far->design.length)
            c->largest = n;
    }
    c->panels += n->panels.count;
    count_subtrees(n->children[0], level, c);
    count_subtrees(n->children[1], level, c);
}

static void corners_explain(const void *state, explanation *text)
{
    const corners_plan *m = state;
    tree_counts c = {0};
    count_subtrees(m->root, 0, &c);
    const char *entry_by_entry =
        corners_sharing(&m->sum->spec).stores && m->stored > 0.0 ? "stored" : "direct";
    explain_algorithm(text, c.corners || c.panels ? "corners" : entry_by_entry);
    explain_count(text, "levels", c.levels);
    explain_count(text, "corners", c.corners);
    explain_count(text, "panels", c.panels);
    explain_count(text, "leaves", c.leaves);
    explain_count(text, "leaf_entries", c.entries);
    if (!c.largest)
        return;
    const corner_design *design = &c.largest->far->design;
    explain_number(text, "corner_least_z", region_least(&c.largest->area));
    explain_count(text, "corner_terms", design->terms);
    if (design->fold.powers) {
        explain_count(text, "corner_folded_powers", design->fold.powers);
        explain_count(text, "corner_folded_taps", design->fold.taps);
    }
    explain_count(text, "corner_fft_length", design->length);
    explain_number(text, "corner_sigma", design->gather.sigma);
    explain_count(text, "corner_gather_width", design->gather.width);
    explain_count(text, "corner_spread_width", design->spread.width);
}

const method method_corners = {
    .id = HANKEL_MULTILEVEL,
    .floor = SUM_ERROR_FLOOR,
    .memory = corners_memory,
    .estimate = corners_estimate,
    .draft = corners_draft,
    .create = corners_create,
    .apply = corners_apply,
    .stored = corners_stored,
    .explain = corners_explain,
    .destroy = corners_destroy,
};
