/* The checks and defaults that tasks share. */
#include "task/task.h"

#include "numeric/call.h"
#include "numeric/dd.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "simd/kernels.h"

#include <string.h>

const task *task_of(hankel_task which)
{
    switch (which) {
    case HANKEL_DHT:
    case HANKEL_SCHLOMILCH:
    case HANKEL_FOURIER_BESSEL:
        return &task_series;
    case HANKEL_SUM:
        return &task_sum;
    case HANKEL_IDHT:
        return &task_idht;
    case HANKEL_QDHT:
    case HANKEL_IQDHT:
        return &task_qdht;
    case HANKEL_TRANSFORM:
        return &task_transform;
    case HANKEL_ABEL:
    case HANKEL_IABEL:
        return &task_abel;
    }
    return NULL;
}

hankel_status task_create(const task *kind, const hankel_problem *problem, task_state **state)
{
    task_state *made = memory_zeroed(1, kind->state_bytes);
    const hankel_status status = made ? kind->create(problem, made) : HANKEL_NO_MEMORY;
    if (made && status != HANKEL_OK)
        kind->destroy(made);
    *state = status == HANKEL_OK ? made : NULL;
    return status;
}

double task_l1_norm(const double *values, size_t length, size_t parts)
{
    double sum = 0.0;
    double error = 0.0;
    for (size_t i = 0; i < length && !call_cancelled_at(i); i++) {
        const dd next =
            dd_sum(sum, parts == 2 ? hypot(values[i], values[length + i]) : fabs(values[i]));
        sum = next.hi;
        error += next.lo;
    }
    return sum + error;
}

void task_compare(const task_state *state, task_audit *audit)
{
    for (size_t p = 0; p < audit->parts; p++) {
        for (size_t i = 0; i < audit->count; i++)
            audit->errors[p * audit->count + i] -= audit->out[p * state->outputs + audit->rows[i]];
    }
    audit->l1_norm = task_l1_norm(audit->in, state->inputs, audit->parts);
}

void task_audit_restate(task_audit *audit, scaled unit, scaled norm, scaled least_norm)
{
    const size_t count = audit->parts * audit->count;
    bool all_zero = norm.mantissa == 0.0;
    for (size_t i = 0; all_zero && i < count; i++)
        all_zero = unit.mantissa == 0.0 || audit->errors[i] == 0.0;
    if (!all_zero && scaled_value(norm, -least_norm.exponent) < least_norm.mantissa)
        norm = least_norm;
    audit->l1_norm = norm.mantissa;
    audit->exponent = norm.exponent;
    for (size_t i = 0; i < count; i++)
        audit->errors[i] =
            scaled_value(scaled_mul(scaled_of(audit->errors[i]), unit), -norm.exponent);
}

const char *task_size_fault(size_t size)
{
    return size >= 1 && size <= HANKEL_MAX_SIZE ? NULL : "the size must be from 1 to 4000000000";
}

static const char *common_fault(const hankel_problem *problem)
{
    if (!task_of(problem->task))
        return "there is no such task";
    if ((unsigned)problem->method > HANKEL_DIRECT)
        return "there is no such method";
    if (!(problem->epsilon >= HANKEL_MIN_EPSILON && problem->epsilon <= HANKEL_MAX_EPSILON))
        return "epsilon must be from 1e-15 to 0.1";
    if (problem->threads < 0 || problem->threads > HANKEL_MAX_THREADS)
        return "there must be from 1 to 1024 threads";
    if (problem->partitions < -1)
        return "the number of partitions must not be negative";
    if (!isfinite(problem->scale))
        return "the scale must be finite";
    if (!(problem->at_unit > 0.0 && isfinite(problem->at_unit)))
        return "the unit of the output points must be finite and above 0";
    if (!(problem->memory_limit >= 0.0))
        return "the memory limit must be a number of bytes, and not negative";
    if (!kernels_select())
        return "HANKEL_SIMD must be plain, neon, avx2 or avx512, and one that this processor runs";
    return NULL;
}

const char *task_complete_problem(const hankel_problem *given, hankel_problem *problem)
{
    *problem = (hankel_problem)HANKEL_PROBLEM_INIT;
    if (!given || given->struct_size < offsetof(hankel_problem, order))
        return "the problem is missing, or its struct_size is not set";
    if (given->struct_size > sizeof *problem)
        return "the problem's struct_size is that of a later release of the library";
    memcpy(problem, given, given->struct_size);
    problem->struct_size = sizeof *problem;

    const char *fault = common_fault(problem);
    if (problem->threads == 0)
        problem->threads = (int)size_min((size_t)parallel_default(), HANKEL_MAX_THREADS);
    problem->columns = size_max(problem->columns, 1);
    problem->executions = size_max(problem->executions, 1);
    return fault;
}
