/* Making and describing plans. */
#include "api/plan.h"

#include "bessel/block.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>

static bool takes_at(const hankel_problem *problem)
{
    if (problem->task == HANKEL_QDHT || problem->task == HANKEL_IQDHT)
        return problem->uses_at;
    return problem->task == HANKEL_SUM || problem->task >= HANKEL_TRANSFORM;
}

/* Replaces `at` and `times_at` by copies that are multiplied by their unit, so no task has to know
 * of units. */
static const char *apply_unit(hankel_problem *problem, double **copy, hankel_status *status)
{
    if (problem->at_unit == 1.0 || !takes_at(problem) ||
        range_points_fault(problem->at, problem->at_count))
        return NULL;
    const bool has_b = problem->task == HANKEL_TRANSFORM &&
                       !range_points_fault(problem->times_at, problem->times_count);
    *copy = calloc(problem->at_count + (has_b ? problem->times_count : 0), sizeof **copy);
    if (!*copy)
        return hankel_status_text(*status = HANKEL_NO_MEMORY);
    for (size_t i = 0; i < problem->at_count; i++)
        (*copy)[i] = problem->at[i] * problem->at_unit;
    problem->at = *copy;
    for (size_t i = 0; has_b && i < problem->times_count; i++)
        (*copy)[problem->at_count + i] = problem->times_at[i] * problem->at_unit;
    problem->times_at = has_b ? *copy + problem->at_count : problem->times_at;
    return NULL;
}

/* Complex or extreme vectors are copied, in and out; so is the one being checked. */
static double copied_bytes(const hankel_problem *problem)
{
    const size_t inputs = problem->points ? problem->point_count : problem->size;
    const size_t outputs = takes_at(problem) ? problem->at_count : problem->size;
    const size_t vectors = size_min(problem->columns, plan_group(problem));
    return sizeof(double) * (double)(inputs + outputs) * (double)vectors;
}

/* A problem as the tasks take it, or else why there is none. */
typedef struct {
    hankel_problem whole;
    double *scaled_at; /* NULL, or the copy that whole.at points to, for the caller to free */
    const char *fault;
    hankel_status status; /* of the fault */
    double bytes;         /* that a plan and its execution take, if that was asked */
} posed_problem;

/* Even this is a call: comparing a NaN would spring a host's trap. */
static void pose(const hankel_problem *given, bool wants_bytes, posed_problem *p)
{
    call c;
    call_begin(&c, NULL);
    *p = (posed_problem){.status = HANKEL_INVALID};
    hankel_problem *whole = &p->whole;
    p->fault = task_complete_problem(given, whole);
    if (!p->fault)
        p->fault = apply_unit(whole, &p->scaled_at, &p->status);
    if (!p->fault)
        p->fault = (problem_has_list(whole) ? order_list_fault
                                            : task_of(whole->task)->fault)(whole, &p->status);
    if (!p->fault && wants_bytes)
        p->bytes =
            (problem_has_list(whole) ? order_list_memory : task_of(whole->task)->memory)(whole) +
            copied_bytes(whole);
    call_end(&c, true);
}

const char *hankel_problem_fault(const hankel_problem *problem)
{
    posed_problem p;
    pose(problem, false, &p);
    memory_free(p.scaled_at);
    return p.fault;
}

double hankel_problem_memory(const hankel_problem *problem)
{
    posed_problem p;
    pose(problem, true, &p);
    memory_free(p.scaled_at);
    return p.bytes;
}

hankel_status plan_end_call(call *c, hankel_status status)
{
    return call_end(c, status == HANKEL_OK) ? HANKEL_CANCELLED : status;
}

hankel_status hankel_plan_create(hankel_plan **plan, const hankel_problem *problem)
{
    if (!plan)
        return HANKEL_INVALID;
    *plan = NULL;
    posed_problem p;
    pose(problem, false, &p);
    hankel_plan *made = p.fault ? NULL : malloc(sizeof *made);
    if (!made) {
        memory_free(p.scaled_at);
        return p.fault ? p.status : HANKEL_NO_MEMORY;
    }
    const hankel_problem whole = p.whole;
    *made = (hankel_plan){.problem = whole,
                          .kind = task_of(whole.task),
                          .simd = kernels_select(),
                          .callbacks = {whole.progress, whole.progress_context, whole.cancel,
                                        whole.cancel_context, &made->turn}};
    made->pools = whole.executions > 1 || whole.keeps_values ? &made->own_pools : NULL;
    made->problem.points = made->problem.at = made->problem.orders = made->problem.times_at = NULL;
    made->is_complex = problem_is_complex(&whole);

    call c;
    call_begin(&c, &made->callbacks);
    const hankel_status planned = call_cancelled() ? HANKEL_CANCELLED
                                  : problem_has_list(&whole)
                                      ? order_list_create(made, &whole)
                                      : task_create(made->kind, &whole, &made->state);
    const hankel_status status = plan_end_call(&c, planned);
    memory_free(p.scaled_at);
    if (status == HANKEL_OK)
        *plan = made;
    else if (planned == HANKEL_OK)
        hankel_plan_destroy(made);
    else
        memory_free(made);
    return status;
}

void hankel_plan_destroy(hankel_plan *plan)
{
    if (!plan)
        return;
    if (plan->list)
        order_list_destroy(plan);
    else
        plan->kind->destroy(plan->state);
    pool_list_destroy(&plan->own_pools);
    memory_free(plan);
}

size_t hankel_plan_inputs(const hankel_plan *plan)
{
    return plan_input_blocks(plan) * plan->state->inputs;
}

size_t hankel_plan_outputs(const hankel_plan *plan)
{
    return plan_orders(plan) * plan->state->outputs;
}

hankel_status hankel_plan_coordinates(const hankel_plan *plan, double *coordinates)
{
    if (!plan || !coordinates)
        return HANKEL_INVALID;
    call c;
    call_begin(&c, NULL);
    for (size_t m = 0; m < plan_orders(plan); m++)
        plan->kind->coordinates(plan->state, coordinates + m * plan->state->outputs);
    return plan_end_call(&c, HANKEL_OK);
}

hankel_method hankel_plan_method(const hankel_plan *plan)
{
    return plan->state->method;
}

size_t hankel_plan_explain(const hankel_plan *plan, char *text, size_t capacity)
{
    explanation e = {.capacity = text ? capacity : 0};
    e.text = text;
    call c;
    call_begin(&c, NULL);
    explain_word(&e, "method", hankel_method_name(plan->state->method));
    plan->kind->explain(plan->state, &e);
    if (plan->list)
        order_list_explain(plan, &e);
    call_end(&c, true);
    return e.length;
}

size_t plan_group(const hankel_problem *problem)
{
    return BLOCK_VECTORS * (size_t)problem->threads;
}

double plan_factor(const hankel_plan *plan)
{
    const hankel_problem *problem = &plan->problem;
    const bool flips = problem->order < 0.0 && fmod(problem->order, 2.0) == -1.0;
    const double scale = plan->kind->has_units ? 1.0 : problem->scale;
    return flips ? -scale : scale;
}
