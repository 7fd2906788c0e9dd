/* The inverse of the DHT: f = J c = Q V^-1 c, so c = V Q^-1 f. */
#include "numeric/memory.h"
#include "task/involution.h"
#include "task/task.h"

static involution_kind kind_of(const hankel_problem *problem)
{
    return (involution_kind){.grid = {problem->size, {problem->order, 0.0}, false}, .solves = true};
}

static const char *idht_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = range_order_fault(problem->order, false);
    const involution_kind kind = kind_of(problem);
    return fault ? fault : involution_fault(problem, &kind, status);
}

static double idht_memory(const hankel_problem *problem)
{
    const involution_kind kind = kind_of(problem);
    return involution_memory(problem, &kind);
}

static hankel_status idht_create(const hankel_problem *problem, task_state *state)
{
    const involution_kind kind = kind_of(problem);
    return involution_create((involution *)state, problem, &kind);
}

static hankel_status idht_apply(const task_state *state, const double *in, double *out,
                                size_t vectors)
{
    const involution *q = (const involution *)state;
    const hankel_status status = involution_apply(q, in, 1.0, out, vectors);
    if (status == HANKEL_OK) {
        crossing_weigh(&q->there, out, 1.0, out, vectors);
    }
    return status;
}

static hankel_status idht_audit(const task_state *state, task_audit *audit)
{
    const involution *q = (const involution *)state;
    double *solution = memory_doubles(audit->parts * q->size);
    if (!solution) {
        return HANKEL_NO_MEMORY;
    }
    for (size_t i = 0; i < audit->parts * q->size; i++) {
        solution[i] = audit->out[i] / q->there.weights[i % q->size];
    }
    const hankel_status status = involution_audit(q, audit->in, solution, audit);
    memory_free(solution);
    return status;
}

static void idht_explain(const task_state *state, explanation *text)
{
    const involution *q = (const involution *)state;
    engine_explain(q->there.sum, text);
    involution_explain_solving(q, text);
}

const task task_idht = {.state_bytes = sizeof(involution),
                        .fault = idht_fault,
                        .memory = idht_memory,
                        .create = idht_create,
                        .apply = idht_apply,
                        .transpose = idht_apply, /* J is symmetric */
                        .audit = idht_audit,
                        .coordinates = involution_coordinates,
                        .explain = idht_explain,
                        .destroy = involution_destroy};
