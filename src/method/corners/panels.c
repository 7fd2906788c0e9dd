/* Panels' nodes, and vectors to and from them, by way of each panel's Chebyshev series. */
#include "method/corners/panels.h"

#include "method/corners/budget.h"
#include "numeric/call.h"
#include "numeric/chebyshev.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* What all panels with one number of nodes share: the nodes on [-1, 1], and the matrix between
 * values there and a Chebyshev series. */
typedef struct panel_basis {
    double heads[MOST_NODES], tails[MOST_NODES]; /* of the nodes, which ascend: see dd_head() */
    /* The matrix from values to coefficients, and its transpose, as the kernel `multiply` takes
     * them. */
    _Alignas(64) double to_series[MOST_NODES * MOST_NODES];
    _Alignas(64) double to_nodes[MOST_NODES * MOST_NODES];
} panel_basis;

_Static_assert((int)MOST_NODES <= (int)CHEBYSHEV_MOST_NODES, "a panel's nodes must fit a rule");

static void fill_basis(panel_basis *basis, size_t count)
{
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, count);
    /* The kernel reads each column to its full length. */
    memset(basis->to_series, 0, count * MOST_NODES * sizeof(double));
    memset(basis->to_nodes, 0, count * MOST_NODES * sizeof(double));
    chebyshev_fit_matrix(&rule, basis->to_series, MOST_NODES);
    for (size_t i = 0; i < count; i++) {
        const dd node = chebyshev_node(&rule, i);
        basis->heads[i] = dd_head(node.hi);
        basis->tails[i] = (node.hi - basis->heads[i]) + node.lo;
        for (size_t j = 0; j < count; j++)
            basis->to_nodes[i * MOST_NODES + j] = basis->to_series[j * MOST_NODES + i];
    }
}

/* From [-1, 1] onto a panel. Counting in pairs lets the compiler keep the loop in vectors. */
static void map_nodes(const panel_basis *basis, size_t pairs, cell_map map, double *restrict hi,
                      double *restrict lo)
{
    const dd half = dd_div_double(dd_of(1.0), map.density.hi);
    const double head = dd_head(half.hi);
    const double tail = (half.hi - head) + half.lo;
    for (size_t i = 0; i < 2 * pairs; i++) {
        const dd sum = dd_sum(map.origin, head * basis->heads[i]);
        const double rest = tail * basis->heads[i] + half.hi * basis->tails[i];
        const dd node = dd_ordered_sum(sum.hi, sum.lo + rest);
        hi[i] = node.hi;
        lo[i] = node.lo;
    }
}

static void place_nodes(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const panel_set *set = context;
    const panel *p = set->list + index;
    double *hi = set->hi + p->first_node;
    double *lo = set->lo + p->first_node;
    if (!p->nodes) {
        points_read(&set->at, p->first, p->count, hi, lo);
        return;
    }
    map_nodes(set->bases[p->nodes / NODE_STEP], p->nodes / 2, p->map, hi, lo);
}

bool panels_build(panel_set *set, plan_cache *cache, int threads)
{
    set->hi = memory_doubles(2 * set->nodes);
    if (!set->hi)
        return false;
    set->lo = set->hi + set->nodes;
    for (const panel *p = set->list; p < set->list + set->count; p++) {
        if (!p->nodes || set->bases[p->nodes / NODE_STEP])
            continue;
        const cache_key key = {"panel basis", {(double)p->nodes}};
        panel_basis *basis = cache_find(cache, key);
        if (!basis && (basis = cache_add(cache, key, sizeof *basis)))
            fill_basis(basis, p->nodes);
        if (!basis)
            return false;
        set->bases[p->nodes / NODE_STEP] = basis;
    }
    parallel_for(set->count, parallel_worth(threads, COST_PANEL_NODE * (double)set->nodes),
                 place_nodes, set);
    return !call_cancelled(); /* or else some nodes may be unset */
}

void panels_destroy(panel_set *set)
{
    memory_free(set->list);
    memory_free(set->hi);
    *set = (panel_set){0};
}

/* One panel at work. */
typedef struct {
    point_run run;
    const panel *p;
    const panel_basis *basis;
    const kernels *simd;
    points at;
    bool has_run; /* the panel is a single run, and it has been read */
} panel_work;

/* Whether to go on to the run from point `first`. One panel may hold all the points, so it asks
 * about cancellation after every million, some milliseconds. */
static bool goes_on(const panel *p, size_t first)
{
    enum { POLL_POINTS = 4096 * RUN_LENGTH };
    return first < p->count && !(first > 0 && first % POLL_POINTS == 0 && call_cancelled());
}

static const point_run *run_from(panel_work *w, size_t first)
{
    if (!w->has_run)
        points_read_run(&w->at, first, &w->run);
    w->has_run = w->at.count <= RUN_LENGTH;
    return &w->run;
}

/* Where omega r is small, J_nu is nearly constant, may be near 1, and passes through every level.
 * So constants are kept exact: to_nodes makes the weights keep their total, and in from_nodes one
 * node's value is taken out beforehand. */
static void to_nodes(panel_work *w, const double *in, double *out)
{
    const panel *p = w->p;
    in += p->first;
    out += p->first_node;
    if (!p->nodes) {
        memcpy(out, in, p->count * sizeof *out);
        return;
    }
    moment_sums sums;
    memset(&sums, 0, sizeof sums);
    for (size_t i = 0; goes_on(p, i); i += RUN_LENGTH)
        w->simd->add_moments(run_from(w, i), in + i, p->map, p->nodes, &sums);
    /* The weights, and then minus the total that they should have. */
    _Alignas(64) double weights[MOST_NODES + 2];
    weights[p->nodes] = -sums.hi[0];
    weights[p->nodes + 1] = -sums.lo[0];
    for (size_t j = 0; j < p->nodes; j++)
        sums.hi[j] += sums.lo[j];
    w->simd->multiply(w->basis->to_nodes, p->nodes, sums.hi, weights);
    memcpy(out, weights, p->nodes * sizeof *out);
    out[p->nodes / 2] -= w->simd->total(weights, p->nodes + 2);
}

static void from_nodes(panel_work *w, const double *in, double *out)
{
    const panel *p = w->p;
    in += p->first_node;
    out += p->first;
    if (!p->nodes) {
        for (size_t i = 0; i < p->count; i++)
            out[i] += in[i];
        return;
    }
    _Alignas(64) double rest[MOST_NODES];
    _Alignas(64) double series[MOST_NODES];
    const double constant = in[p->nodes / 2];
    for (size_t j = 0; j < p->nodes; j++)
        rest[j] = in[j] - constant;
    w->simd->multiply(w->basis->to_series, p->nodes, rest, series);
    series[0] += constant;
    for (size_t i = 0; goes_on(p, i); i += RUN_LENGTH)
        w->simd->add_series(run_from(w, i), series, p->map, p->nodes, out + i);
}

typedef struct {
    const panel_set *set;
    const kernels *simd;
    vector_set v;
    void (*move)(panel_work *w, const double *in, double *out);
} panel_job;

static void move_panel(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const panel_job *job = context;
    panel_work w; /* its run is left unset: it is large */
    w.p = job->set->list + index;
    w.basis = job->set->bases[w.p->nodes / NODE_STEP];
    w.simd = job->simd;
    w.at = points_slice(&job->set->at, w.p->first, w.p->count);
    w.has_run = false;
    for (size_t v = 0; v < job->v.count; v++)
        job->move(&w, job->v.in + v * job->v.in_stride, job->v.out + v * job->v.out_stride);
}

void panels_move(const panel_set *set, bool onto_nodes, const kernels *simd, vector_set v,
                 int threads)
{
    const double cost = COST_PANEL_POINT * (double)(set->moved * v.count);
    parallel_for(set->count, parallel_worth(threads, cost), move_panel,
                 &(panel_job){set, simd, v, onto_nodes ? to_nodes : from_nodes});
}
