/* Panels' nodes, and vectors to and from them, by way of each panel's Chebyshev series. */
#include "method/multilevel/panels.h"

#include "method/multilevel/budget.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <stdlib.h>
#include <string.h>

bool panels_build(panel_set *set, toolbox *tools)
{
    set->tools = tools;
    set->hi = memory_doubles(2 * set->nodes);
    if (!set->hi)
        return false;
    set->lo = set->hi + set->nodes;

    for (const panel *p = set->list; p < set->list + set->count; p++) {
        double *hi = set->hi + p->first_node;
        double *lo = set->lo + p->first_node;
        if (!p->nodes) {
            points_read(&set->at, p->first, p->count, hi, lo);
            continue;
        }
        const chebyshev *basis = toolbox_chebyshev(tools, p->nodes);
        if (!basis)
            return false;
        const long double origin = p->map.origin;
        const long double half = 1.0L / p->map.density.hi;
        for (size_t i = 0; i < p->nodes; i++) {
            const long double offset = half * basis->nodes[i];
            const double node = (double)(origin + offset);
            hi[i] = node;
            lo[i] = (double)((origin - node) + offset);
        }
    }
    return true;
}

void panels_destroy(panel_set *set)
{
    free(set->list);
    free(set->hi);
    *set = (panel_set){0};
}

typedef struct {
    const panel_set *set;
    const kernels *simd;
    vectors v;
} panel_job;

/* Where omega r is small, J_nu is nearly constant, may be near 1, and passes through every level.
 * So constants are kept exact: here the weights keep their total, and in the transpose one node's
 * value is taken out beforehand. */
static void keep_total(double *weights, size_t count, long double total)
{
    long double odd = 0.0L;
    for (size_t i = 0; i < count; i += 2) {
        total -= weights[i];
        odd += weights[i + 1];
    }
    weights[count / 2] += (double)(total - odd);
}

static void panel_to_nodes(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const panel_job *job = context;
    const panel *p = job->set->list + index;
    const points at = points_slice(&job->set->at, p->first, p->count);
    point_run run;
    for (size_t v = 0; v < job->v.count; v++) {
        const double *in = job->v.in + v * job->v.in_stride + p->first;
        double *out = job->v.out + v * job->v.out_stride + p->first_node;
        if (!p->nodes) {
            memcpy(out, in, p->count * sizeof *out);
            continue;
        }
        moment_sums sums;
        memset(&sums, 0, sizeof sums);
        for (size_t i = 0; i < p->count; i += RUN_LENGTH) {
            if (v == 0 || p->count > RUN_LENGTH)
                points_read_run(&at, i, &run);
            job->simd->add_moments(&run, in + i, p->map, p->nodes, &sums);
        }
        const long double total = (long double)sums.hi[0] + sums.lo[0];
        for (size_t j = 0; j < p->nodes; j++)
            sums.hi[j] += sums.lo[j];
        job->simd->multiply(job->set->tools->bases[p->nodes]->to_nodes, p->nodes, sums.hi, out);
        keep_total(out, p->nodes, total);
    }
}

static void panel_from_nodes(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const panel_job *job = context;
    const panel *p = job->set->list + index;
    const points at = points_slice(&job->set->at, p->first, p->count);
    point_run run;
    for (size_t v = 0; v < job->v.count; v++) {
        const double *in = job->v.in + v * job->v.in_stride + p->first_node;
        double *out = job->v.out + v * job->v.out_stride + p->first;
        if (!p->nodes) {
            for (size_t i = 0; i < p->count; i++)
                out[i] += in[i];
            continue;
        }
        _Alignas(64) double rest[MOST_NODES];
        _Alignas(64) double series[MOST_NODES];
        const double constant = in[p->nodes / 2];
        for (size_t j = 0; j < p->nodes; j++)
            rest[j] = in[j] - constant;
        job->simd->multiply(job->set->tools->bases[p->nodes]->to_series, p->nodes, rest, series);
        series[0] += constant;
        for (size_t i = 0; i < p->count; i += RUN_LENGTH) {
            if (v == 0 || p->count > RUN_LENGTH)
                points_read_run(&at, i, &run);
            job->simd->add_series(&run, series, p->map, p->nodes, out + i);
        }
    }
}

static void for_each_panel(const panel_job *job, int threads, parallel_body *body)
{
    const double cost = COST_PANEL_POINT * (double)(job->set->moved * job->v.count);
    parallel_for(job->set->count, parallel_worth(threads, cost), body, job);
}

void panels_to_nodes(const panel_set *set, const kernels *simd, vectors v, int threads)
{
    for_each_panel(&(panel_job){set, simd, v}, threads, panel_to_nodes);
}

void panels_from_nodes(const panel_set *set, const kernels *simd, vectors v, int threads)
{
    for_each_panel(&(panel_job){set, simd, v}, threads, panel_from_nodes);
}
