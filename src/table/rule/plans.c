/* Gives each rule its job, and each vector its rule. */
#include "table/rule/plans.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* Every rule's id is below this. */
enum { SLOTS = 8 };

bool rule_plans_create(rule_plans *plans, const integral *whole, const choice *usual,
                       bool has_all_tails)
{
    *plans = (rule_plans){{whole, *usual, has_all_tails, whole->work, false},
                          memory_zeroed(SLOTS, sizeof *plans->made)};
    plans->usual.work.memory_limit -= integral_factor_bytes(whole);
    if (usual->status != HANKEL_OK) { /* such tails serve only vectors that are 0 there */
        plans->usual.usual = (choice){.rule = usual->rule};
        plans->usual.has_all_tails = false;
    }
    return plans->made != NULL;
}

static void destroy_plan(void *plan)
{
    if (plan)
        ((rule_plan *)plan)->kind->destroy(plan);
}

void rule_plans_destroy(rule_plans *plans)
{
    for (size_t id = 0; plans->made && id < SLOTS; id++)
        destroy_plan(plans->made[id]);
    memory_free((void *)plans->made);
}

static rule_job job_of(const rule_plans *plans, const rule_kind *rule)
{
    if (rule == plans->usual.usual.rule)
        return plans->usual;
    rule_job job = {.whole = plans->usual.whole, .usual.rule = rule, .work = plans->usual.work};
    job.work.executions = 1;
    job.work.memory_limit = 0.0;
    return job;
}

static const rule_kind *kind_for(const rule_job *job)
{
    return rule_stored_pays(job) ? &rule_stored : rule_of_job(job);
}

rule_cost rule_plans_cost(const rule_plans *plans, const rule_kind *rule)
{
    const rule_job job = job_of(plans, rule);
    return kind_for(&job)->cost(&job);
}

static hankel_status make_plan(const void *context, void **made)
{
    const rule_job *job = context;
    rule_plan *plan = NULL;
    hankel_status status = kind_for(job)->create(job, &plan);
    if (status == HANKEL_OVERFLOW) { /* of an entry of the stored matrix */
        destroy_plan(plan);
        plan = NULL;
        status = rule_of_job(job)->create(job, &plan);
    }
    *made = plan;
    return status;
}

hankel_status rule_plans_find(const rule_plans *plans, const rule_kind *rule, double share,
                              const rule_plan **plan)
{
    once_slot *slot = &plans->made[rule->id];
    hankel_status status = HANKEL_OK;
    if (!*slot) {
        const rule_job job = job_of(plans, rule);
        status = once_fill(slot, (once_recipe){make_plan, destroy_plan, &job, share});
    }
    *plan = *slot;
    return status;
}

hankel_status rule_plans_follow(rule_plans *plans, rule_plans *before)
{
    const rule_kind *rule = rule_of_job(&plans->usual);
    if (!rule->follow)
        return HANKEL_OK;
    rule_plan *plan = before ? atomic_exchange(&before->made[rule->id], NULL) : NULL;
    const hankel_status status = rule->follow(&plans->usual, &plan);
    plans->made[rule->id] = plan;
    return status;
}

hankel_status rule_plans_apply(const rule_plans *plans, const double *values, const choice *choices,
                               size_t vectors, double *out)
{
    const integral *whole = plans->usual.whole;
    hankel_status status = HANKEL_OK;
    for (size_t first = 0, end = 1; status == HANKEL_OK && first < vectors; first = end++) {
        while (end < vectors && choices[end].rule == choices[first].rule)
            end++;
        const rule_plan *plan = NULL;
        status = rule_plans_find(plans, choices[first].rule, 0.0, &plan);
        stage part;
        stage_open(&part, (double)(end - first) / (double)vectors);
        if (status == HANKEL_OK)
            status = plan->kind->apply(plan, values + first * whole->table.rows, choices + first,
                                       end - first, out + first * whole->k.count);
        stage_close(&part);
    }
    return status;
}

hankel_status rule_plans_transpose(const rule_plans *plans, const scaled *rows,
                                   const choice *chosen, size_t vectors, double *out)
{
    const rule_plan *plan = NULL;
    const hankel_status status = rule_plans_find(plans, chosen->rule, 0.0, &plan);
    return status == HANKEL_OK ? plan->kind->transpose(plan, rows, chosen, vectors, out) : status;
}
