/* Bounds on a plan's memory, and its estimate.
 *
 * The figures called "measured" are the largest in 396 plans: dht, schlomilch and listed points
 * (even, crowded, and logarithmic over four decades), N from 1,000 to 2^20, orders from 0 to 200,
 * epsilon 1e-15 and 1e-8, for 1 and 40 vectors. None allocated more than 65% of its estimate. */
#include "method/corners/budget.h"

#include "method/stored/matrix.h"
#include "numeric/memory.h"

/* ---- Convoys: the vectors that go through the tree together */

enum {
    MOST_CONVOY = BLOCK_VECTORS, /* no more vectors than this share a leaf's values */
    /* A convoy's inputs and outputs stay within 8 MB, unless it is two vectors. */
    CONVOY_POINTS = 1 << 20,
    /* Up to this many vectors make one convoy. More make at least two convoys, to keep two threads
     * busy, and each half still fills a corner's group. */
    FEW_VECTORS = 2 * MOST_GROUP
};

static size_t vectors_that_fit(const sum_spec *spec)
{
    return CONVOY_POINTS / (spec->sources + spec->targets + 1);
}

size_t corners_convoy_size(const sum_spec *spec)
{
    const size_t half =
        spec->vector_count > FEW_VECTORS ? size_blocks(spec->vector_count, 2) : spec->vector_count;
    return size_min(size_min(half, MOST_CONVOY),
                    size_max(vectors_that_fit(spec), LEAST_FOLDED_GROUP));
}

/* If several vectors fit in a convoy the sum is small, and its steps are too short to share among
 * threads. */
bool corners_convoys_at_once(const sum_spec *spec, size_t vectors)
{
    const size_t convoy = corners_convoy_size(spec);
    return vectors_that_fit(spec) > 1 && convoy > 1 && vectors > convoy;
}

/* ---- The long FFT
 *
 * These limits are choices: a corner that would need more takes a smaller sigma, or is cut. A small
 * sum gets a generous allowance on top, since its speed matters more than its few megabytes. */

/* A pattern's first corner has a mode for each column, so one cell for each point of both sides
 * allows sigma = 2. The sixteenth more is for the length's rounding. Measured: 1.0 at N = 2^20, and
 * 2.6 at N = 1,000. */
static const double PATTERN_CELLS_A_POINT = 1.0 + 1.0 / 16.0;
enum { PATTERN_SMALL_CELLS_A_POINT = 5, PATTERN_SMALL_CELLS = 1 << 19 };

/* Listed points are spread, which takes sigma^2 omega r / pi cells: 1.27 omega r at sigma = 2. If
 * they are as dense as a pattern's, that is 2 cells for each point of both sides. */
static const double LISTED_CELLS_AN_ARGUMENT = 1.5;
static const double LISTED_CELLS_A_POINT = 2.0;
/* A few thousand points may be far sparser, and still do better in a corner than in a leaf. */
enum { LISTED_SMALL_CELLS_A_POINT = 64, LISTED_SMALL_CELLS = 1 << 20 };

/* The greatest omega r, if it is known. */
static double most_argument(const sum_spec *spec)
{
    return spec->most_argument > 0.0 ? spec->most_argument : INFINITY;
}

size_t corners_most_length(const sum_spec *spec)
{
    const size_t both = spec->sources + spec->targets;
    if (spec->pattern != PATTERN_ANY)
        return (size_t)(PATTERN_CELLS_A_POINT * (double)both) +
               size_min(PATTERN_SMALL_CELLS_A_POINT * both, PATTERN_SMALL_CELLS);
    return (size_t)fmin(LISTED_CELLS_A_POINT * (double)both,
                        LISTED_CELLS_AN_ARGUMENT * most_argument(spec)) +
           size_min(LISTED_SMALL_CELLS_A_POINT * both, LISTED_SMALL_CELLS);
}

/* ---- Panels' nodes, over all levels
 *
 * Measured: at most 85% of this estimate for a pattern, and 67% for listed points. */

/* For a pattern, for each point of both sides. Measured: 0.28 at N = 2^20. */
static const double PATTERN_NODES_A_POINT = 0.25;

/* A listed side gets no more nodes than it has points, nor more than this for each unit of omega r.
 * Measured: 1.5 at N = 2^20. */
static const double LISTED_NODES_AN_ARGUMENT = 2.0;

/* The last levels shrink slowly, the more so the higher the order, and their nodes are added to the
 * counts above. Measured for the patterns: 7,000 at order 0, 40,000 at order 10 and 67,000 at order
 * 200, and 0.55 for each point. */
static const double LAST_NODES = 1e5;
static const double LAST_NODES_AN_ORDER = 4e3;
static const double LAST_NODES_A_POINT = 4.0;

static double most_nodes(const sum_spec *spec)
{
    const double sources = (double)spec->sources;
    const double targets = (double)spec->targets;
    const double last = fmin(LAST_NODES_A_POINT * (sources + targets),
                             LAST_NODES + LAST_NODES_AN_ORDER * spec->order);
    if (spec->pattern != PATTERN_ANY)
        return PATTERN_NODES_A_POINT * (sources + targets) + last;
    const double side = LISTED_NODES_AN_ARGUMENT * most_argument(spec);
    return fmin(sources, side) + fmin(targets, side) + last;
}

/* ---- Stored tables */

/* Storing a value costs about as much as computing it twice. */
static const double LEAST_CONVOYS = 3.0;

/* A pattern's leaves and rows are given this much for each point of both sides, up to a ceiling. */
static const double PATTERN_STORED_A_POINT = 2048.0;
static const double PATTERN_MOST_STORED = 64e6;

static bool storing_pays(const sum_spec *spec)
{
    const size_t convoys = size_blocks(spec->vector_count, corners_convoy_size(spec));
    return sum_executions(spec) * (double)convoys >= LEAST_CONVOYS;
}

double corners_most_stored(const sum_spec *spec)
{
    if (!storing_pays(spec) && !spec->keeps_values)
        return 0.0;
    const double both = (double)(spec->sources + spec->targets);
    /* Listed points may be so sparse that the whole matrix is a leaf. */
    const double of_use = spec->pattern == PATTERN_ANY
                              ? matrix_bytes(spec->targets, spec->sources)
                              : fmin(PATTERN_STORED_A_POINT * both, PATTERN_MOST_STORED);
    return fmin(spec->memory_limit, of_use);
}

cost_sharing corners_sharing(const sum_spec *spec)
{
    return (cost_sharing){sum_executions(spec) * (double)spec->vector_count,
                          corners_convoy_size(spec),
                          storing_pays(spec) && corners_most_stored(spec) > 0.0};
}

/* ---- The whole */

/* The tree and its cache. Measured: 0.9 MB up to N = 4,000. The tree of a million logarithmic
 * points reached 6 MB, which the spare nodes cover. */
static const double PLAN_BYTES = 2e6;

/* A thread's scratch holds a few rows or a band of the long FFT's matrix, whose sides grow as the
 * root of its length. Measured: at most 48% of this. */
static const double SCRATCH_BYTES = 4e5;
static const double SCRATCH_BYTES_A_ROOT = 300.0;

double corners_memory(const sum_spec *spec)
{
    const size_t convoy = corners_convoy_size(spec);
    const size_t longest = corners_most_length(spec);
    const double cells = (double)size_max(longest, size_min(convoy * longest, GROUP_CELLS));
    const double nodes = most_nodes(spec);
    const double threads = (double)spec->threads;
    const double at_once = corners_convoys_at_once(spec, spec->vector_count)
                               ? fmin(threads, (double)size_blocks(spec->vector_count, convoy))
                               : 1.0;

    const double plan = PLAN_BYTES + sizeof(dd) * nodes;
    const double scratch = SCRATCH_BYTES + SCRATCH_BYTES_A_ROOT * sqrt(cells);
    /* A convoy holds a pass's terms in each cell, and each of its vectors at the nodes. */
    const double workspace = sizeof(double) * (PASS_TERMS * cells + (double)convoy * nodes);
    return plan + corners_most_stored(spec) + threads * scratch + at_once * workspace;
}
