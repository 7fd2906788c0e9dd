/* Making and describing plans. */
#include "api/plan.h"

#include "bessel/block.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>

static const char *find_fault(const hankel_problem *given, hankel_problem *problem,
                              hankel_status *status)
{
    *status = HANKEL_INVALID;
    const char *fault = task_complete_problem(given, problem);
    return fault ? fault : task_of(problem->task)->fault(problem, status);
}

const char *hankel_problem_fault(const hankel_problem *problem)
{
    hankel_problem whole;
    hankel_status status;
    return find_fault(problem, &whole, &status);
}

double hankel_problem_memory(const hankel_problem *problem)
{
    hankel_problem whole;
    hankel_status status;
    if (find_fault(problem, &whole, &status))
        return 0.0;
    /* Complex or extreme vectors are copied, in and out; so is the one being checked. */
    const bool listed = whole.task == HANKEL_SUM || whole.task == HANKEL_TRANSFORM;
    const size_t inputs = listed || whole.points ? whole.point_count : whole.size;
    const size_t outputs = listed ? whole.at_count : whole.size;
    const double copies =
        8.0 * (double)(inputs + outputs) * (double)size_min(whole.columns, plan_group(&whole));
    return task_of(whole.task)->memory(&whole) + copies;
}

hankel_status hankel_plan_create(hankel_plan **plan, const hankel_problem *problem)
{
    if (!plan)
        return HANKEL_INVALID;
    *plan = NULL;
    hankel_problem whole;
    hankel_status status;
    if (find_fault(problem, &whole, &status))
        return status;

    hankel_plan *made = malloc(sizeof *made);
    if (!made)
        return HANKEL_NO_MEMORY;
    *made = (hankel_plan){whole, task_of(whole.task), NULL, kernels_select()};
    made->problem.points = made->problem.at = NULL;
    status = made->kind->create(&whole, &made->state);
    if (status == HANKEL_OK)
        *plan = made;
    else
        free(made);
    return status;
}

void hankel_plan_destroy(hankel_plan *plan)
{
    if (plan)
        plan->kind->destroy(plan->state);
    free(plan);
}

size_t hankel_plan_inputs(const hankel_plan *plan)
{
    return plan->state->inputs;
}

size_t hankel_plan_outputs(const hankel_plan *plan)
{
    return plan->state->outputs;
}

hankel_status hankel_plan_coordinates(const hankel_plan *plan, double *coordinates)
{
    if (!plan || !coordinates)
        return HANKEL_INVALID;
    plan->kind->coordinates(plan->state, coordinates);
    return HANKEL_OK;
}

hankel_method hankel_plan_method(const hankel_plan *plan)
{
    return plan->state->method;
}

size_t hankel_plan_explain(const hankel_plan *plan, char *text, size_t capacity)
{
    explanation e = {NULL, text ? capacity : 0, 0};
    e.text = text;
    explain_word(&e, "method", hankel_method_name(plan->state->method));
    plan->kind->explain(plan->state, &e);
    return e.length;
}

size_t plan_group(const hankel_problem *problem)
{
    return BLOCK_VECTORS * (size_t)problem->threads;
}

double plan_factor(const hankel_plan *plan)
{
    const bool odd_negative = fmod(plan->problem.order, 2.0) == -1.0;
    return odd_negative ? -plan->problem.scale : plan->problem.scale;
}
