/* The layer's own errors, and its audit. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/layer/layer.h"

/* The rounding of a term, relative to itself, and of the weights that multiply it. */
#define TERM_ROUNDING 1e-13

/* Of a mean's nodes, so many are summed directly in an audit. */
enum { AUDITED_NODES = 32 };

/* The audit's second layout has boxes of other lengths, and so shares no node with the plan's. */
#define SECOND_GRID 1.25

/* Sets the results and their errors. */
static hankel_status measure(const layout *l, const double *values, const choice *chosen,
                             double *out, double *errors)
{
    const size_t nodes = layout_frequencies(l)->count;
    double *sums = memory_doubles(2 * nodes), *doubts = sums + nodes;
    hankel_status status = sums ? layout_sum(l, values, chosen, 1, sums, doubts) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        l->whole->table.simd->scale(doubts, NULL, fmax(TERM_ROUNDING, l->whole->work.epsilon),
                                    nodes, doubts);
        status = layout_average(l, chosen, sums, doubts, out, errors);
    }
    memory_free(sums);
    return status;
}

hankel_status layer_errors(const rule_plan *plan, const double *values, const choice *chosen,
                           double *out)
{
    const sorted_list *k = &plan->whole->k;
    const layout *l;
    hankel_status status = layer_layout((const layer_plan *)plan, chosen, &l);
    double *results = memory_doubles(2 * k->count);
    stage unmetered;
    stage_open(&unmetered, 0.0);
    if (status == HANKEL_OK)
        status =
            results ? measure(l, values, chosen, results, results + k->count) : HANKEL_NO_MEMORY;
    stage_close(&unmetered);
    for (size_t i = 0; status == HANKEL_OK && i < k->count; i++)
        out[sorted_origin(k, i)] = results[k->count + i];
    memory_free(results);
    return status;
}

/* Where the term falls more slowly than the kernel does, its mean may cancel. Elsewhere only a
 * ripple that the nodes skip can do harm. */
bool layer_may_err(const rule_plan *made, const choice *chosen)
{
    const layer_plan *plan = (const layer_plan *)made;
    const layout *usual = plan->layouts[plan->usual_lift];
    rule_job job = plan->job;
    job.usual = *chosen;
    job.has_all_tails = true;
    return recipe_may_lift(&made->whole->kernel) ||
           (usual->skips_ripple && !layout_is_filtered(&job));
}

/* ---- The audit */

/* Adds one part's direct sum at the frequencies of `sample`, and what its rule may err by there. */
static hankel_status audit_part(const layout *l, size_t index, const rule_audit *audit,
                                const integral *sample, double *sums, double *allowed)
{
    const size_t count = sample->k.count;
    integral rows = l->parts[index].whole;
    rows.k = (sorted_list){sample->k.values, NULL, count};
    rows.at = sample->k.values;
    rows.k_lo = sample->k_lo;
    rows.zeros = sample->zeros;
    const rule_plan *plan = l->parts[index].plans.made[audit->chosen->rule->id];
    plan = plan->core;
    double *own = memory_doubles(2 * count), *log_errors = own + count;
    if (!own)
        return HANKEL_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        log_errors[i] = -INFINITY;
    scaled norm = {0.0, 0};
    hankel_status status = plan->kind->audit(
        plan, &(rule_audit){&rows, audit->values, audit->chosen, own, log_errors});
    if (status == HANKEL_OK && plan->kind->norm)
        status = plan->kind->norm(plan, audit->values, 1, &norm);
    const double of_norm = scaled_times(norm, fmax(rows.work.epsilon, RULE_ERROR_FLOOR));
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        const double factor = layout_factor(l, index, rows.k.values[i]);
        sums[i] += factor * own[i];
        allowed[i] += factor * (of_norm + exp(log_errors[i]));
    }
    memory_free(own);
    return status;
}

/* Both arrays start as zeros. */
static hankel_status audit_sums(const layout *l, const rule_audit *audit, const integral *sample,
                                double *sums, double *allowed)
{
    hankel_status status = HANKEL_OK;
    for (size_t part = 0; status == HANKEL_OK && part < l->sum.count; part++) {
        stage one;
        stage_open(&one, 0.5 / (double)l->sum.count);
        status = audit_part(l, part, audit, sample, sums, allowed);
        stage_close(&one);
    }
    return status;
}

/* Holds the sums at a sample of the nodes against direct ones. Sets what the rule may err by at
 * every node, and the greatest share of that by which it did. */
static hankel_status audit_nodes(const layout *l, const rule_audit *audit, const double *sums,
                                 double *allowed, double *worst)
{
    const sorted_list *nodes = layout_frequencies(l);
    const double stride = (double)(nodes->count - 1) / (AUDITED_NODES - 1);
    double at[AUDITED_NODES], direct[AUDITED_NODES] = {0}, bounds[AUDITED_NODES] = {0};
    integral sample = {.k = {at, NULL, AUDITED_NODES}};
    for (size_t i = 0; i < AUDITED_NODES; i++) {
        at[i] = nodes->values[lrint(stride * (double)i)];
        sample.zeros += at[i] == 0.0;
    }
    const hankel_status status = audit_sums(l, audit, &sample, direct, bounds);
    for (size_t i = 0; i < AUDITED_NODES; i++)
        *worst = fmax(*worst, fabs(direct[i] - sums[lrint(stride * (double)i)]) / bounds[i]);
    for (size_t i = 0; i < nodes->count; i++) {
        const size_t below = size_min((size_t)((double)i / stride), AUDITED_NODES - 2);
        const double way = fmin((double)i / stride - (double)below, 1.0);
        allowed[i] = pow(bounds[below], 1.0 - way) * pow(bounds[below + 1], way);
    }
    return status;
}

/* The plan's edges of the bins whose mean frequencies are the audit's rows. */
static double *edges_of_rows(const integral *whole, const integral *rows)
{
    double *edges = memory_doubles(2 * rows->k.count);
    for (size_t i = 0, bin = 0; edges && i < rows->k.count; i++, bin++) {
        while (whole->k.values[bin] < rows->k.values[i])
            bin++;
        edges[2 * i] = whole->edges[2 * bin];
        edges[2 * i + 1] = whole->edges[2 * bin + 1];
    }
    return edges;
}

/* The audited rows from a second layout, with its own errors. */
static hankel_status find_again(const layer_plan *plan, const rule_audit *audit, double *out,
                                double *errors)
{
    integral rows = *audit->rows;
    rows.edges = plan->job.whole->edges ? edges_of_rows(plan->job.whole, &rows) : NULL;
    layout_request request = {plan->job, recipe_lift(&rows, audit->chosen), &plan->basis,
                              SECOND_GRID};
    request.job.whole = &rows;
    request.job.work.executions = request.job.work.vector_count = 1;
    request.job.work.memory_limit = 0.0;
    layout second = {0};
    stage unmetered;
    stage_open(&unmetered, 0.0);
    hankel_status status = plan->job.whole->edges && !rows.edges
                               ? HANKEL_NO_MEMORY
                               : layout_create(&second, &request, false);
    if (status == HANKEL_OK)
        status = measure(&second, audit->values, audit->chosen, out, errors);
    stage_close(&unmetered);
    layout_destroy(&second);
    memory_free(rows.edges);
    return status;
}

/* Direct sums at all the nodes would take far too long. So the reference comes from other nodes.
 * If a sampled node breaks its own bound, every row is made to break its bound by as much. */
static hankel_status audit_means(const layer_plan *plan, const layout *l, const rule_audit *audit,
                                 double *reference, double *allowed)
{
    const sorted_list *k = &l->whole->k, *rows = &audit->rows->k;
    const size_t nodes = layout_frequencies(l)->count;
    double *sums = memory_doubles(2 * nodes + 2 * k->count), worst = 0.0;
    if (!sums)
        return HANKEL_NO_MEMORY;
    double *bounds = sums + nodes, *results = bounds + nodes, *errors = results + k->count;
    hankel_status status = find_again(plan, audit, reference, allowed);
    if (status == HANKEL_OK)
        status = layout_sum(l, audit->values, audit->chosen, 1, sums, NULL);
    if (status == HANKEL_OK)
        status = audit_nodes(l, audit, sums, bounds, &worst);
    if (status == HANKEL_OK)
        status = layout_average(l, audit->chosen, sums, bounds, results, errors);
    for (size_t i = 0, own = 0; status == HANKEL_OK && i < rows->count; i++) {
        while (k->values[own] < rows->values[i])
            own++;
        allowed[i] += 2.0 * errors[own]; /* each layout's sums may be off by that */
        reference[i] +=
            copysign(worst > 1.0 ? worst * allowed[i] : 0.0, reference[i] - results[own]);
    }
    memory_free(sums);
    return status;
}

hankel_status layer_audit(const rule_plan *made, const rule_audit *audit)
{
    const layer_plan *plan = (const layer_plan *)made;
    const sorted_list *rows = &audit->rows->k;
    const layout *l;
    hankel_status status = layer_layout(plan, audit->chosen, &l);
    double *reference = memory_zeroed(2 * rows->count, sizeof *reference);
    if (status != HANKEL_OK || !reference) {
        memory_free(reference);
        return status == HANKEL_OK ? HANKEL_NO_MEMORY : status;
    }
    double *allowed = reference + rows->count;
    status = l->stage_count ? audit_means(plan, l, audit, reference, allowed)
                            : audit_sums(l, audit, audit->rows, reference, allowed);
    for (size_t i = 0; status == HANKEL_OK && i < rows->count; i++) {
        audit->reference[sorted_origin(rows, i)] = reference[i];
        audit->log_errors[i] = log_of_sum(audit->log_errors[i], log(allowed[i]));
    }
    memory_free(reference);
    return status;
}
