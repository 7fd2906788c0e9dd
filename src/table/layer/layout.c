/* Decides how densely the transform is sampled, and plans the means and the parts. */
#include "table/layer/layout.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/radial.h"

/* A leaf resolves the fastest wave to this, or to epsilon. Its errors average out in a mean. */
#define LEAST_EPSILON 1e-13

/* A rule that filters in log r leaves nothing above the rows' Nyquist frequency there. What it
 * leaves near that is as small as its own error, so the leaves resolve only this share of it fully.
 * They then follow the whole to 4e-5, and integrate it exactly. */
#define FILTER_BAND 0.5

/* The rows count as no denser than this times their mean density in log r. */
#define MOST_DENSITY 16.0

/* On rows whose spacing grows by this ratio, kr may be far beyond what any row resolves. A spline's
 * kinks and the table's edges still ripple there, but faintly. They are followed up to the greater
 * of so many times the Nyquist frequency and so many radians, and what is left is measured. */
#define GRADED_RATIO 100.0
#define RIPPLE_BAND 4.0
#define LEAST_RIPPLE_TURNS 4e3

/* A Gaussian's Mellin transform falls as exp(-pi / 4 times the frequency), to 1e-17 here. */
#define GAUSSIAN_TURNS 50.0

/* The measured times, for each vector: of a node, and of a mean's entry. */
#define NODE_NANOSECONDS 3.0
#define ENTRY_NANOSECONDS 8.0

bool layout_is_filtered(const rule_job *job)
{
    const r_range range = job->whole->range;
    const bool has_edge =
        job->usual.is_hard[HIGH_END] && job->has_all_tails && job->usual.tails[HIGH_END].terms == 0;
    return job->usual.rule->is_filter && !has_edge && range.from == 0.0 && range.to == INFINITY;
}

static mean_band band_of(const rule_job *job, double grid)
{
    const integral *whole = job->whole;
    const double *x = whole->table.knots.values;
    const size_t first = x[0] == 0.0, last = whole->table.rows - 1;
    double least = INFINITY; /* gap, over its r */
    for (size_t i = first; i < last; i++) {
        if (x[i + 1] > x[i] && x[i + 1] - x[i] < least * x[i])
            least = (x[i + 1] - x[i]) / x[i];
    }
    const double nyquist =
        M_PI / fmax(log1p(least), log(x[last] / x[first]) / (MOST_DENSITY * (double)last));
    const bool is_graded = x[last] - x[last - 1] > GRADED_RATIO * (x[1] - x[0]);
    return (mean_band){whole->range.to < INFINITY ? whole->range.to
                                                  : fmax(x[last], whole->range.from),
                       layout_is_filtered(job) ? FILTER_BAND * nyquist
                       : is_graded             ? fmax(RIPPLE_BAND * nyquist, LEAST_RIPPLE_TURNS)
                                               : INFINITY,
                       panel_reach(fmax(whole->work.epsilon, LEAST_EPSILON)), grid};
}

/* A window's result may oscillate twice as fast as the transform does. A Gaussian's is smooth. */
static mean_band band_of_bins(const integral *whole, mean_band band)
{
    band.radius *= whole->kernel.variant.name == HANKEL_BESSEL ? 1.0 : 2.0;
    if (variant_is_gaussian(&whole->kernel.variant))
        band.most_turns = fmin(band.most_turns, GAUSSIAN_TURNS);
    return band;
}

double layout_nodes(const rule_job *job)
{
    const integral *whole = job->whole;
    const mean_band band = band_of(job, 1.0), outer = band_of_bins(whole, band);
    const size_t count = whole->k.count;
    recipe_family family;
    double nodes = 0.0;
    if (whole->edges) {
        family = recipe_bins(whole, whole->k.values, whole->edges, count);
        nodes = means_nodes(&family.common, &outer);
    }
    if (recipe_means(&family, whole, 0,
                     whole->edges ? &whole->edges[2 * count - 1] : whole->k.values,
                     whole->edges ? 1 : count))
        nodes = fmax(nodes, means_nodes(&family.common, &band));
    return nodes;
}

/* Adds a stage, and sets *k to its nodes. Weighing takes `share` of the open stage of progress. */
static bool add_stage(layout *l, const layout_request *request, const recipe_family *family,
                      const mean_band *band, double share, sorted_list *k)
{
    means *m = &l->stages[l->stage_count++];
    const double entries = means_entries(&family->common, band);
    l->entries += entries;
    if (!means_place(m, &family->common, band, request->basis, l->whole->table.simd))
        return false;
    *k = (sorted_list){m->nodes, NULL, m->node_count};
    l->skips_ripple |= m->nodes[m->node_count - 1] * band->radius > band->most_turns;
    stage weighing;
    stage_open(&weighing, share);
    const bool made = share == 0.0 || means_weigh(m, &family->common, entries);
    stage_close(&weighing);
    return made;
}

static bool add_stages(layout *l, const layout_request *request, bool is_draft, sorted_list *k)
{
    const integral *whole = l->whole;
    const mean_band band = band_of(&request->job, request->grid), outer = band_of_bins(whole, band);
    const double share = is_draft ? 0.0 : 0.25;
    recipe_family family;
    if (whole->edges) {
        family = recipe_bins(whole, k->values, whole->edges, k->count);
        if (!add_stage(l, request, &family, &outer, share, k))
            return false;
    }
    return !recipe_means(&family, whole, request->lift, k->values, k->count) ||
           add_stage(l, request, &family, &band, share, k);
}

static integral part_of(const layout *l, const recipe_term *term, const rule_job *job,
                        const sorted_list *k)
{
    const radial_kernel *kernel = &l->whole->kernel;
    const wide origins =
        wide_exp(dd_sub(radial_log_origin(kernel->excess), radial_log_origin(l->sum.excess)));
    integral part = *l->whole;
    part.kernel =
        kernel_ordinary(term->order, l->sum.excess, kernel->power + term->extra,
                        wide_mul(wide_mul(kernel->bare_unit, origins), wide_of(term->coefficient)));
    part.work = job->work;
    part.work.memory_limit /= (double)l->sum.count;
    part.table.exponent = 0;
    part.k_unit = dd_of(1.0);
    part.k = *k;
    part.at = k->values;
    part.k_lo = l->stage_count ? NULL : part.k_lo;
    for (part.zeros = 0; part.zeros < k->count && k->values[part.zeros] == 0.0;)
        part.zeros++;
    part.edges = NULL;
    part.output_law = power_law_of(dd_of(0.0));
    part.output_factors = NULL;
    return part;
}

hankel_status layout_create(layout *l, const layout_request *request, bool is_draft)
{
    const rule_job *job = &request->job;
    *l = (layout){job->whole, recipe_of(&job->whole->kernel, request->lift), .stage_count = 0};
    sorted_list k = {job->whole->k.values, NULL, job->whole->k.count};
    hankel_status status = add_stages(l, request, is_draft, &k) ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t i = 0; status == HANKEL_OK && i < l->sum.count; i++) {
        layout_part *part = &l->parts[i];
        const rule_plan *plan;
        part->whole = part_of(l, &l->sum.terms[i], job, &k);
        if (!rule_plans_create(&part->plans, &part->whole, &job->usual, job->has_all_tails))
            status = HANKEL_NO_MEMORY;
        else if (!is_draft)
            status =
                rule_plans_find(&part->plans, job->usual.rule, 0.5 / (double)l->sum.count, &plan);
    }
    return status;
}

void layout_destroy(layout *l)
{
    for (size_t i = 0; i < l->sum.count; i++)
        rule_plans_destroy(&l->parts[i].plans);
    for (size_t i = 0; i < l->stage_count; i++)
        means_destroy(&l->stages[i]);
}

rule_cost layout_cost(const layout *l, const rule_job *job)
{
    const size_t nodes = layout_frequencies(l)->count, rows = l->whole->table.rows;
    double held = sizeof *l + l->entries * (PANEL_NODES * sizeof(double) + sizeof(uint32_t));
    double spaces = 0.0,
           nanoseconds = NODE_NANOSECONDS * (double)nodes + ENTRY_NANOSECONDS * l->entries;
    for (const means *m = l->stages; m < l->stages + l->stage_count; m++) {
        held += (double)(2 * m->node_count * sizeof(double) + 3 * m->box_count * sizeof(mean_box) +
                         m->count * sizeof(size_t));
        spaces += (double)(2 * means_space(m) + 8 * m->count);
    }
    /* A transpose holds most: for each vector a weight at each node, twice, and one at each row. */
    const double group = (double)memory_group(job->work.vector_count, 3 * nodes + rows);
    rule_cost cost = {held + sizeof(double) * (spaces + (group + 1.0) * (double)(3 * nodes + rows)),
                      nanoseconds, 0.0, held};
    for (size_t i = 0; i < l->sum.count && cost.bytes >= 0.0; i++) {
        const rule_cost own = rule_plans_cost(&l->parts[i].plans, job->usual.rule);
        cost.bytes = own.bytes < 0.0 ? own.bytes : cost.bytes + own.bytes;
        cost.nanoseconds += own.nanoseconds;
        cost.held_bytes += own.held_bytes;
    }
    cost.row_nanoseconds = cost.nanoseconds; /* a row is a transpose */
    return cost;
}
