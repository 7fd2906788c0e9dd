/* The inverse of the DHT: f = J c = Q V^-1 c, so c = V Q^-1 f. */
#include "numeric/memory.h"
#include "task/involution.h"
#include "task/task.h"

typedef struct {
    task_state common;
    involution q;
} idht_state;

static const involution *involution_of(const task_state *state)
{
    return &((const idht_state *)state)->q;
}

static const char *idht_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = range_order_fault(problem->order, false);
    return fault ? fault : involution_fault(problem, status);
}

static double idht_memory(const hankel_problem *problem)
{
    return involution_memory(problem, true);
}

static void idht_destroy(task_state *state)
{
    involution_destroy(&((idht_state *)state)->q);
    memory_free(state);
}

static hankel_status idht_create(const hankel_problem *problem, task_state **state)
{
    idht_state *s = memory_zeroed(1, sizeof *s);
    if (!s) {
        return HANKEL_NO_MEMORY;
    }
    const hankel_status status = involution_create(&s->q, problem, true);
    if (status != HANKEL_OK) {
        idht_destroy(&s->common);
        return status;
    }
    s->common = involution_task_state(&s->q);
    *state = &s->common;
    return HANKEL_OK;
}

static hankel_status idht_apply(const task_state *state, const double *in, double *out,
                                size_t vectors)
{
    const involution *q = involution_of(state);
    const hankel_status status = involution_apply(q, in, 1.0, out, vectors);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        double *c = out + v * q->size;
        engine_sum(q->sum)->simd->scale(c, q->weights, 1.0, q->size, c);
    }
    return status;
}

static hankel_status idht_audit(const task_state *state, task_audit *audit)
{
    const involution *q = involution_of(state);
    double *solution = memory_doubles(audit->parts * q->size);
    if (!solution) {
        return HANKEL_NO_MEMORY;
    }
    for (size_t i = 0; i < audit->parts * q->size; i++) {
        solution[i] = audit->out[i] / q->weights[i % q->size];
    }
    const hankel_status status = involution_audit(q, audit->in, solution, audit);
    memory_free(solution);
    return status;
}

static void idht_coordinates(const task_state *state, double *coordinates)
{
    const points roots = involution_grid(involution_of(state), dd_of(1.0));
    points_read(&roots, 0, roots.count, coordinates, NULL);
}

static void idht_explain(const task_state *state, explanation *text)
{
    involution_explain(involution_of(state), text);
}

const task task_idht = {.fault = idht_fault,
                        .memory = idht_memory,
                        .create = idht_create,
                        .apply = idht_apply,
                        .transpose = idht_apply, /* J is symmetric */
                        .audit = idht_audit,
                        .coordinates = idht_coordinates,
                        .explain = idht_explain,
                        .destroy = idht_destroy};
