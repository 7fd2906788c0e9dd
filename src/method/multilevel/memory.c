/* How many vectors go through a plan together, and the memory that this takes. */
#include "method/multilevel/memory.h"

#include "method/multilevel/tree.h"
#include "numeric/memory.h"

enum {
    MOST_BATCH = BLOCK_VECTORS, /* vectors that go through the tree together, to share its leaves */
    BATCH_POINTS = 1 << 20,     /* unless their points together exceed this */
    FEW_VECTORS = 12
};

size_t batch_of(const sum_spec *spec)
{
    const size_t fit = size_max(BATCH_POINTS / (spec->sources + spec->targets + 1), 1);
    /* Two batches or more keep two threads busy. */
    const size_t half =
        spec->vector_count > FEW_VECTORS ? size_blocks(spec->vector_count, 2) : spec->vector_count;
    return size_min(size_min(half, MOST_BATCH), fit);
}

/* Small transforms have too little work to share, so the threads take a batch each. */
bool batches_run_at_once(size_t batch, size_t columns)
{
    return batch > 1 && columns > batch;
}

double multilevel_memory(const sum_spec *spec)
{
    const size_t batch = batch_of(spec);
    const double both = (double)(spec->sources + spec->targets);
    const size_t longest = tree_most_length(spec);
    const double length = (double)size_max(longest, size_min(batch * longest, GROUP_CELLS));
    const double threads = (double)spec->threads;
    /* Nodes, over all levels: for the paper's sums they were at most a quarter of the points, but
     * for those of high orders' last levels. */
    const double dense = spec->most_argument > 0.0 ? 2.0 * spec->most_argument : INFINITY;
    const double any = fmin((double)spec->sources, dense) + fmin((double)spec->targets, dense);
    const double nodes = (spec->pattern == PATTERN_ANY ? any : 0.25 * both) +
                         fmin(4.0 * both, 1e5 + 4e3 * spec->order);
    const double shared = 8.0 * (PASS_TERMS * length + (double)batch * nodes);
    const double scratch = 4e5 + 300.0 * sqrt(length);
    const double at_once = batches_run_at_once(batch, spec->vector_count)
                               ? fmin(threads, (double)size_blocks(spec->vector_count, batch))
                               : 1.0;
    return 2e6 + 16.0 * nodes + threads * scratch + at_once * shared;
}
