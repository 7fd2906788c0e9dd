/* Running a planned tree on a batch of vectors. */
#include "method/multilevel/walk.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"

enum { ALIGNED_DOUBLES = 8 };

/* In a strip of fewer nanoseconds, most steps are too short to share among threads. */
static const double SMALL_STRIP_COST = 2e6;

static size_t aligned(size_t doubles)
{
    return size_blocks(doubles, ALIGNED_DOUBLES) * ALIGNED_DOUBLES;
}

size_t walk_measure(node *n, size_t batch, size_t *scratch)
{
    if (!n)
        return 0;
    n->shared = size_max(walk_measure(n->children[0], batch, scratch),
                         walk_measure(n->children[1], batch, scratch)) +
                batch * aligned(n->panels.nodes);
    if (n->far) {
        n->shared = size_max(n->shared, aligned(corner_shared(n->far)));
        *scratch = size_max(*scratch, aligned(corner_scratch(n->far)));
    }
    return n->shared;
}

static void add_leaf(const bessel_sum *sum, const node *n, vector_set v, const workspace *space)
{
    const points *r = &n->area.r.at;
    const size_t step = block_rows_a_second(n->area.omega.at.count);
    for (size_t first = 0; first < r->count; first += step) {
        const points rows = points_slice(r, first, size_min(step, r->count - first));
        vector_set part = v;
        part.out += first;
        block_add(sum->j, &n->area.omega.at, &rows, part, space->threads);
        meter_add(space->progress, n->cost * (double)(v.count * rows.count) / (double)r->count);
    }
}

typedef struct {
    const bessel_sum *sum;
    const node *parent;
    vector_set v;
    const workspace *space;
} strips_job;

static void add_strip(const void *context, size_t index, size_t thread)
{
    const strips_job *job = context;
    workspace own = *job->space;
    own.shared += index ? job->parent->children[0]->shared : 0;
    own.scratch += thread * own.scratch_stride;
    own.threads = 1;
    own.progress = thread == 0 ? own.progress : NULL;
    walk_add(job->sum, job->parent->children[index], job->v, own);
}

/* A corner's strips have different rows, so they can run side by side in the memory that it has
 * left. That beats sharing out their many small steps, if they cost about the same and either
 * there are only two threads or the strips are small. */
static bool strips_run_at_once(const node *n, int threads)
{
    const node *a = n->children[0];
    const node *b = n->children[1];
    return n->kind == NODE_CORNER && a && b && a->shared + b->shared <= n->shared &&
           parallel_worth(threads, a->cost + b->cost) > 1 &&
           fmax(a->cost, b->cost) < 1.4 * fmin(a->cost, b->cost) &&
           (threads == 2 || a->cost < SMALL_STRIP_COST);
}

void walk_add(const bessel_sum *sum, const node *n, vector_set v, workspace space)
{
    if (!n)
        return;
    vector_set own = v;
    own.in += n->area.omega.offset;
    own.out += n->area.r.offset;
    double *at_nodes = space.shared;
    const size_t stride = aligned(n->panels.nodes);
    space.shared += v.count * stride;

    switch (n->kind) {
    case NODE_LEAF:
        add_leaf(sum, n, own, &space);
        break;
    case NODE_THIN_COLUMNS:
        panels_to_nodes(&n->panels, sum->simd,
                        (vector_set){own.in, v.in_stride, at_nodes, stride, v.count},
                        space.threads);
        v.in = at_nodes;
        v.in_stride = stride;
        break;
    case NODE_THIN_ROWS:
        memory_zero(at_nodes, v.count * stride, space.threads);
        v.out = at_nodes;
        v.out_stride = stride;
        break;
    case NODE_CORNER:
        corner_add(n->far, own, &space);
        break;
    case NODE_SPLIT:
        break;
    }
    if (strips_run_at_once(n, space.threads)) {
        parallel_for(2, space.threads, add_strip, &(strips_job){sum, n, v, &space});
    } else {
        walk_add(sum, n->children[0], v, space);
        walk_add(sum, n->children[1], v, space);
    }
    if (n->kind == NODE_THIN_ROWS)
        panels_from_nodes(&n->panels, sum->simd,
                          (vector_set){at_nodes, stride, own.out, own.out_stride, v.count},
                          space.threads);
}
