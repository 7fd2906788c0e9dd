/* The multilevel method: plans a tree, and sends batches of vectors through it. docs/method.md
 * describes it. */
#include "method/corners/memory.h"
#include "method/corners/storing.h"
#include "method/corners/walk.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

typedef struct {
    const bessel_sum *sum;
    plan_cache cache;
    node *root;
    size_t batch;
    double stored;          /* bytes */
    size_t shared, scratch; /* doubles in a workspace */
} multilevel;

typedef struct {
    const multilevel *m;
    vector_set v;
    double *memory;
    size_t doubles; /* for each batch that runs at once */
    int threads;    /* within a batch */
} batch_job;

static void add_batch(const void *context, size_t index, size_t thread)
{
    const batch_job *job = context;
    const multilevel *m = job->m;
    const vector_set v = vector_set_slice(job->v, index * m->batch, m->batch);
    double *memory = job->memory + thread * job->doubles;
    stage batch;
    stage_open(&batch, (double)v.count / (double)job->v.count);
    walk_add(m->sum, m->root, v,
             (workspace){memory, {memory + m->shared, m->scratch, job->threads}, m->root->cost});
    stage_close(&batch);
}

static hankel_status multilevel_apply(const void *state, vector_set v, int threads)
{
    const multilevel *m = state;
    if (!m->root) /* every entry is negligible */
        return HANKEL_OK;
    const bool at_once = multilevel_batches_at_once(&m->sum->spec, v.count);
    const size_t batches = size_blocks(v.count, m->batch);
    const int outer = at_once ? (int)size_min((size_t)threads, batches) : 1;
    const int inner = at_once ? 1 : threads;
    const size_t doubles = m->shared + (size_t)inner * m->scratch;
    const batch_job job = {m, v, memory_doubles((size_t)outer * doubles), doubles, inner};
    if (!job.memory)
        return HANKEL_NO_MEMORY;
    parallel_for(batches, outer, add_batch, &job);
    memory_free(job.memory);
    return HANKEL_OK;
}

static void multilevel_destroy(void *state)
{
    multilevel *m = state;
    tree_destroy(m->root);
    cache_empty(&m->cache);
    memory_free(m);
}

/* Stored leaves are cheap, so a tree that counts on them has large ones. If they do not fit, it is
 * planned again at the prices of computed leaves, and stores as much of those as it may. */
static hankel_status plan_tree(multilevel *m)
{
    const sum_spec *spec = &m->sum->spec;
    const double limit = multilevel_most_stored(spec);
    cost_sharing sharing = multilevel_sharing(spec);
    const bool stores = sharing.stores;
    hankel_status status = tree_plan(m->sum, sharing, &m->cache, &m->root);
    if (status != HANKEL_OK || limit == 0.0)
        return status;
    if (stores && storing_leaf_bytes(m->root) > limit) {
        tree_destroy(m->root);
        sharing.stores = false;
        status = tree_plan(m->sum, sharing, &m->cache, &m->root);
    }
    double left = limit;
    if (status == HANKEL_OK && !storing_fill(m->root, !stores, &left, spec->threads))
        status = HANKEL_NO_MEMORY;
    m->stored = limit - left;
    return status;
}

static double multilevel_stored(const void *state)
{
    return ((const multilevel *)state)->stored;
}

static hankel_status multilevel_create(const bessel_sum *sum, void **state)
{
    multilevel *m = memory_zeroed(1, sizeof *m);
    if (!m)
        return HANKEL_NO_MEMORY;
    m->sum = sum;
    m->batch = multilevel_batch_size(&sum->spec);
    const hankel_status status = plan_tree(m);
    if (status != HANKEL_OK) {
        multilevel_destroy(m);
        return status;
    }
    m->shared = walk_measure(m->root, m->batch, &m->scratch);
    *state = m;
    return HANKEL_OK;
}

typedef struct {
    size_t levels, corners, panels, leaves, entries;
    const node *largest; /* corner */
} census;

static void count_nodes(const node *n, size_t level, census *c)
{
    if (!n)
        return;
    if (n->kind == NODE_LEAF) {
        c->leaves++;
        c->entries += n->area.omega.at.count * n->area.r.at.count;
    } else if (n->kind == NODE_CORNER) {
        c->corners++;
        c->levels = size_max(c->levels, ++level);
        if (!c->largest || n->far->design.length > c->largest->far->design.length)
            c->largest = n;
    }
    c->panels += n->panels.count;
    count_nodes(n->children[0], level, c);
    count_nodes(n->children[1], level, c);
}

static void multilevel_explain(const void *state, explanation *text)
{
    census c = {0};
    count_nodes(((const multilevel *)state)->root, 0, &c);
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

const method method_multilevel = {
    .id = HANKEL_MULTILEVEL,
    .floor = SUM_ERROR_FLOOR,
    .memory = multilevel_memory,
    .create = multilevel_create,
    .apply = multilevel_apply,
    .stored = multilevel_stored,
    .explain = multilevel_explain,
    .destroy = multilevel_destroy,
};
