/* Running a planned tree on a convoy of vectors. */
#include "method/corners/tree.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

/* A cache line: each part of a workspace starts on one. */
enum { ALIGNED_DOUBLES = 8 };

/* In a strip of fewer nanoseconds, most steps are too short to share among threads. */
static const double SMALL_STRIP_COST = 2e6;

/* Side by side, two strips take as long as the dearer one. Up to this ratio of their costs, that
 * leaves the two threads busy for 85% of the time. */
static const double MOST_STRIP_RATIO = 1.4;

static size_t aligned(size_t doubles)
{
    return size_blocks(doubles, ALIGNED_DOUBLES) * ALIGNED_DOUBLES;
}

size_t walk_measure(subtree *n, size_t convoy, size_t *scratch)
{
    if (!n)
        return 0;
    n->shared = size_max(walk_measure(n->children[0], convoy, scratch),
                         walk_measure(n->children[1], convoy, scratch)) +
                convoy * aligned(n->panels.nodes);
    if (n->far) {
        const bool folded = n->far->filter != NULL;
        n->shared = size_max(n->shared, aligned((folded ? folded_shared : passes_shared)(n->far)));
        *scratch = size_max(*scratch, aligned((folded ? folded_scratch : passes_scratch)(n->far)));
    }
    return n->shared;
}

/* The share of the tree's work that a subtree does itself, without its children. */
static double own_share(const subtree *n, const workspace *space)
{
    double cost = n->cost;
    for (size_t i = 0; i < 2; i++)
        cost -= n->children[i] ? n->children[i]->cost : 0.0;
    return cost / space->tree_cost;
}

typedef struct {
    const bessel_sum *sum;
    const subtree *parent;
    vector_set v;
    const workspace *space;
} strips_job;

static void add_strip(const void *context, size_t index, size_t thread)
{
    const strips_job *job = context;
    workspace own = *job->space;
    own.shared += index ? job->parent->children[0]->shared : 0;
    own.scratch = (thread_scratch){scratch_of(own.scratch, thread), own.scratch.stride, 1};
    walk_add(job->sum, job->parent->children[index], job->v, own);
}

/* A corner's strips have different rows, so they can run side by side in the workspace that the
 * corner no longer needs. That beats sharing out their many small steps, if they cost about the
 * same and either there are only two threads or the strips are small. */
static bool strips_run_at_once(const subtree *n, int threads)
{
    const subtree *a = n->children[0];
    const subtree *b = n->children[1];
    return n->kind == SUBTREE_CORNER && a && b && a->shared + b->shared <= n->shared &&
           parallel_worth(threads, a->cost + b->cost) > 1 &&
           fmax(a->cost, b->cost) < MOST_STRIP_RATIO * fmin(a->cost, b->cost) &&
           (threads == 2 || a->cost < SMALL_STRIP_COST);
}

void walk_add(const bessel_sum *sum, const subtree *n, vector_set v, workspace space)
{
    if (!n || call_cancelled())
        return;
    vector_set own = v;
    own.in += n->area.omega.offset;
    own.out += n->area.r.offset;
    double *at_nodes = space.shared;
    const size_t stride = aligned(n->panels.nodes);
    space.shared += v.count * stride;

    stage step;
    stage_open(&step, own_share(n, &space));
    switch (n->kind) {
    case SUBTREE_LEAF:
        stored_block_add(&n->leaf, own, space.scratch.threads);
        break;
    case SUBTREE_THIN_COLUMNS:
        panels_move(&n->panels, true, sum->simd,
                    (vector_set){own.in, v.in_stride, at_nodes, stride, v.count},
                    space.scratch.threads);
        v.in = at_nodes;
        v.in_stride = stride;
        break;
    case SUBTREE_THIN_ROWS:
        memory_zero(at_nodes, v.count * stride, space.scratch.threads);
        v.out = at_nodes;
        v.out_stride = stride;
        break;
    case SUBTREE_CORNER:
        (n->far->filter ? folded_add : passes_add)(n->far, own, &space);
        break;
    case SUBTREE_SPLIT:
        break;
    }
    stage_close(&step);

    if (strips_run_at_once(n, space.scratch.threads)) {
        parallel_for(2, space.scratch.threads, add_strip, &(strips_job){sum, n, v, &space});
    } else {
        walk_add(sum, n->children[0], v, space);
        walk_add(sum, n->children[1], v, space);
    }
    if (n->kind == SUBTREE_THIN_ROWS)
        panels_move(&n->panels, false, sum->simd,
                    (vector_set){at_nodes, stride, own.out, own.out_stride, v.count},
                    space.scratch.threads);
}
