/* One kernel's terms and means, laid out for one rule, one lift and one list of results. */
#ifndef HANKEL_TABLE_LAYER_LAYOUT_H
#define HANKEL_TABLE_LAYER_LAYOUT_H

#include "table/layer/recipe.h"
#include "table/rule/plans.h"

/* An ordinary transform at the nodes. It works in the table's units. */
typedef struct {
    integral whole;
    rule_plans plans;
} layout_part;

/* The means of bins, if there are any, and then those of the kernel. */
enum { LAYOUT_MOST_STAGES = 2 };

typedef struct {
    const integral *whole;
    recipe sum;
    layout_part parts[RECIPE_MOST_TERMS];
    /* Each stage's nodes are the next one's results, and the last one's are the parts'. */
    size_t stage_count;
    means stages[LAYOUT_MOST_STAGES];
    double entries;    /* of all stages: more than are expected */
    bool skips_ripple; /* the nodes do not follow all that an edge or a kink could cause */
} layout;

typedef struct {
    rule_job job;
    size_t lift;
    const panel *basis;
    double grid; /* as in mean_band */
} layout_request;

/* Whether f meets the rule's filter without an edge, as far as the job tells. */
bool layout_is_filtered(const rule_job *job);

/* Roughly, how many nodes the job needs. It allocates nothing. */
double layout_nodes(const rule_job *job);

/* A draft has no weights and no plans, and serves only layout_cost. Destroy it whatever the status.
 */
hankel_status layout_create(layout *l, const layout_request *request, bool is_draft);
void layout_destroy(layout *l);

rule_cost layout_cost(const layout *l, const rule_job *job);

static inline const sorted_list *layout_frequencies(const layout *l)
{
    return &l->parts[0].whole.k;
}

/* What multiplies a part's transform at c. */
static inline double layout_factor(const layout *l, size_t part, double c)
{
    const double divisions = l->sum.terms[part].divisions;
    return divisions == 0.0 ? 1.0 : c > 0.0 ? means_raise(1.0 / c, divisions) : 0.0;
}

/* ---- run.c. The results are in the order of the sorted frequencies. */

/* Sets the sum of the terms at the nodes and, unless that is NULL, the sum of their moduli. */
hankel_status layout_sum(const layout *l, const double *values, const choice *choices,
                         size_t vectors, double *sums, double *moduli);

/* From one vector's sums to its results. Unless NULL, `errors` are those of the sums, and
 * `out_errors` gets those of the results. */
hankel_status layout_average(const layout *l, const choice *chosen, const double *sums,
                             const double *errors, double *out, double *out_errors);

/* As a rule's `transpose`. */
hankel_status layout_transpose(const layout *l, const scaled *rows, const choice *chosen,
                               size_t vectors, double *out);

#endif
