/* The paper's three sums, each of which is one Bessel sum as it stands; and the roots alone. */
#include "method/engine.h"
#include "numeric/memory.h"
#include "task/task.h"

#include <stdlib.h>

/* Up to here a double holds n + shift to 1e-4, so that neighbouring frequencies stay well apart. */
static const double MOST_SHIFT = 1e12;

typedef struct {
    task_state common;
    engine *sum;
} series_state;

static sum_spec spec_of(const hankel_problem *problem)
{
    return engine_spec(problem, problem->task == HANKEL_DHT          ? PATTERN_DHT
                                : problem->task == HANKEL_SCHLOMILCH ? PATTERN_SCHLOMILCH
                                                                     : PATTERN_FOURIER_BESSEL);
}

static const char *series_fault(const hankel_problem *problem, hankel_status *status)
{
    const sum_spec spec = spec_of(problem);
    const char *fault = range_order_fault(problem->order, spec.pattern != PATTERN_DHT);
    if (fault)
        return fault;
    if (spec.pattern == PATTERN_SCHLOMILCH && !(spec.shift > -1.0 && spec.shift <= MOST_SHIFT))
        return "the shift must be above -1, and at most 1e12";
    if (spec.pattern == PATTERN_FOURIER_BESSEL && range_order_fault(spec.roots_order, false))
        return "the order of the roots must be from 0 to " RANGE_MAX_ORDER;
    fault = task_size_fault(problem->size);
    if (fault)
        return fault;
    *status = HANKEL_UNSUPPORTED;
    return engine_refusal(&spec, problem->method);
}

static double series_memory(const hankel_problem *problem)
{
    const sum_spec spec = spec_of(problem);
    return engine_memory(&spec, problem->method);
}

static hankel_status series_create(const hankel_problem *problem, task_state **state)
{
    series_state *s = malloc(sizeof *s);
    if (!s)
        return HANKEL_NO_MEMORY;
    const sum_spec spec = spec_of(problem);
    const hankel_status status = engine_create(&s->sum, &spec, problem->method, NULL, NULL);
    if (status != HANKEL_OK) {
        memory_free(s);
        return status;
    }
    s->common = (task_state){problem->size, problem->size, engine_method(s->sum)->id,
                             engine_tolerance(s->sum)};
    *state = &s->common;
    return HANKEL_OK;
}

static engine *engine_of(const task_state *state)
{
    return ((const series_state *)state)->sum;
}

static hankel_status series_apply(const task_state *state, const double *in, double *out,
                                  size_t vectors)
{
    return engine_apply(engine_of(state), in, out, vectors);
}

static hankel_status series_transpose(const task_state *state, const double *in, double *out,
                                      size_t vectors)
{
    return engine_transpose(engine_of(state), in, out, vectors);
}

static hankel_status series_audit(const task_state *state, task_audit *audit)
{
    const hankel_status status = engine_reference(engine_of(state), audit->in, audit->parts,
                                                  audit->rows, audit->count, audit->errors);
    if (status == HANKEL_OK)
        task_compare(state, audit);
    return status;
}

static void series_coordinates(const task_state *state, double *coordinates)
{
    points_read(&engine_sum(engine_of(state))->r, 0, state->outputs, coordinates, NULL);
}

static void series_explain(const task_state *state, explanation *text)
{
    engine_explain(engine_of(state), text);
}

static void series_destroy(task_state *state)
{
    engine_destroy(engine_of(state));
    memory_free(state);
}

const task task_series = {.fault = series_fault,
                          .memory = series_memory,
                          .create = series_create,
                          .apply = series_apply,
                          .transpose = series_transpose,
                          .audit = series_audit,
                          .coordinates = series_coordinates,
                          .explain = series_explain,
                          .destroy = series_destroy};

hankel_status task_roots(double order, size_t count, double *roots)
{
    const kernels *simd = kernels_select();
    if (!simd || !roots || range_order_fault(order, false) || task_size_fault(count))
        return HANKEL_INVALID;
    bessel *j = bessel_create(order, simd);
    bessel_roots *all = j ? roots_create(j) : NULL;
    const hankel_status status = all ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (all)
        roots_read(all, DD_PI, 0, count, roots, NULL);
    roots_destroy(all);
    bessel_destroy(j);
    return status;
}
