/* The planner. A region is thinned where its points crowd; then it is summed directly, or loses
 * its far corner and leaves two strips to plan, whichever is forecast to cost less. */
#include "method/corners/tree.h"

#include "method/corners/budget.h"
#include "numeric/call.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"

#include <float.h>
#include <stdlib.h>

/* A side is thinned if that shrinks it by this factor. For less, the nodes that it makes cost
 * (COST_PANEL_NODE) more than the points that it saves do in a corner. */
static const double LEAST_SHRINKING = 1.5;

/* Spreading adds without compensation, so its rounding grows with the points in a cell. Columns are
 * thinned in any case if a panel holds more than this: four or more for each node. */
enum { CROWDED = 4 * MOST_NODES };

/* With so few points on one side, a leaf costs 13 ns for each point on the other, which is half of
 * what a corner's row does. */
enum { FEW_POINTS = 6 };

/* Halving a sparse region is tried only if a leaf would take this many nanoseconds, which is a
 * hundred times what the attempt takes. */
static const double LEAST_SPLIT_COST = 5e6;

/* The halves are kept if they cost less than this part of a leaf. Two halves that are leaves again
 * can seem a little cheaper than the whole, through the forecast of their near entries alone. */
static const double MOST_SPLIT_SHARE = 0.9;

/* The rows are halved if the lower half's bandwidth is less than the whole's by this factor, twice
 * what halving even points gains. */
static const double LEAST_NARROWING = 4.0;

/* A cut keeps this far, relatively, inside the expansion's range, or outside a region that is to be
 * a corner whole: far more than the rounding of the points' products. */
static const double CUT_MARGIN = 1e-3;

/* Each cut doubles the corner's least argument. No corner has arguments of 2^64. */
enum { MOST_CUTS = 64 };

/* The bits of `done`: the sides of a region that need no further try at thinning. */
enum { COLUMNS_THINNED = 1, ROWS_THINNED = 2 };

typedef struct {
    const bessel_sum *sum;
    design_rules rules;
    panel_rules panels;
    forecast costs;
    double negligible; /* J_nu counts as 0 below this argument */
    plan_cache *cache;
    bool failed; /* out of memory, or cancelled */
} planner;

static subtree *plan_region(planner *p, region b, unsigned done);

void tree_destroy(subtree *n)
{
    if (!n)
        return;
    tree_destroy(n->children[0]);
    tree_destroy(n->children[1]);
    panels_destroy(&n->panels);
    corner_destroy(n->far);
    stored_block_destroy(&n->leaf);
    memory_free(n);
}

static subtree *new_subtree(planner *p, subtree_kind kind, const region *b, double cost)
{
    subtree *n = p->failed ? NULL : malloc(sizeof *n);
    if (n)
        *n = (subtree){.kind = kind, .area = *b, .cost = cost};
    else
        p->failed = true;
    return n;
}

/* Plans `b` as a child of n. */
static void adopt(planner *p, subtree *n, size_t place, region b, unsigned done)
{
    n->children[place] = plan_region(p, b, done);
    n->cost += n->children[place] ? n->children[place]->cost : 0.0;
}

/* Drops the points at which every entry is negligible; with nu > 0, zeros always are. */
static void trim(const planner *p, side *s, double other_most)
{
    const double least = fmax(p->negligible / other_most, DBL_TRUE_MIN);
    if (p->rules.order > 0.0 && s->least < least)
        *s = side_from(s, points_below(&s->at, least));
}

/* NULL if thinning that side does not pay. */
static subtree *plan_thinning(planner *p, region b, subtree_kind kind, unsigned done)
{
    const bool columns = kind == SUBTREE_THIN_COLUMNS;
    side *thin = columns ? &b.omega : &b.r;
    const double count = (double)thin->at.count;
    panel_set set;
    p->failed |= !panels_lay(&set, &p->panels, &thin->at, columns ? b.r.most : b.omega.most);

    const double nodes = (double)set.nodes;
    const double cost = cost_panels(p->rules.sharing, (double)set.moved, nodes);
    const bool pays = nodes * LEAST_SHRINKING <= count &&
                      cost < forecast_leaf(&p->costs, &b) * (1.0 - nodes / count);
    subtree *n = pays || (columns && set.fullest > CROWDED) ? new_subtree(p, kind, &b, cost) : NULL;
    if (!n) {
        panels_destroy(&set);
        return NULL;
    }
    n->panels = set;
    p->failed |= !panels_build(&n->panels, p->cache, p->sum->spec.threads);
    if (!p->failed) {
        *thin = side_of(points_listed(n->panels.hi, n->panels.lo, set.nodes), 0);
        b.thinned = true;
        adopt(p, n, 0, b, done | (columns ? COLUMNS_THINNED : ROWS_THINNED));
    }
    return n;
}

typedef struct {
    region far, above, left;
    corner_design design;
    double cost;
} partition;

/* The corner with arguments from z up takes the same share of both ranges, or all of one. */
static partition cut_at(const region *b, double z)
{
    const double share = sqrt(z / region_most(b));
    const double omega = fmax(share * b->omega.most, b->omega.least);
    const double r = fmax(z / omega, b->r.least);
    const size_t row = points_below(&b->r.at, r);
    const size_t column = points_below(&b->omega.at, z / r);
    const side lower = side_from(&b->r, row);
    return (partition){.far = {side_from(&b->omega, column), lower, b->thinned},
                       .above = {b->omega, side_before(&b->r, row), b->thinned},
                       .left = {side_before(&b->omega, column), lower, b->thinned}};
}

/* The best partition that costs less than `limit`; its cost is `limit` if there is none. */
static partition best_partition(const planner *p, const region *b, double limit)
{
    partition best = {.cost = limit};
    const double first =
        fmax((1.0 + CUT_MARGIN) * p->costs.far_start, (1.0 - CUT_MARGIN) * region_least(b));
    for (int step = 0; step < MOST_CUTS; step++) {
        const double z = ldexp(first, step);
        if (z > region_least(b) && z > region_most(b) / 2.0)
            break; /* too small a corner to shrink the strips */
        partition cut = cut_at(b, z);
        const double strips =
            forecast_region(&p->costs, &cut.above) + forecast_region(&p->costs, &cut.left);
        if (strips >= best.cost || region_entries(&cut.far) == 0.0)
            break; /* later cuts leave larger strips */
        cut.design = design_corner(&p->rules, &cut.far);
        cut.cost = cut.design.cost + strips;
        if (cut.cost < best.cost)
            best = cut;
    }
    return best;
}

static subtree *plan_corner(planner *p, const partition *cut)
{
    subtree *n = new_subtree(p, SUBTREE_CORNER, &cut->far, cut->design.cost);
    if (n) {
        n->far = corner_create(&cut->design, &cut->far, p->sum->j, p->cache);
        p->failed |= !n->far;
        adopt(p, n, 0, cut->above, 0);
        adopt(p, n, 1, cut->left, 0);
    }
    return n;
}

/* For points too sparse for one long FFT. Halving the columns halves its length; halving the rows
 * helps only where the lower half has a much smaller bandwidth. */
static subtree *plan_split(planner *p, const region *b)
{
    subtree *n = new_subtree(p, SUBTREE_SPLIT, b, 0.0);
    if (!n)
        return NULL;
    const size_t row = b->r.at.count / 2;
    const size_t column = b->omega.at.count / 2;
    region low = *b;
    region high = *b;
    if (points_at(&b->r.at, row).hi < b->r.most / LEAST_NARROWING) {
        low.r = side_before(&b->r, row);
        high.r = side_from(&b->r, row);
    } else {
        low.omega = side_before(&b->omega, column);
        high.omega = side_from(&b->omega, column);
    }
    adopt(p, n, 0, low, 0);
    adopt(p, n, 1, high, 0);
    return n;
}

/* NULL if a leaf is best. */
static subtree *plan_fast(planner *p, const region *b, unsigned done, double leaf)
{
    subtree *n = done & COLUMNS_THINNED ? NULL : plan_thinning(p, *b, SUBTREE_THIN_COLUMNS, done);
    if (!n && !(done & ROWS_THINNED))
        n = plan_thinning(p, *b, SUBTREE_THIN_ROWS, done | COLUMNS_THINNED);
    if (n || p->failed)
        return n;

    const partition cut = best_partition(p, b, leaf);
    if (cut.cost < leaf)
        return plan_corner(p, &cut);
    if (leaf < LEAST_SPLIT_COST || b->omega.at.count < MOST_NODES)
        return NULL;
    n = plan_split(p, b);
    if (n && n->cost < MOST_SPLIT_SHARE * leaf)
        return n;
    tree_destroy(n);
    return NULL;
}

static subtree *plan_region(planner *p, region b, unsigned done)
{
    trim(p, &b.omega, b.r.most);
    trim(p, &b.r, b.omega.most);
    p->failed |= call_cancelled();
    if (p->failed || region_entries(&b) == 0.0)
        return NULL;
    const double leaf = forecast_leaf(&p->costs, &b);
    subtree *n = NULL;
    if (size_min(b.omega.at.count, b.r.at.count) > FEW_POINTS &&
        leaf > cost_panels(p->rules.sharing, 0.0, 0.0))
        n = plan_fast(p, &b, done, leaf);
    if (n)
        return n;
    n = new_subtree(p, SUBTREE_LEAF, &b, leaf);
    if (n)
        n->leaf = (stored_block){.j = p->sum->j, .omega = b.omega.at, .r = b.r.at};
    return n;
}

/* Sets the planner's rules and forecasts, and returns the whole matrix as a region. */
static region start_planner(planner *p, const bessel_sum *sum, cost_sharing sharing)
{
    const region all = {side_of(sum->omega, 0), side_of(sum->r, 0), false};
    sum_spec spec = sum->spec;
    spec.most_argument = region_most(&all);
    *p = (planner){.sum = sum};
    p->rules = (design_rules){.order = spec.order,
                              .tolerance = fmax(spec.epsilon, SUM_ERROR_FLOOR),
                              .sharing = sharing,
                              .most_length = corners_most_length(&spec)};
    panel_rules_init(&p->panels, spec.order, p->rules.tolerance);
    p->costs = (forecast){
        .rules = &p->rules, .panels = &p->panels, .far_start = bessel_data(sum->j)->far.start};
    forecast_fill(&p->costs, region_most(&all));
    return all;
}

double tree_forecast(const bessel_sum *sum, cost_sharing sharing)
{
    planner p;
    const region all = start_planner(&p, sum, sharing);
    return forecast_region(&p.costs, &all);
}

hankel_status tree_plan(const bessel_sum *sum, cost_sharing sharing, plan_cache *cache,
                        subtree **root)
{
    const sum_spec *spec = &sum->spec;
    planner p;
    const region all = start_planner(&p, sum, sharing);
    p.cache = cache;
    if (spec->order > 0.0) { /* |J_nu(z)| <= (z / 2)^nu / Gamma(nu + 1) */
        const double log_gamma = dd_log_gamma(dd_sum(spec->order, 1.0)).hi;
        p.negligible =
            2.0 * exp((log(p.rules.tolerance * SHARE_NEGLIGIBLE) + log_gamma) / spec->order);
    }

    *root = plan_region(&p, all, 0);
    return p.failed ? HANKEL_NO_MEMORY : HANKEL_OK;
}
